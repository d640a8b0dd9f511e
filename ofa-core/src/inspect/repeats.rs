//! Finds what looks possessive, and is not.

use std::ops::Range;

use crate::syntax::{self, Source};

/// A repeat with a `+` after it, in a pattern that `regex` takes. That only repeats it again, so it gives back.
#[derive(Clone, Debug)]
pub struct RepeatedRepeat {
    /// The byte of the pattern at which it starts.
    pub offset: usize,
    /// The `a+` of `a++`.
    pub inner: String,
}

/// The pattern is valid.
pub fn find(source: Source<'_>) -> Vec<RepeatedRepeat> {
    let spans = syntax::portable(source).map(|it| it.repeated_repeats).unwrap_or_default();
    let describe = |span: Range<usize>| RepeatedRepeat {
        offset: span.start,
        inner: source.pattern[span].to_owned(),
    };
    spans.into_iter().map(describe).collect()
}

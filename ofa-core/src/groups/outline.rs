//! What `#[derive(Parse)]` needs to know of a pattern, which takes parsing alone.

use crate::base::error::Error;
use crate::base::options::Haystack;
use crate::groups::canonical::Key;
use crate::groups::fields::{self, Presence};
use crate::syntax::{self, Sets};

/// The groups of a valid pattern for text.
#[derive(Debug)]
pub struct Outline {
    /// The pattern with the same groups but no names, and with `(?:a*)+` for `a*+`, so that it can
    /// stand beside any other.
    pub unnamed: String,
    /// From group 1 on, with those that `{0}` keeps out of every match.
    pub groups: Vec<OutlineGroup>,
}

/// One group of an [`Outline`].
#[derive(Debug)]
pub struct OutlineGroup {
    /// The name as an identifier, spelt as `groups` spells it.
    pub field: Option<String>,
    /// Whether it takes part in every match.
    pub is_certain: bool,
}

impl Outline {
    /// # Errors
    ///
    /// If the pattern is not valid, or is over a limit.
    pub fn new(pattern: &str) -> Result<Self, Error> {
        let parsed = syntax::parse(pattern, Haystack::Text, &mut Sets::default())?;
        let labels = syntax::labels(pattern)?;
        let mut edits: Vec<_> =
            labels.groups.iter().flatten().map(|label| (label.span.clone(), "")).collect();
        for span in labels.repeated_repeats {
            edits.extend([(span.start..span.start, "(?:"), (span.end..span.end, ")")]);
        }
        edits.sort_by_key(|(span, _)| (span.start, span.end));
        let (mut unnamed, mut copied) = (String::new(), 0);
        for (span, text) in edits {
            unnamed.extend([&pattern[copied..span.start], text]);
            copied = span.end;
        }
        unnamed += &pattern[copied..];
        let names: Vec<_> = labels.groups.into_iter().map(|label| Some(label?.name)).collect();

        let presence = fields::presence(&parsed);
        let group = |(number, field)| OutlineGroup {
            field,
            is_certain: presence.get(number) == Some(&Presence::Always),
        };
        Ok(Self { unnamed, groups: (1..).zip(fields::identifiers(&names)?).map(group).collect() })
    }

    /// The index in `groups` of the one whose name is this identifier.
    #[must_use]
    pub fn position(&self, identifier: &str) -> Option<usize> {
        let key = Some(Key::of(identifier));
        self.groups.iter().position(|group| group.field.as_deref().map(Key::of) == key)
    }
}

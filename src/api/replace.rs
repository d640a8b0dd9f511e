//! Replaces the matches of a regex, by a template, a closure or fixed text.

use alloc::borrow::Cow;

use super::captures::Captures;
use super::regex::Regex;
use super::{Haystack, Owned, append, as_bytes, for_text};
use crate::pattern::Pattern;
use crate::template::{self, Part};

impl<P: ?Sized + Pattern> Regex<P> {
    /// Replaces the first match. The haystack is borrowed if there is none.
    ///
    /// The replacement is a template as in [`Captures::expand`], a closure that takes
    /// `&Captures`, or [`NoExpand`].
    #[doc = for_text!(r#"
```
let name = ofa::ofa!(r"(?<last>\w+), (?<first>\w+)");
assert_eq!(name.replace("Franklin, Benjamin", "$first $last"), "Benjamin Franklin");
```"#)]
    #[must_use]
    pub fn replace<'h, R: Replacer>(&self, haystack: &'h Haystack, rep: R) -> Cow<'h, Haystack> {
        self.replacen(haystack, 1, rep)
    }

    /// Replaces every match that [`find_iter`](Self::find_iter) gives.
    #[doc = for_text!(r#"
```
let shout = |found: &ofa::Captures| found[0].to_uppercase();
assert_eq!(ofa::ofa!(r"\b\w").replace_all("poor richard", shout), "Poor Richard");
```"#)]
    #[must_use]
    pub fn replace_all<'h, R: Replacer>(
        &self,
        haystack: &'h Haystack,
        rep: R,
    ) -> Cow<'h, Haystack> {
        self.replacen(haystack, 0, rep)
    }

    /// Replaces the first `limit` matches, or all of them if `limit` is 0.
    #[must_use]
    pub fn replacen<'h, R: Replacer>(
        &self,
        haystack: &'h Haystack,
        limit: usize,
        mut rep: R,
    ) -> Cow<'h, Haystack> {
        let mut splice = Splice::new(haystack);
        let most_replacements = if limit == 0 { usize::MAX } else { limit };
        if let Some(text) = rep.no_expansion() {
            for (_, found) in (0..most_replacements).zip(self.find_iter(haystack)) {
                append(splice.skip(found.range()), &text);
            }
        } else {
            // One `Captures` is filled again for each match.
            let mut matches = self.captures_iter(haystack).0;
            let mut captures = Captures::blank(&self.program().about.groups, haystack);
            for _ in 0..most_replacements {
                let Some(span) = matches.next_span(&mut captures.tags) else { break };
                captures.span = span.clone();
                rep.replace_append(&captures, splice.skip(span));
            }
        }
        splice.finish()
    }
}

/// Builds a copy of a haystack in which some spans are replaced. Nothing is allocated before the first span.
pub(super) struct Splice<'h> {
    haystack: &'h Haystack,
    output: Option<Owned>,
    /// The offset up to which the haystack has been copied or skipped.
    copied: usize,
}

impl<'h> Splice<'h> {
    pub fn new(haystack: &'h Haystack) -> Self {
        Self { haystack, output: None, copied: 0 }
    }

    /// Copies the haystack up to `span`, and skips the span. The caller appends its replacement to the output
    /// that is returned.
    #[inline]
    pub fn skip(&mut self, span: core::ops::Range<usize>) -> &mut Owned {
        let output = self.output.get_or_insert_with(|| Owned::with_capacity(self.haystack.len()));
        append(output, &self.haystack[self.copied..span.start]);
        self.copied = span.end;
        output
    }

    /// Copies the rest of the haystack, or borrows all of it if no span was skipped.
    pub fn finish(self) -> Cow<'h, Haystack> {
        let Some(mut output) = self.output else { return Cow::Borrowed(self.haystack) };
        append(&mut output, &self.haystack[self.copied..]);
        Cow::Owned(output)
    }
}

impl Captures<'_> {
    /// Appends the template `replacement` to `dst`, with each reference to a group replaced by the group's
    /// text.
    ///
    /// The references `$1` and `$name` take as many letters, digits and `_` as follow, while `${1}` and
    /// `${name}` end at the brace. `$$` is a dollar sign. A group that does not exist, or took no part, gives
    /// nothing.
    pub fn expand(&self, replacement: &Haystack, dst: &mut Owned) {
        for part in template::parts(as_bytes(replacement)) {
            let text = match part {
                Part::Text(range) => Some(&replacement[range]),
                Part::Number(index) => self.get(index).map(|group| group.get()),
                Part::Name(name) => self.name(name).map(|group| group.get()),
            };
            append(dst, text.unwrap_or_default());
        }
    }
}

/// What [`Regex::replace`] puts in place of a match.
pub trait Replacer {
    /// Appends the replacement for one match to `dst`.
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned);

    /// The replacement, if it is the same for every match. That saves finding the groups.
    fn no_expansion(&mut self) -> Option<Cow<'_, Haystack>> {
        None
    }

    /// Lends this replacer to one call, so that it can be used again.
    fn by_ref(&mut self) -> ReplacerRef<'_, Self> {
        ReplacerRef(self)
    }
}

/// Implements [`Replacer`] for types that hold a template. Each type follows its generic parameters, in
/// brackets.
macro_rules! template_replacers {
    ($([$($generics:tt)*] $template:ty),*) => {$(
        impl<$($generics)*> Replacer for $template {
            fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned) {
                caps.expand(&self[..], dst);
            }

            fn no_expansion(&mut self) -> Option<alloc::borrow::Cow<'_, Haystack>> {
                (!as_bytes(&self[..]).contains(&b'$')).then(|| self[..].into())
            }
        }
    )*};
}
#[allow(unused_imports, reason = "only bytes have further templates")]
pub(crate) use template_replacers;

template_replacers!([] &Haystack, [] Owned, [] &Owned, [] Cow<'_, Haystack>, [] &Cow<'_, Haystack>);

impl<F: FnMut(&Captures<'_>) -> T, T: AsRef<Haystack>> Replacer for F {
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned) {
        append(dst, self(caps).as_ref());
    }
}

/// A borrowed replacer, which [`Replacer::by_ref`] returns.
#[derive(Debug)]
pub struct ReplacerRef<'a, R: ?Sized>(&'a mut R);

impl<R: Replacer + ?Sized> Replacer for ReplacerRef<'_, R> {
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned) {
        self.0.replace_append(caps, dst);
    }

    fn no_expansion(&mut self) -> Option<Cow<'_, Haystack>> {
        self.0.no_expansion()
    }
}

/// A replacement that is literal text: a `$` in it refers to no group.
#[doc = for_text!(r#"
```
assert_eq!(ofa::ofa!("price").replace("price", ofa::NoExpand("$5")), "$5");
```"#)]
#[derive(Clone, Debug)]
pub struct NoExpand<'s>(pub &'s Haystack);

impl Replacer for NoExpand<'_> {
    fn replace_append(&mut self, _: &Captures<'_>, dst: &mut Owned) {
        append(dst, self.0);
    }

    fn no_expansion(&mut self) -> Option<Cow<'_, Haystack>> {
        Some(Cow::Borrowed(self.0))
    }
}

//! Replaces the matches of a set.

use alloc::borrow::Cow;

use super::captures::Captures;
use super::replace::{NoExpand, Replacer, Splice};
use super::set::RegexSet;
use super::{Haystack, Owned, append, for_text};

impl RegexSet {
    /// Replaces every match that [`find_iter`](Self::find_iter) gives. The haystack is borrowed if there is
    /// none.
    ///
    /// The replacement is one of these:
    ///
    /// - A template, which refers to the groups of the pattern that has matched.
    /// - A closure that takes the index of that pattern and `&Captures`.
    /// - [`NoExpand`].
    #[doc = for_text!(r#"
```
let kind = |index: usize, _: &ofa::Captures| ["<number>", "<name>"][index];
assert_eq!(ofa::set![r"\d+", r"@\w+"].replace_all("@bo has 12", kind), "<name> has <number>");
```"#)]
    #[must_use]
    pub fn replace_all<'h, R: SetReplacer>(
        &self,
        haystack: &'h Haystack,
        mut rep: R,
    ) -> Cow<'h, Haystack> {
        let mut splice = Splice::new(haystack);
        if let Some(text) = rep.no_expansion() {
            self.find_iter(haystack)
                .for_each(|(_, found)| append(splice.skip(found.range()), &text));
        } else {
            for (index, captures) in self.captures_iter(haystack) {
                rep.replace_append(index, &captures, splice.skip(captures.get_match().range()));
            }
        }
        splice.finish()
    }
}

/// What [`RegexSet::replace_all`] puts in place of a match.
pub trait SetReplacer {
    /// Appends the replacement for a match of the pattern with this index to `dst`.
    fn replace_append(&mut self, index: usize, caps: &Captures<'_>, dst: &mut Owned);

    /// The replacement, if it is the same for every match. That saves finding the groups.
    fn no_expansion(&mut self) -> Option<Cow<'_, Haystack>> {
        None
    }
}

impl<F: FnMut(usize, &Captures<'_>) -> T, T: AsRef<Haystack>> SetReplacer for F {
    fn replace_append(&mut self, index: usize, caps: &Captures<'_>, dst: &mut Owned) {
        append(dst, self(index, caps).as_ref());
    }
}

/// Implements [`SetReplacer`] for types that are a [`Replacer`], by ignoring the index of the pattern. Each
/// type follows its generic parameters, in brackets.
macro_rules! set_replacers {
    ($([$($generics:tt)*] $replacer:ty),*) => {$(
        impl<$($generics)*> SetReplacer for $replacer {
            fn replace_append(&mut self, _: usize, caps: &Captures<'_>, dst: &mut Owned) {
                Replacer::replace_append(self, caps, dst);
            }

            fn no_expansion(&mut self) -> Option<alloc::borrow::Cow<'_, Haystack>> {
                Replacer::no_expansion(self)
            }
        }
    )*};
}
#[allow(unused_imports, reason = "only bytes have further templates")]
pub(crate) use set_replacers;

set_replacers!([] &Haystack, [] Owned, [] &Owned, [] Cow<'_, Haystack>, [] &Cow<'_, Haystack>, [] NoExpand<'_>);

//! The traits of the types that the macros generate.

use core::fmt::Debug;
use core::ops::{Index, Range};
use core::panic::{RefUnwindSafe, UnwindSafe};

use crate::engine::program::Program;
use crate::engine::walker::UNSET;

/// A pattern that [`ofa!`](crate::ofa) compiled. Only the macros implement it.
///
/// Each call of the macro has a type `P` of its own, and `&Regex<P>` coerces to plain `&Regex`.
/// Name this trait to be generic over both.
///
/// ```
/// use ofa::{Pattern, Regex, ofa};
///
/// fn count<P: Pattern + ?Sized>(regex: &Regex<P>, text: &str) -> usize {
///     regex.find_iter(text).count()
/// }
///
/// assert_eq!(count(ofa!("a"), "banana"), 3);
/// ```
pub trait Pattern: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static {
    #[doc(hidden)]
    fn program(&self) -> &'static Program;
}

/// A pattern whose named groups are the fields of a struct. Only the macros implement it.
///
/// `H` is `str` or `[u8]`. See [`Regex::groups`](crate::Regex::groups).
#[diagnostic::on_unimplemented(
    message = "a plain `&Regex` has no `groups`: only the type that `ofa!` gives knows the fields",
    label = "call `captures` here, or call this on `ofa!(..)` itself",
    note = "for a struct that has a name and typed fields, use `#[derive(ofa::Parse)]`"
)]
pub trait Groups<H: ?Sized + 'static>: Pattern {
    /// The struct, with a field for each named group.
    type Fields<'h>: Copy + Debug + Eq + core::hash::Hash;

    #[doc(hidden)]
    type Tags: Tags;

    #[doc(hidden)]
    fn fields<'h>(haystack: &'h H, tags: &Self::Tags) -> Self::Fields<'h>;
}

/// The two ends of each group from group 1 on.
pub trait Tags: AsMut<[usize]> {
    const UNSET: Self;
}

impl<const N: usize> Tags for [usize; N] {
    const UNSET: Self = [UNSET; N];
}

/// The fields of a pattern that names no group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NoFields;

#[inline]
pub fn group<'h, H>(haystack: &'h H, tags: &[usize], group: usize) -> &'h H
where
    H: Index<Range<usize>, Output = H> + ?Sized,
{
    &haystack[tags[2 * group - 2]..tags[2 * group - 1]]
}

#[inline]
pub fn optional_group<'h, H>(haystack: &'h H, tags: &[usize], index: usize) -> Option<&'h H>
where
    H: Index<Range<usize>, Output = H> + ?Sized,
{
    (tags[2 * index - 1] != UNSET).then(|| group(haystack, tags, index))
}

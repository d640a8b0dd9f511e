//! The traits of the types that the macros generate.

use core::fmt::Debug;
use core::ops::{Index, Range};
use core::panic::{RefUnwindSafe, UnwindSafe};

use ofa_runtime::base::anchored::Slot;
use ofa_runtime::search::program::Program;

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
pub trait Tags: AsMut<[Slot]> {
    const UNSET: Self;
}

impl<const N: usize> Tags for [Slot; N] {
    const UNSET: Self = [Slot::UNSET; N];
}

/// The fields of a pattern that names no group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NoFields;

/// Wraps the type of a pattern that names no group, which then needs no code for `groups`.
pub struct Unnamed<P>(pub P);

impl<P: Pattern> Pattern for Unnamed<P> {
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn program(&self) -> &'static Program {
        self.0.program()
    }
}

impl<P: Pattern, H: ?Sized + 'static> Groups<H> for Unnamed<P> {
    type Fields<'h> = NoFields;
    type Tags = [Slot; 0];

    fn fields(_: &H, _: &Self::Tags) -> NoFields {
        NoFields
    }
}

/// Wraps the type of a pattern whose stream would hold all its input. That it has a destructor is all that constant
/// evaluation can find out about a type which may be `dyn Pattern`.
pub struct Unstreamable<P>(pub P);

impl<P> Drop for Unstreamable<P> {
    fn drop(&mut self) {}
}

impl<P: Pattern> Pattern for Unstreamable<P> {
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn program(&self) -> &'static Program {
        self.0.program()
    }
}

impl<P: Groups<[u8]>> Groups<[u8]> for Unstreamable<P> {
    type Fields<'h> = P::Fields<'h>;
    type Tags = P::Tags;

    fn fields<'h>(haystack: &'h [u8], tags: &Self::Tags) -> Self::Fields<'h> {
        P::fields(haystack, tags)
    }
}

pub(crate) const fn is_unstreamable<P: ?Sized>() -> bool {
    size_of::<&P>() == size_of::<&()>() && core::mem::needs_drop::<P>()
}

/// # Panics
///
/// If the group took no part, which the compiler has ruled out.
#[inline]
pub fn group<'h, H, const N: usize>(haystack: &'h H, tags: &[Slot], groups: [usize; N]) -> &'h H
where
    H: Index<Range<usize>, Output = H> + ?Sized,
{
    optional_group(haystack, tags, groups).expect("the group is in every match")
}

/// The text of a name that has these groups.
#[inline]
pub fn optional_group<'h, H, const N: usize>(
    haystack: &'h H,
    tags: &[Slot],
    groups: [usize; N],
) -> Option<&'h H>
where
    H: Index<Range<usize>, Output = H> + ?Sized,
{
    Slot::of_field(tags, groups).map(|span| &haystack[span])
}

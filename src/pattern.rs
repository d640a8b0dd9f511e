//! The traits of the types that the macros generate, and the helpers that their implementations call.
//!
//! Each macro call defines a type of its own. Through that type a call on a `static` regex resolves at
//! compile time, and the named groups can be the fields of a struct.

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
    /// All that the compiler made of the pattern.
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

    /// An array with room for the pattern's tags.
    #[doc(hidden)]
    type Tags: Tags;

    /// Builds the struct from the tags of a match in `haystack`.
    #[doc(hidden)]
    fn fields<'h>(haystack: &'h H, tags: &Self::Tags) -> Self::Fields<'h>;
}

/// An array for the tags of one match: the start and the end of each group from group 1 on.
pub trait Tags: AsMut<[Slot]> {
    /// The tags before a search, when no group has taken part.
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

/// Wraps the type of a pattern whose stream of ends might have to hold all its input.
///
/// The empty destructor is a marker. `Regex::stream` refuses such a pattern at compile time, and `needs_drop`
/// is all that constant evaluation can ask of a type that may be `dyn Pattern`.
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

/// Whether `P` is an [`Unstreamable`]. `dyn Pattern` needs a drop too, but a reference to it is wide.
pub(crate) const fn is_unstreamable<P: ?Sized>() -> bool {
    let is_sized = size_of::<&P>() == size_of::<&()>();
    is_sized && core::mem::needs_drop::<P>()
}

/// The text of a field that every match has. `groups` are the numbers of the groups that have its name.
///
/// # Panics
///
/// If none of the groups took part, which the compiler has ruled out.
#[inline]
pub fn group<'h, H, const N: usize>(haystack: &'h H, tags: &[Slot], groups: [usize; N]) -> &'h H
where
    H: Index<Range<usize>, Output = H> + ?Sized,
{
    optional_group(haystack, tags, groups).expect("the group is in every match")
}

/// The text of a field that a match can lack. `groups` are the numbers of the groups that have its name.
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

//! The interface between a route and its linear search, and the state that searches of one haystack share.

use core::ops::Range;
use core::panic::RefUnwindSafe;

use super::overrun::{OverrunGuard, OverrunNfa};
use super::skipping::Skipping;
use crate::base::anchored::{Goal, Slot};
use crate::base::fuel::Fuel;
use crate::base::marks::Marks;

/// A strategy that finds a match in linear time, together with the engines that it runs.
pub trait Search: Sync + RefUnwindSafe {
    /// The leftmost-first match from `at` on. `at` is at most the length of the input.
    ///
    /// For any goal other than [`Goal::Preferred`], only the end of the span is meaningful.
    fn find(&self, bytes: &[u8], at: usize, request: &mut Request<'_>) -> Option<Range<usize>>;
}

/// What the caller of a [`Search`] wants, and the state that the search may use.
pub struct Request<'a> {
    /// Room for the tags of every group, or empty if no groups are wanted.
    pub(crate) tags: &'a mut [Slot],
    pub(crate) goal: Goal,
    pub(crate) memory: &'a mut Memory,
}

/// The state that one search of an iterator leaves for the next.
///
/// It is only valid while the haystack stays the same, and no search begins before an earlier one.
#[derive(Clone)]
pub(crate) struct Memory {
    /// What direct code may still spend.
    pub fuel: Fuel,
    /// The fallback of an iterator whose searches can [overrun](super::overrun) their matches without bound.
    pub overrun_nfa: Option<&'static dyn OverrunNfa>,
    /// The state of an unanchored search. It is `None` until one runs, so that others need not initialize it.
    pub unanchored: Option<UnanchoredMemory>,
}

impl Memory {
    #[inline]
    pub fn new(fuel: Fuel) -> Self {
        Self { fuel, overrun_nfa: None, unanchored: None }
    }
}

/// What unanchored searches have learnt about their haystack.
#[derive(Clone)]
pub(crate) struct UnanchoredMemory {
    pub skipping: Skipping,
    /// The count of overruns. It is created at the first match of a scanner, if there is a slow way.
    pub guard: Option<OverrunGuard>,
    /// What is known of where look-arounds hold.
    pub marks: Marks,
}

impl UnanchoredMemory {
    pub const NEW: Self = Self { skipping: Skipping::NEW, guard: None, marks: Marks::NONE };
}

//! What a search is asked.

use core::ops::Range;
use core::panic::RefUnwindSafe;

use super::overrun::{Guard, Remembering};
use super::skipping::Skipping;
use crate::base::anchored::{Goal, Slot};
use crate::base::fuel::Fuel;
use crate::base::marks::Marks;

/// A strategy, with its engines.
pub trait Search: Sync + RefUnwindSafe {
    /// The leftmost-first match from `at` on, which is within the input. For any other goal than
    /// the preferred match, only the end of the span is to be relied on.
    fn find(&self, bytes: &[u8], at: usize, request: &mut Request<'_>) -> Option<Range<usize>>;
}

pub struct Request<'a> {
    /// Room for every group, or empty.
    pub(crate) tags: &'a mut [Slot],
    pub(crate) goal: Goal,
    pub(crate) memory: &'a mut Memory,
}

/// What one search leaves for the next. The haystack stays the same, and the position that is searched from
/// does not go back.
#[derive(Clone)]
pub(crate) struct Memory {
    pub fuel: Fuel,
    /// For an iterator whose searches can overrun their matches without bound.
    pub slow_way: Option<&'static dyn Remembering>,
    /// An unanchored search fills this once it has use for it.
    pub learnt: Option<Learnt>,
}

impl Memory {
    #[inline]
    pub fn new(fuel: Fuel) -> Self {
        Self { fuel, slow_way: None, learnt: None }
    }
}

/// What an unanchored search has learnt about its haystack.
#[derive(Clone)]
pub(crate) struct Learnt {
    pub skipping: Skipping,
    pub guard: Option<Guard>,
    pub marks: Marks,
}

impl Learnt {
    pub const NOTHING: Self = Self { skipping: Skipping::NEW, guard: None, marks: Marks::NONE };
}

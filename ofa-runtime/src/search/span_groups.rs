//! The groups of a match whose span is known. Of the ways to match just that span, they are those of the preferred.

use core::ops::Range;

use ofa_common::cost::FUEL_PER_BYTE;

use super::direct::Direct;
use crate::base::anchored::Slot;
use crate::base::buffer::Buffer;
use crate::base::fuel::Fuel;
use crate::base::marks::Marks;
use crate::base::{history, utf8};
use crate::engine::lazy_dfa::LazyDfa;

/// The tags and the history of most matches fit in so many slots, and then need no heap.
const INLINE_SLOTS: usize = 64;

pub enum SpanGroups {
    Fixed(&'static [Offset]),
    /// Direct code that may see so many bytes after the span, and an NFA for when it prefers another end or
    /// runs out of fuel.
    Searched(Option<&'static dyn Direct>, usize, Option<&'static LazyDfa>),
}

/// The place of a tag in every match.
#[derive(Clone, Copy)]
pub enum Offset {
    FromStart(usize),
    FromEnd(usize),
}

impl SpanGroups {
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn find(&self, bytes: &[u8], span: Range<usize>, tags: &mut [Slot]) {
        self.find_with(bytes, span, tags, |nfa, seen, span, tags| {
            nfa.groups_of(seen, span, tags, &mut { Marks::NONE });
        });
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn find_with(
        &self,
        bytes: &[u8],
        Range { start, end }: Range<usize>,
        tags: &mut [Slot],
        run_nfa: impl FnOnce(&LazyDfa, &[u8], Range<usize>, &mut [Slot]),
    ) {
        match *self {
            Self::Fixed(offsets) => {
                for (tag, offset) in tags.iter_mut().zip(offsets) {
                    *tag = Slot::at(match offset {
                        Offset::FromStart(distance) => start + distance,
                        Offset::FromEnd(distance) => end - distance,
                    });
                }
            }
            Self::Searched(code, margin, nfa) => {
                let limit = bytes.len().min(end.saturating_add(margin));
                let seen = if margin == 0 {
                    &bytes[..end]
                } else {
                    &bytes[..utf8::boundary_from(bytes, limit)]
                };
                let fuel = &mut Fuel::new(start, end - start, FUEL_PER_BYTE);
                let found = code.map(|code| code.run(seen, start, tags, fuel, None).result());
                if let Some(nfa) = nfa
                    && found != Some(Ok(Some(start..end)))
                {
                    run_nfa(nfa, seen, start..end, tags);
                }
            }
        }
    }
}

/// The same with every repetition of some groups.
pub struct Lists {
    /// Its direct code keeps a [`history`] of the `listed` tags.
    pub groups: SpanGroups,
    pub tags: usize,
    pub listed: &'static [usize],
}

impl Lists {
    /// # Panics
    ///
    /// At compile time, if there is no heap.
    #[must_use]
    pub const fn checked(self) -> Self {
        assert!(Buffer::<Slot, 0>::can_hold(1), "a `Vec` field needs ofa's `alloc` feature");
        self
    }

    /// Gives `read` the tags, and after them their history.
    #[inline]
    pub fn with<T>(
        &self,
        bytes: &[u8],
        span: Range<usize>,
        marks: &mut Marks,
        read: impl FnOnce(&[Slot]) -> T,
    ) -> T {
        let mut slots =
            Buffer::<_, INLINE_SLOTS>::new(INLINE_SLOTS.max(2 * self.tags), Slot::UNSET);
        self.fill(bytes, span, marks, &mut slots);
        read(&slots)
    }

    /// The search asks for the same room each time, so it runs at most twice.
    #[inline]
    fn fill(
        &self,
        bytes: &[u8],
        span: Range<usize>,
        marks: &mut Marks,
        slots: &mut Buffer<Slot, INLINE_SLOTS>,
    ) {
        loop {
            self.groups.find_with(bytes, span.clone(), slots, |nfa, seen, span, slots| {
                let (tags, history) = history::History::after(self.tags, slots);
                nfa.lists_of(seen, span, tags, (self.listed, history), marks);
            });
            let needed = history::slots_needed(self.tags, slots);
            if needed <= slots.len() {
                return self.listed.iter().for_each(|&tag| history::put_in_order(slots, tag));
            }
            *slots = Buffer::new(needed, Slot::UNSET);
        }
    }
}

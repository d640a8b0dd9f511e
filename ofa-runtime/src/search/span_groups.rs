//! Finds the groups of a match whose span is already known, such as a lexer's token.
//!
//! The pattern may be able to match that span in several ways. The groups are those of the most preferred one.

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

/// How to find the groups of one pattern.
pub enum SpanGroups {
    /// Each tag has the same offset in every match, so nothing is read.
    Fixed(&'static [Offset]),
    /// The span is matched again. The fields are:
    ///
    /// 1. Direct code, which is tried first.
    /// 2. How many bytes after the span the engines may see.
    /// 3. An NFA, for when there is no direct code, or that prefers another end or runs out of fuel.
    Searched(Option<&'static dyn Direct>, usize, Option<&'static LazyDfa>),
}

/// The place of a tag in every match.
#[derive(Clone, Copy)]
pub enum Offset {
    FromStart(usize),
    FromEnd(usize),
}

impl SpanGroups {
    /// Writes the groups of the match with this `span` to `tags`.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn find(&self, bytes: &[u8], span: Range<usize>, tags: &mut [Slot]) {
        self.find_with(bytes, span, tags, |nfa, visible, span, tags| {
            nfa.groups_of(visible, span, tags, &mut { Marks::NONE });
        });
    }

    /// Does the work of [`Self::find`], but leaves it to `run_nfa` how the NFA is run.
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
                let visible = if margin == 0 {
                    &bytes[..end]
                } else {
                    &bytes[..utf8::boundary_from(bytes, limit)]
                };
                let fuel = &mut Fuel::new(start, end - start, FUEL_PER_BYTE);
                let found = code.map(|code| code.run(visible, start, tags, fuel, None).result());
                if let Some(nfa) = nfa
                    && found != Some(Ok(Some(start..end)))
                {
                    run_nfa(nfa, visible, start..end, tags);
                }
            }
        }
    }
}

/// How to find the groups of a pattern if some are wanted with every repetition, for a `Vec` field.
pub struct Lists {
    /// The engines. Their direct code keeps a [`history`] of the `listed` tags.
    pub groups: SpanGroups,
    /// The number of tags.
    pub tags: usize,
    /// The tags of which every value is wanted.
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

    /// Finds the groups of the match with this `span`. It calls `read` with the tags, followed by their
    /// history.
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

    /// Writes the tags and their history to `slots`, which it replaces if they are too few.
    ///
    /// A search that runs out of room still counts the slots that it needs, so the second run always fits.
    #[inline]
    fn fill(
        &self,
        bytes: &[u8],
        span: Range<usize>,
        marks: &mut Marks,
        slots: &mut Buffer<Slot, INLINE_SLOTS>,
    ) {
        loop {
            self.groups.find_with(bytes, span.clone(), slots, |nfa, visible, span, slots| {
                let (tags, history) = history::History::after(self.tags, slots);
                nfa.lists_of(visible, span, tags, (self.listed, history), marks);
            });
            let needed = history::slots_needed(self.tags, slots);
            if needed <= slots.len() {
                for &tag in self.listed {
                    history::put_in_order(slots, tag);
                }
                return;
            }
            *slots = Buffer::new(needed, Slot::UNSET);
        }
    }
}

//! Decides look-arounds.
//!
//! The quick way is to *ask*: a pass from the position outwards, which mostly ends within a few
//! symbols. But asking at every position can read the same input again and again. So once it has cost
//! more than the other way would, the look-around is *marked*: one pass inwards finds every position at
//! which the body matches (Mamouras and Chattopadhyay, POPL 2024).
//!
//! A look-around without a bound is marked for the whole input, once. Any other is marked for the block
//! that holds the position, in a window that is a few times as long as its body. The look-arounds inside
//! it are marked for the same block, with a margin for what it reads beyond. So each is marked once for
//! each block, however deep it lies, and a search costs at most its input times its pattern's size.

use core::ops::RangeInclusive;

use ofa_common::nfa::{Marking, StateKind, Toward, Wanted, Window};

use super::halt::{Halt, OnMatch, Until};
use super::pass::Pass;
use super::session::{Failure, Memory, Sequel, Session};
use super::state::{Matches, Mode, Starts};
use super::tables::{Around, Nfa};
use crate::base::anchored::Slot;
use crate::base::scan::Rest;
use crate::base::work::{self, Strategy};

/// Asking may take so many steps for each byte. That is about what marking, and then looking each
/// mark up, costs.
const STEPS_PER_BYTE: u64 = 8;

impl Session<'_> {
    #[inline]
    pub(super) fn holds(
        &mut self,
        around: &Around,
        at: usize,
        memory: Memory<'_>,
    ) -> Result<bool, Failure> {
        #[cfg(feature = "alloc")]
        if self.assumes_look_arounds {
            return Ok(true);
        }
        let outside = self.sequel;
        self.sequel = outside.inside(around.wanted);
        let matches = match around.marking {
            #[cfg(feature = "alloc")]
            _ if self.has_open_end() => self.ask_so_far(around, at, memory),
            Marking::Window(place, window) => self.bounded(around, (place, window), at, memory),
            Marking::Whole(index) => self.unbounded(around, index, at, memory),
        };
        self.sequel = outside;
        Ok(matches? == (around.wanted == Wanted::Match))
    }

    fn bounded(
        &mut self,
        around: &Around,
        (place, window): (usize, Window),
        at: usize,
        memory: Memory<'_>,
    ) -> Result<bool, Failure> {
        let block = self.block.unwrap_or(at >> window.block.ilog2());
        let first = (block * window.block).saturating_sub(window.margin);
        if self.windows.get(place) != Some(&(block + 1)) {
            let progress = at.abs_diff(*self.first_asked.get_or_insert(at));
            let allowed = STEPS_PER_BYTE * progress as u64 + (window.block + window.longest) as u64;
            if self.asking <= allowed {
                let (before, asking) = (self.steps, self.asking);
                let matches = self.ask(around, at, memory);
                self.asking = asking + (self.steps - before);
                return matches;
            }
            self.mark_window(around, (place, window), block, memory)?;
        }
        let bit = at - first;
        Ok(self.windows[place + 1 + bit / Window::BITS] >> (bit % Window::BITS) & 1 != 0)
    }

    #[inline(never)]
    fn mark_window(
        &mut self,
        around: &Around,
        (place, window): (usize, Window),
        block: usize,
        memory: Memory<'_>,
    ) -> Result<(), Failure> {
        if !self.has_memory {
            return Err(Failure::NeedsMemory);
        }
        work::run(Strategy::Window);
        let first = (block * window.block).saturating_sub(window.margin);
        let last = ((block + 1) * window.block + window.margin - 1).min(self.bytes.len());
        let outer = self.block.replace(block);
        self.persist(memory, |this, memory| {
            this.windows[place..place + window.words()].fill(0);
            this.mark(&around.inward, (first..=last, window.longest), memory, &mut |this, at| {
                let bit = at - first;
                this.windows[place + 1 + bit / Window::BITS] |= 1 << (bit % Window::BITS);
            })
        })?;
        (self.windows[place], self.block) = (block + 1, outer);
        Ok(())
    }

    #[cfg(feature = "alloc")]
    fn unbounded(
        &mut self,
        around: &Around,
        index: usize,
        at: usize,
        memory: Memory<'_>,
    ) -> Result<bool, Failure> {
        if let Some(Some(marks)) = self.marks.whole.get(index) {
            return Ok(marks.contains(at));
        }
        // It may read anywhere, so the look-arounds inside it go by their own positions.
        let (len, outer) = (self.bytes.len(), self.block.take());
        let matches =
            if self.marks.steps <= STEPS_PER_BYTE * len as u64 * self.engine.unbounded as u64 {
                let (before, steps) = (self.steps, self.marks.steps);
                let matches = self.ask(around, at, memory);
                self.marks.steps = steps + (self.steps - before);
                matches
            } else if self.has_memory {
                work::run(Strategy::Marked);
                let mut marks = crate::base::buffer::BitSet::new(len + 1);
                self.persist(memory, |this, memory| {
                    this.mark(&around.inward, (0..=len, 0), memory, &mut |_, at| marks.insert(at))
                })?;
                self.marks.whole.resize(self.engine.unbounded, None);
                Ok(self.marks.whole[index].insert(marks).contains(at))
            } else {
                Err(Failure::NeedsMemory)
            };
        self.block = outer;
        matches
    }

    #[cfg(not(feature = "alloc"))]
    #[expect(clippy::unused_self)]
    fn unbounded(
        &mut self,
        _: &Around,
        _: usize,
        _: usize,
        _: Memory<'_>,
    ) -> Result<bool, Failure> {
        unreachable!("such a pattern does not compile without an allocator")
    }

    /// Whether the body matches from `at` outwards.
    #[inline]
    pub(super) fn ask(
        &mut self,
        around: &Around,
        at: usize,
        memory: Memory<'_>,
    ) -> Result<bool, Failure> {
        work::run(Strategy::Asked);
        work::touch(1);
        let limit = if around.outward.toward == Toward::Ahead { usize::MAX } else { 0 };
        self.persist(memory, |this, memory| {
            let mut pass =
                Pass::at(this, &around.outward, Mode::new(Matches::All, Starts::Here), at, memory);
            pass.begin(this)?;
            pass.advance(
                this,
                Until { limit, rest: Rest::NEVER, matches: OnMatch::Stop },
                &mut (),
            )?;
            Ok(pass.end != Slot::UNSET)
        })
    }

    /// Gives each of some positions at which the body matches, if it is at most `longest` bytes long.
    /// A pass only gives what the cache has vouched for, so this may run again on the same marks.
    fn mark(
        &mut self,
        inward: &Nfa,
        (positions, longest): (RangeInclusive<usize>, usize),
        memory: Memory<'_>,
        on_match: &mut dyn FnMut(&mut Session<'_>, usize),
    ) -> Result<(), Failure> {
        let (from, limit) = match inward.toward {
            Toward::Ahead => (positions.start().saturating_sub(longest), positions.end() + 1),
            Toward::Behind => {
                ((positions.end() + longest).min(self.bytes.len()), *positions.start())
            }
        };
        let mode = Mode::new(Matches::All, Starts::Anywhere);
        let mut pass = Pass::at(self, inward, mode, self.boundary_from(from), memory);
        pass.begin(self)?;
        if self.sequel == Sequel::Suits
            && (pass.at, inward.toward) == (self.bytes.len(), Toward::Behind)
        {
            hold_every_taker(&mut pass, inward);
        }
        loop {
            let halt = pass.advance(
                self,
                Until { limit, rest: Rest::NEVER, matches: OnMatch::Stop },
                &mut (),
            )?;
            let end = core::mem::replace(&mut pass.end, Slot::UNSET).get();
            if let Some(at) = end.filter(|at| positions.contains(at)) {
                on_match(self, at);
            }
            if halt != Halt::Accept {
                return Ok(());
            }
        }
    }
}

/// The unknown text after the input has taken any state that there is.
pub(super) fn hold_every_taker(pass: &mut Pass<'_>, nfa: &Nfa) {
    let takers =
        (0..nfa.start()).filter(|&it| matches!(nfa.state(it).0, StateKind::Take | StateKind::Char));
    pass.state.len = pass.state.list.iter_mut().zip(takers).map(|(slot, it)| *slot = it).count();
}

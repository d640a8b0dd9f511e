//! Decides look-arounds.
//!
//! The quick way is to *ask*: a pass from the position outwards, which mostly ends within a few
//! symbols. But asking at every position can read the same input again and again. So once it has cost
//! more than reading it all would, the look-around is *marked*: one pass inwards finds every position at
//! which the body matches (Mamouras and Chattopadhyay, POPL 2024).
//!
//! A look-around without a bound is marked for the whole input, once. Any other is marked for the block
//! that holds the position, in a window that is a few times as long as its body. The look-arounds inside
//! it are marked for the same block, with a margin for what it reads beyond. So each is marked once for
//! each block, however deep it lies, and a search costs at most its input times its pattern's size.

use core::ops::RangeInclusive;

use ofa_common::nfa::{Marking, Toward, Wanted, Window};

use super::halt::{Halt, OnMatch, Until};
use super::pass::Pass;
use super::session::{Continuation, Memory, Retry, Session};
use super::state::{Matches, Mode, Starts};
use super::tables::{Around, Nfa};
use crate::base::anchored::Slot;
use crate::base::work::{self, Strategy};

/// Asking may take so many steps for each byte. That is about what marking, and then looking each
/// mark up, costs.
const STEPS_PER_BYTE: u64 = 8;

impl Around {
    /// When a pass outwards over the body is to stop, if it may read to the edge of the input.
    pub(super) fn until_edge(&self, on_match: OnMatch) -> Until {
        let limit = if self.outward.toward == Toward::Ahead { usize::MAX } else { 0 };
        Until::limit(limit, on_match)
    }
}

impl Session<'_> {
    /// Whether a look-around holds at `at`.
    #[inline]
    pub(super) fn holds(
        &mut self,
        around: &Around,
        at: usize,
        memory: Memory<'_>,
    ) -> Result<bool, Retry> {
        #[cfg(feature = "alloc")]
        if self.assumes_look_arounds {
            return Ok(true);
        }
        let outside = self.continuation;
        self.continuation = outside.inside(around.wanted);
        let matches = match around.marking {
            #[cfg(feature = "alloc")]
            _ if self.has_open_end() => self.ask_so_far(around, at, memory),
            Marking::Window(place, window) => {
                self.bounded_matches(around, place, window, at, memory)
            }
            Marking::Whole(index) => self.unbounded_matches(around, index, at, memory),
        };
        self.continuation = outside;
        Ok(matches? == (around.wanted == Wanted::Match))
    }

    /// Whether the body of a bounded look-around matches at `at`.
    ///
    /// Its window is at `place` in `windows`. The first word is 1 more than the number of the block that is
    /// marked, or 0 for none. A bit for each position of that block and its margins follows.
    fn bounded_matches(
        &mut self,
        around: &Around,
        place: usize,
        window: Window,
        at: usize,
        memory: Memory<'_>,
    ) -> Result<bool, Retry> {
        let block = self.block.unwrap_or(at >> window.block.ilog2());
        let first = (block * window.block).saturating_sub(window.margin);
        if self.windows.get(place) != Some(&(block + 1)) {
            let progress = at.abs_diff(*self.first_asked.get_or_insert(at));
            // Asking may cost what marking the input so far would have, and one more window.
            let allowed = STEPS_PER_BYTE * progress as u64 + (window.block + window.longest) as u64;
            if self.asking_steps <= allowed {
                // The look-arounds inside add to the count too. It is set anew, so that no step counts twice.
                let before = self.steps;
                let spent = self.asking_steps;
                let matches = self.ask(around, at, memory);
                self.asking_steps = spent + (self.steps - before);
                return matches;
            }
            self.mark_window(around, place, window, block, memory)?;
        }
        let bit = at - first;
        Ok(self.windows[place + 1 + bit / Window::BITS] >> (bit % Window::BITS) & 1 != 0)
    }

    /// Fills the window at `place` with the marks for a block.
    #[inline(never)]
    fn mark_window(
        &mut self,
        around: &Around,
        place: usize,
        window: Window,
        block: usize,
        memory: Memory<'_>,
    ) -> Result<(), Retry> {
        if !self.has_memory {
            return Err(Retry::NeedsMemory);
        }
        work::run(Strategy::Window);
        let first = (block * window.block).saturating_sub(window.margin);
        let last = ((block + 1) * window.block + window.margin - 1).min(self.bytes.len());
        let outer = self.block.replace(block);
        self.with_retries(memory, |this, memory| {
            this.windows[place..place + window.words()].fill(0);
            this.mark(&around.inward, first..=last, window.longest, memory, &mut |this, at| {
                let bit = at - first;
                this.windows[place + 1 + bit / Window::BITS] |= 1 << (bit % Window::BITS);
            })
        })?;
        self.windows[place] = block + 1;
        self.block = outer;
        Ok(())
    }

    /// Whether the body of a look-around without a bound matches at `at`. Its marks have this index.
    #[cfg(feature = "alloc")]
    fn unbounded_matches(
        &mut self,
        around: &Around,
        index: usize,
        at: usize,
        memory: Memory<'_>,
    ) -> Result<bool, Retry> {
        if let Some(Some(marks)) = self.marks.whole.get(index) {
            return Ok(marks.contains(at));
        }
        let len = self.bytes.len();
        // The body may read anywhere, so the look-arounds inside it pick their blocks by their own positions.
        let outer = self.block.take();
        let allowed = STEPS_PER_BYTE * len as u64 * self.engine.unbounded as u64;
        let matches = if self.marks.steps <= allowed {
            let before = self.steps;
            let spent = self.marks.steps;
            let matches = self.ask(around, at, memory);
            self.marks.steps = spent + (self.steps - before);
            matches
        } else if self.has_memory {
            work::run(Strategy::Marked);
            let mut marks = crate::base::buffer::BitSet::new(len + 1);
            self.with_retries(memory, |this, memory| {
                this.mark(&around.inward, 0..=len, 0, memory, &mut |_, at| marks.insert(at))
            })?;
            self.marks.whole.resize(self.engine.unbounded, None);
            Ok(self.marks.whole[index].insert(marks).contains(at))
        } else {
            Err(Retry::NeedsMemory)
        };
        self.block = outer;
        matches
    }

    #[cfg(not(feature = "alloc"))]
    #[expect(clippy::unused_self)]
    fn unbounded_matches(
        &mut self,
        _: &Around,
        _: usize,
        _: usize,
        _: Memory<'_>,
    ) -> Result<bool, Retry> {
        unreachable!("such a pattern does not compile without an allocator")
    }

    /// Whether the body matches from `at` outwards.
    pub(super) fn ask(
        &mut self,
        around: &Around,
        at: usize,
        memory: Memory<'_>,
    ) -> Result<bool, Retry> {
        work::run(Strategy::Asked);
        work::touch(1);
        let until = around.until_edge(OnMatch::Stop);
        self.with_retries(memory, |this, memory| {
            this.anchored_pass(&around.outward, Matches::All, at, until, memory, |_, pass, _| {
                Ok(pass.end != Slot::UNSET)
            })
        })
    }

    /// Calls `on_match` for each of `positions` at which the body matches. The pass begins `longest` bytes
    /// outside them, so it finds every match of up to that length.
    ///
    /// Each position is right even if the cache is emptied later, so a retry may add to the same marks.
    fn mark(
        &mut self,
        inward: &Nfa,
        positions: RangeInclusive<usize>,
        longest: usize,
        memory: Memory<'_>,
        on_match: &mut dyn FnMut(&mut Session<'_>, usize),
    ) -> Result<(), Retry> {
        let (from, limit) = match inward.toward {
            Toward::Ahead => (positions.start().saturating_sub(longest), positions.end() + 1),
            Toward::Behind => {
                ((positions.end() + longest).min(self.bytes.len()), *positions.start())
            }
        };
        let mode = Mode::new(Matches::All, Starts::Anywhere);
        let mut pass = Pass::new(self, inward, mode, self.boundary_from(from), memory);
        pass.begin(self)?;
        if self.continuation == Continuation::PassesAll
            && pass.at == self.bytes.len()
            && inward.toward == Toward::Behind
        {
            // The unknown text after the input may have led to any state.
            pass.state.set_every_thread(inward);
        }
        loop {
            let halt = pass.advance(self, Until::limit(limit, OnMatch::Stop), &mut ())?;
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

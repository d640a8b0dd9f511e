//! The pass backwards over a stretch, and the walk forwards that it guides.
//!
//! A short stretch has a set stored for each position. A longer one has checkpoints, and each part
//! between them is passed again when the walk gets there.

use core::ops::{ControlFlow, Range};

use ofa_common::nfa::{Layout, StateKind};

use super::sets::{Set, Stepper, and, any, has, or};
use crate::base::anchored::Slot;
use crate::base::work;
use crate::engine::lazy_dfa::tables::Nfa;

/// Words of memory. Clearing the larger would be most of the work on a short stretch.
const SMALL_MEMORY: usize = 256;
const LARGE_MEMORY: usize = 2048;

pub(super) struct Replay<'a, const W: usize> {
    nfa: &'a Nfa,
    stepper: &'a Stepper<'a, W>,
    bytes: &'a [u8],
    /// No match ends before this.
    first_end: usize,
    tags: &'a mut [Slot],
    /// Where the match starts, and the list of ways that the walk has next, once it has begun.
    walk: Option<(usize, usize)>,
}

/// What is known about the top of a stretch.
#[derive(Clone, Copy)]
pub(super) enum Top {
    /// No match ends later.
    LastEnd(usize),
    /// Threads go on from here, and any may match.
    Open(usize),
}

impl<'a, const W: usize> Replay<'a, W> {
    pub fn new(
        (nfa, stepper): (&'a Nfa, &'a Stepper<'a, W>),
        bytes: &'a [u8],
        first_end: usize,
        tags: &'a mut [Slot],
    ) -> Self {
        tags.fill(Slot::UNSET);
        Self { nfa, stepper, bytes, first_end, tags, walk: None }
    }

    /// The leftmost-first match from `floor` on, unless it depends on what lies past an open top.
    ///
    /// Every state counts as able to match from an open top. If the walk ends before it all the
    /// same, then each way that it passed over fails even on those terms.
    pub fn span(mut self, mut floor: usize, top: Top) -> Option<Range<usize>> {
        let (top, states) = match top {
            Top::Open(top) => (top, None),
            Top::LastEnd(top) => {
                let after = self.stepper.tables.alphabet.step(self.bytes, top).0;
                (top, Some(self.closed(self.stepper.accepts, top, after)))
            }
        };
        let set = states.unwrap_or([u64::MAX; W]);
        // Threads that came to nothing may have been live long before the match began.
        if self.first_end - floor > SMALL_MEMORY {
            self.retreat(floor..top, set, &mut |at, set| {
                floor = at;
                if any(*set) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
        }
        let flow = if (top - floor).saturating_mul(W) <= SMALL_MEMORY {
            self.replay(floor..top, set, [0; SMALL_MEMORY].as_chunks_mut().0)
        } else {
            self.replay_long(floor..top, set)
        };
        flow.break_value().or_else(|| self.visit(top, &states?).break_value())
    }

    #[inline(never)]
    fn replay_long(&mut self, stretch: Range<usize>, set: Set<W>) -> ControlFlow<Range<usize>> {
        #[cfg(feature = "alloc")]
        {
            let needed = 2 * (stretch.len().isqrt() + 4);
            if needed.saturating_mul(W) > LARGE_MEMORY {
                return self.replay(stretch, set, &mut alloc::vec![[0; W]; needed]);
            }
        }
        self.replay(stretch, set, [0; LARGE_MEMORY].as_chunks_mut().0)
    }

    /// Walks over the positions of a stretch, given the set at its end.
    fn replay(
        &mut self,
        stretch: Range<usize>,
        mut set: Set<W>,
        memory: &mut [Set<W>],
    ) -> ControlFlow<Range<usize>> {
        let (alphabet, bytes) = (self.stepper.tables.alphabet, self.bytes);
        let Range { start, end } = stretch;
        if end - start <= memory.len() {
            self.retreat(stretch, set, &mut |at, set| {
                memory[at - start] = *set;
                ControlFlow::Continue(())
            });
            let mut at = start;
            while at < end {
                self.visit(at, &memory[at - start])?;
                at = alphabet.boundary_from(bytes, at + 1);
            }
            work::touch(end - start);
            return ControlFlow::Continue(());
        }

        // Each level of checkpoints gets an equal share of the memory.
        let covers =
            |&levels: &u32| (memory.len() / levels as usize).saturating_pow(levels) >= end - start;
        let levels = (2..usize::BITS).find(covers).unwrap_or(usize::BITS);
        let (checkpoints, memory) = memory.split_at_mut((memory.len() / levels as usize).max(2));
        let part_len = (end - start).div_ceil(checkpoints.len());
        let bound = |part: usize| alphabet.boundary_from(bytes, end.min(start + part * part_len));
        for (part, checkpoint) in checkpoints.iter_mut().enumerate().rev() {
            *checkpoint = set;
            set = self
                .retreat(bound(part)..bound(part + 1), set, &mut |_, _| ControlFlow::Continue(()));
        }
        for (part, &checkpoint) in checkpoints.iter().enumerate() {
            self.replay(bound(part)..bound(part + 1), checkpoint, memory)?;
        }
        ControlFlow::Continue(())
    }

    /// Works out the set at each position of a stretch, last first, from the set at its end.
    #[inline]
    fn retreat(
        &self,
        Range { start, end }: Range<usize>,
        mut set: Set<W>,
        visit: &mut impl FnMut(usize, &Set<W>) -> ControlFlow<()>,
    ) -> Set<W> {
        let (stepper, mut at) = (self.stepper, end);
        while at > start {
            let symbol;
            (symbol, at) = stepper.tables.alphabet.step_back(self.bytes, at);
            let accepts = if at >= self.first_end { stepper.accepts } else { [0; W] };
            set = self.closed(
                or(and(stepper.precede(set), stepper.taking(symbol)), accepts),
                at,
                symbol,
            );
            if visit(at, &set).is_break() {
                break;
            }
        }
        work::touch(end - at);
        set
    }

    #[inline]
    fn closed(&self, set: Set<W>, at: usize, after: usize) -> Set<W> {
        if !self.stepper.has_looks() {
            return set;
        }
        self.stepper.with_looks(set, self.stepper.tables.alphabet.before(self.bytes, at), after)
    }

    /// Takes the walk past one position, where these states can complete a match.
    #[inline]
    fn visit(&mut self, at: usize, set: &Set<W>) -> ControlFlow<Range<usize>> {
        let nfa = self.nfa;
        let (start, mut place) = match self.walk {
            Some(walk) => walk,
            None if any(and(*set, self.stepper.starts)) => (at, nfa.state(nfa.start()).1),
            None => return ControlFlow::Continue(()),
        };
        loop {
            let (state, list) = nfa.way(place).split(Layout::Flat);
            if !has(set, state) {
                place += 1;
                continue;
            }
            if list != 0 && !self.tags.is_empty() {
                nfa.tags(list).for_each(|tag| self.tags[tag] = Slot::at(at));
            }
            let kind;
            (kind, place, _) = nfa.state(state);
            match kind {
                StateKind::Accept => return ControlFlow::Break(start..at),
                StateKind::Take => {
                    self.walk = Some((start, place));
                    return ControlFlow::Continue(());
                }
                _ => {}
            }
        }
    }
}

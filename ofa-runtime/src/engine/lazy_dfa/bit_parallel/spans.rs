//! The span and the groups of a match: a pass backwards over a stretch, and the walk forwards that it guides.
//!
//! The pass finds the *viable* states of each position, from which a match can be completed. The walk follows
//! one path through the NFA, and takes the most preferred viable state each time, so it never goes back.
//!
//! A short stretch has its viable states stored for each position. A longer one has checkpoints, and each part
//! between them is passed again when the walk gets there.

use core::ops::{ControlFlow, Range};

use ofa_common::nfa::{Layout, StateKind};

use super::sets::{Set, Stepper, and, any, has, or};
use crate::base::anchored::Slot;
use crate::base::work;
use crate::engine::lazy_dfa::tables::{Nfa, NfaState};

/// The words of stack for the sets of a short stretch, where clearing more would be most of the work.
const SMALL_MEMORY: usize = 256;
/// The words of stack for the sets and the checkpoints of any other stretch.
const LARGE_MEMORY: usize = 2048;
/// If the first end lies further than this from the floor, a pass that stores nothing first looks for a
/// later floor.
const FAR_FLOOR: usize = SMALL_MEMORY;

/// The search for one span.
pub(super) struct SpanSearch<'a, const W: usize> {
    nfa: &'a Nfa,
    stepper: &'a Stepper<'a, W>,
    bytes: &'a [u8],
    /// No match ends before this.
    first_end: usize,
    tags: &'a mut [Slot],
    /// The walk begins at the first position where a start is viable.
    walk: Option<Walk>,
}

/// Where a walk stands.
#[derive(Clone, Copy)]
struct Walk {
    /// The start of the match.
    start: usize,
    /// The place of the list of epsilon transitions that it has next.
    place: usize,
}

/// The position at which a stretch ends, with what is known about the input from there on.
#[derive(Clone, Copy)]
pub(super) enum Top {
    /// A match ends here, and none ends later.
    LastEnd(usize),
    /// Threads go on from here, and any may match.
    Open(usize),
}

impl<'a, const W: usize> SpanSearch<'a, W> {
    pub fn new(
        nfa: &'a Nfa,
        stepper: &'a Stepper<'a, W>,
        bytes: &'a [u8],
        first_end: usize,
        tags: &'a mut [Slot],
    ) -> Self {
        tags.fill(Slot::UNSET);
        Self { nfa, stepper, bytes, first_end, tags, walk: None }
    }

    /// The leftmost-first match from `floor` on, unless it depends on what lies past an open top.
    ///
    /// Every state counts as viable at an open top. If the walk ends before it all the same, then each
    /// transition that it passed over fails even on those terms.
    pub fn span(mut self, mut floor: usize, top: Top) -> Option<Range<usize>> {
        let (top, states) = match top {
            Top::Open(top) => (top, None),
            Top::LastEnd(top) => {
                let after = self.stepper.tables.alphabet.step(self.bytes, top).0;
                (top, Some(self.with_assertions(self.stepper.accepts, top, after)))
            }
        };
        let set = states.unwrap_or([u64::MAX; W]);
        // Threads that came to nothing may have been live long before the match began.
        if self.first_end - floor > FAR_FLOOR {
            self.pass_backwards(floor..top, set, &mut |at, set| {
                floor = at;
                if any(*set) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
        }
        let flow = if (top - floor).saturating_mul(W) <= SMALL_MEMORY {
            self.walk_over(floor..top, set, [0; SMALL_MEMORY].as_chunks_mut().0)
        } else {
            self.walk_over_long(floor..top, set)
        };
        flow.break_value().or_else(|| self.walk_past(top, &states?).break_value())
    }

    /// Walks over a stretch that is too long for the small memory.
    #[inline(never)]
    fn walk_over_long(&mut self, stretch: Range<usize>, set: Set<W>) -> ControlFlow<Range<usize>> {
        #[cfg(feature = "alloc")]
        {
            // So many sets are enough for checkpoints of one level, and for the parts between them.
            let needed = 2 * (stretch.len().isqrt() + 4);
            if needed.saturating_mul(W) > LARGE_MEMORY {
                return self.walk_over(stretch, set, &mut alloc::vec![[0; W]; needed]);
            }
        }
        self.walk_over(stretch, set, [0; LARGE_MEMORY].as_chunks_mut().0)
    }

    /// Walks over the positions of a stretch, given the viable states at its end. It breaks with the match.
    fn walk_over(
        &mut self,
        stretch: Range<usize>,
        mut set: Set<W>,
        memory: &mut [Set<W>],
    ) -> ControlFlow<Range<usize>> {
        let alphabet = self.stepper.tables.alphabet;
        let bytes = self.bytes;
        let Range { start, end } = stretch;
        if end - start <= memory.len() {
            self.pass_backwards(stretch, set, &mut |at, set| {
                memory[at - start] = *set;
                ControlFlow::Continue(())
            });
            let mut at = start;
            while at < end {
                self.walk_past(at, &memory[at - start])?;
                at = alphabet.boundary_from(bytes, at + 1);
            }
            work::touch(end - start);
            return ControlFlow::Continue(());
        }

        // Each level gets an equal part of the memory. This takes the fewest levels that cover the stretch.
        let covers =
            |&levels: &u32| (memory.len() / levels as usize).saturating_pow(levels) >= end - start;
        let levels = (2..usize::BITS).find(covers).unwrap_or(usize::BITS);
        let (checkpoints, memory) = memory.split_at_mut((memory.len() / levels as usize).max(2));
        let part_len = (end - start).div_ceil(checkpoints.len());
        let bound = |part: usize| alphabet.boundary_from(bytes, end.min(start + part * part_len));
        for (part, checkpoint) in checkpoints.iter_mut().enumerate().rev() {
            *checkpoint = set;
            set = self.pass_backwards(bound(part)..bound(part + 1), set, &mut |_, _| {
                ControlFlow::Continue(())
            });
        }
        for (part, &checkpoint) in checkpoints.iter().enumerate() {
            self.walk_over(bound(part)..bound(part + 1), checkpoint, memory)?;
        }
        ControlFlow::Continue(())
    }

    /// Works out the viable states at each position of a stretch, last first, from those at its end. Gives the
    /// last set that it has visited.
    fn pass_backwards(
        &self,
        stretch: Range<usize>,
        mut set: Set<W>,
        visit: &mut impl FnMut(usize, &Set<W>) -> ControlFlow<()>,
    ) -> Set<W> {
        let Range { start, end } = stretch;
        let stepper = self.stepper;
        let mut at = end;
        while at > start {
            let symbol;
            (symbol, at) = stepper.tables.alphabet.step_back(self.bytes, at);
            let accepts = if at >= self.first_end { stepper.accepts } else { [0; W] };
            let taking = and(stepper.predecessors(set), stepper.taking(symbol));
            set = self.with_assertions(or(taking, accepts), at, symbol);
            if visit(at, &set).is_break() {
                break;
            }
        }
        work::touch(end - at);
        set
    }

    /// Adds the assertions that hold at `at` and lead to a state of the set. `after` is the symbol there.
    fn with_assertions(&self, set: Set<W>, at: usize, after: usize) -> Set<W> {
        if !self.stepper.has_looks() {
            return set;
        }
        self.stepper.with_looks(set, self.stepper.tables.alphabet.before(self.bytes, at), after)
    }

    /// Takes the walk past one position, at which these states are viable. It breaks with the match.
    fn walk_past(&mut self, at: usize, set: &Set<W>) -> ControlFlow<Range<usize>> {
        let nfa = self.nfa;
        let Walk { start, mut place } = match self.walk {
            Some(walk) => walk,
            None if any(and(*set, self.stepper.starts)) => {
                Walk { start: at, place: nfa.state(nfa.start()).epsilons }
            }
            None => return ControlFlow::Continue(()),
        };
        loop {
            let (state, list) = nfa.epsilon(place).split(Layout::Flat);
            if !has(set, state) {
                place += 1;
                continue;
            }
            if list != 0 && !self.tags.is_empty() {
                nfa.tags(list).for_each(|tag| self.tags[tag] = Slot::at(at));
            }
            let NfaState { kind, epsilons, .. } = nfa.state(state);
            place = epsilons;
            match kind {
                StateKind::Accept => return ControlFlow::Break(start..at),
                StateKind::Take => {
                    self.walk = Some(Walk { start, place });
                    return ControlFlow::Continue(());
                }
                _ => {}
            }
        }
    }
}

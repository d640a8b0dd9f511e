//! The searches for one match: anchored, unanchored, and backwards from a known end.
//!
//! Each takes the cheapest means that can answer. A plain pass finds the end of a match, and mostly its
//! start too. Otherwise, and for groups, a pass that keeps a trail is followed by a traceback. Where the lazy
//! DFA gives up, the bit-parallel NFA takes over, or the `PikeVM` if the pattern has none.

use super::bit_parallel::{Begin, BitParallelSearches};
use super::cache::Cache;
use super::halt::{Halt, OnMatch, Until};
use super::pass::Pass;
use super::pikevm::KnownEnd;
use super::session::{LazyDfa, Memory, Retry, Session};
use super::state::{Matches, Mode, Starts};
use super::traceback::{Checkpoint, Traceback, Trail};
use super::transition::Cell;
use crate::base::anchored::{Anchored, Goal, Reverse, Slot, Walk};
use crate::base::marks::Marks;
use crate::base::scan::{Outcome, Rest, Sought, SpanScanner};
use crate::base::work::{self, Strategy};

/// After so many bytes a scan for ends pauses, and an unanchored search does so once it is idle. So less
/// has to be read again if the cache is emptied under it.
pub(super) const BYTES_PER_PASS: usize = 64 << 10;
/// Where the lazy DFA gives up, the bit-parallel NFA takes so many bytes before the cache is tried again.
const FALLBACK_BYTES: usize = 1 << 10;

/// Where a search looks for a match.
#[derive(Clone, Copy)]
struct Scope {
    from: usize,
    starts: Starts,
    /// The position from which the search stops once it is idle.
    rest: Rest,
}

/// How the lazy DFA's search for one match ended. `read` is how far its pass got.
enum Ending {
    /// Unless the preferred match is wanted, the start may be too early.
    Found {
        start: usize,
        end: usize,
        read: usize,
    },
    /// The search has stopped at this position, and no match starts before it.
    Idle(usize),
    Nothing {
        read: usize,
    },
    /// The bit-parallel NFA has to go on from `floor`.
    GaveUp {
        floor: usize,
        read: usize,
    },
}

impl Ending {
    /// The ending of a pass that has stopped. It gives the floor as the start of a match.
    fn of(pass: &Pass<'_>, halt: Halt) -> Self {
        match (halt, pass.end.get()) {
            (Halt::GaveUp, _) => Self::GaveUp { floor: pass.floor, read: pass.at },
            (_, Some(end)) => Self::Found { start: pass.floor, end, read: pass.at },
            (Halt::Idle, None) => Self::Idle(pass.at),
            (_, None) => Self::Nothing { read: pass.at },
        }
    }
}

impl Session<'_> {
    /// The match that the goal asks for, with its groups if there are tags.
    fn find(
        &mut self,
        scope: Scope,
        tags: &mut [Slot],
        goal: Goal,
        mut memory: Memory<'_>,
    ) -> Result<Ending, Retry> {
        let Scope { from, starts, rest } = scope;
        let mut from = self.boundary_from(from);
        let (tags, member) = self.engine.split_name(tags);
        if tags.is_empty() {
            let matches = if goal == Goal::Whole { Matches::All } else { Matches::Preferred };
            let mut pass =
                Pass::new(self, &self.engine.nfa, Mode::new(matches, starts), from, memory.lend());
            pass.begin(self)?;
            let on_match = if goal == Goal::Any { OnMatch::Stop } else { OnMatch::GoOn };
            let halt = pass.advance(self, Until { limit: usize::MAX, rest, on_match }, &mut ())?;
            pass.write_member(member)?;
            let ending = Ending::of(&pass, halt);
            if !matches!(ending, Ending::Found { .. }) || goal != Goal::Preferred {
                return Ok(ending);
            } else if pass.accepted.cell.has(Cell::STARTS_AT_FLOOR) {
                work::run(Strategy::KnownStart);
                return Ok(ending);
            }
            // The start takes a traceback, and so a second pass. On input that never lets a pass go idle,
            // the floor lies much further back than a match can reach.
            let earliest = pass.end.0.saturating_sub(self.engine.longest);
            from = self.boundary_from(pass.floor.max(earliest));
        }
        let ending =
            self.find_with_traceback(Scope { from, starts, rest }, tags, member, memory.lend())?;
        if let Ending::Found { start, end, .. } = ending
            && !tags.is_empty()
            && self.engine.nfa.arounds.iter().any(|around| around.tags.is_some())
        {
            if !self.has_memory {
                return Err(Retry::NeedsMemory);
            }
            self.fill_inner_groups(start..end, tags, memory);
        }
        Ok(ending)
    }

    /// The leftmost-first match, with its true start and the groups that are not in look-arounds.
    #[inline(never)]
    fn find_with_traceback(
        &mut self,
        scope: Scope,
        tags: &mut [Slot],
        member: &mut [Slot],
        mut memory: Memory<'_>,
    ) -> Result<Ending, Retry> {
        let Scope { from, starts, rest } = scope;
        let mode = Mode::new(Matches::Preferred, starts);
        let pass = &mut Pass::new(self, &self.engine.nfa, mode, from, memory.lend());
        let trail = &mut Trail::new();
        pass.begin(self)?;
        let first = Checkpoint { row: pass.row, at: from };
        let until = Until { limit: usize::MAX, rest, on_match: OnMatch::GoOn };
        let halt = pass.advance(self, until, trail)?;
        pass.write_member(member)?;
        let ending = Ending::of(pass, halt);
        let Ending::Found { start: floor, end, read } = ending else { return Ok(ending) };
        Ok(match (Traceback { session: self, pass, trail, tags }).find_start(first, end)? {
            Some(start) => Ending::Found { start, end, read },
            None if self.engine.bit_parallel_nfa.is_some() => Ending::GaveUp { floor, read: end },
            None if self.has_memory => {
                let known = KnownEnd { from: floor, end, mode };
                Ending::Found { start: self.pikevm(known, tags, None, memory), end, read }
            }
            None => return Err(Retry::NeedsMemory),
        })
    }
}

impl LazyDfa {
    /// Whether there is no cache, and a bit-parallel NFA does all the work.
    pub(super) fn is_only_bit_parallel(&self) -> bool {
        self.bit_parallel_nfa.is_some() && self.region().words.is_empty()
    }

    /// Searches with the bit-parallel NFA, and gives the outcome and how far it has read.
    #[inline(never)]
    fn find_bit_parallel(
        &self,
        bytes: &[u8],
        begin: Begin,
        tags: &mut [Slot],
        goal: Goal,
    ) -> (Outcome, usize) {
        let fallback = self.bit_parallel_nfa.expect("only the bit-parallel NFA takes over");
        let (outcome, read) = fallback.find(&self.nfa, bytes, begin, tags, goal);
        self.report_fallback(fallback, read.saturating_sub(begin.position()));
        (outcome, read)
    }

    /// Tells the cache that the bit-parallel NFA has read so many bytes in its place. That may empty it.
    pub(super) fn report_fallback(&self, fallback: &dyn BitParallelSearches, bytes: usize) {
        let cache = Cache::open(self.region());
        if cache.note_uncached_work(bytes.saturating_mul(fallback.cost()).saturating_add(1)) {
            work::run(Strategy::Emptied);
        }
    }

    /// Splits the tags of the groups from the slot for the member that has matched. For a set, that is the
    /// last slot. For a lone pattern the second part is empty.
    pub(crate) fn split_name<'t>(&self, tags: &'t mut [Slot]) -> (&'t mut [Slot], &'t mut [Slot]) {
        let member_slots = usize::from(self.nfa.summary.names > 0);
        tags.split_at_mut(tags.len().saturating_sub(member_slots))
    }
}

impl Anchored for LazyDfa {
    fn walk(&self, bytes: &[u8], at: usize, tags: &mut [Slot], goal: Goal) -> Walk {
        #[cfg(feature = "derive")]
        if goal == Goal::Stall && !self.nfa.arounds.is_empty() {
            return Walk { end: Slot::UNSET, at: self.longest_viable_prefix(bytes) };
        }
        let ending = if self.is_only_bit_parallel() {
            Ending::GaveUp { floor: at, read: at }
        } else {
            self.run(bytes, &mut { Marks::NONE }, |session, memory| {
                let scope = Scope { from: at, starts: Starts::Here, rest: Rest::NEVER };
                session.find(scope, tags, goal, memory)
            })
        };
        let (end, read) = match ending {
            Ending::Found { end, read, .. } => (Some(end), read),
            Ending::Idle(read) | Ending::Nothing { read } => (None, read),
            Ending::GaveUp { .. } => {
                match self.find_bit_parallel(bytes, Begin::Anchored(at), tags, goal) {
                    (Outcome::Found(span), past) => (Some(span.end), past.min(bytes.len())),
                    // The bit-parallel NFA stops past the symbol that has ended its last thread.
                    (_, past) => (None, past.saturating_sub(1).max(at)),
                }
            }
        };
        let end = end.filter(|&end| goal != Goal::Whole || end == bytes.len());
        Walk { end: end.map_or(Slot::UNSET, Slot::at), at: read }
    }
}

impl SpanScanner for LazyDfa {
    fn find(&self, bytes: &[u8], mut at: usize, rest: Rest, sought: Sought<'_>) -> Outcome {
        let Sought { tags, goal, marks, read } = sought;
        if self.is_only_bit_parallel() {
            let outcome;
            (outcome, *read) =
                self.find_bit_parallel(bytes, Begin::Unanchored(at, rest), tags, goal);
            return outcome;
        }
        // Each round goes from one idle position to a later one.
        loop {
            let pause = Rest::from(rest.position().min(at + BYTES_PER_PASS));
            let ending = self.run(bytes, marks, |session, memory| {
                let scope = Scope { from: at, starts: Starts::Anywhere, rest: pause };
                session.find(scope, tags, goal, memory)
            });
            at = match ending {
                Ending::Found { start, end, read: read_to } => {
                    *read = read_to;
                    return Outcome::Found(start..end);
                }
                Ending::Nothing { .. } => return Outcome::Nothing,
                Ending::Idle(at) => at,
                Ending::GaveUp { floor, read: read_to } => {
                    let pause = rest.position().clamp(read_to + 1, read_to + FALLBACK_BYTES);
                    let begin = Begin::Unanchored(floor, Rest::from(pause));
                    let outcome;
                    (outcome, *read) = self.find_bit_parallel(bytes, begin, tags, goal);
                    let Outcome::Idle(at) = outcome else { return outcome };
                    at
                }
            };
            if rest.allows(at) {
                return Outcome::Idle(at);
            }
        }
    }
}

impl Reverse for LazyDfa {
    fn walk_back(&self, bytes: &[u8], floor: usize, end: usize, goal: Goal) -> Option<usize> {
        let on_match = if goal == Goal::Any { OnMatch::Stop } else { OnMatch::GoOn };
        self.run(bytes, &mut { Marks::NONE }, |session, memory| {
            let until = Until::limit(floor, on_match);
            session.anchored_pass(&self.nfa, Matches::All, end, until, memory, |_, pass, _| {
                Ok(pass.end.get())
            })
        })
    }
}

//! A pass of the lazy DFA over some input, forwards or backwards.
//!
//! A pass looks each transition up in the cache. One that is missing takes a step of the NFA, and is then
//! added. If it cannot be, the pass goes on *uncached*, a step at a time, until it comes to a state that
//! the cache has. Either way it does just what the NFA's threads would, since a state is all that a
//! step depends on beside the symbol and the look-arounds, whose answers are part of the transition.

use ofa_common::nfa::Toward;

use super::cache::Cache;
use super::halt::{Halt, OnMatch, Until};
use super::members::Members;
use super::session::{Memory, Retry, Session};
use super::state::{Matches, Mode, Starts, State};
use super::step::Next;
use super::tables::Nfa;
use super::transition::{Cell, Question, Transition};
use crate::base::anchored::Slot;
use crate::base::work;

/// Records the transitions that a pass takes, for a traceback. `()` records nothing.
///
/// A loop reads the count of the records before it starts, keeps it in a register, and writes it back after.
pub(super) trait Recorder {
    /// Records that a cell was taken at `at`, and gives the next count. The place is a [`Transition`]'s.
    fn record_in_loop(&mut self, _count: usize, _: Cell, _place: usize, _at: usize) -> usize {
        0
    }

    fn count(&self) -> usize {
        0
    }

    fn set_count(&mut self, _: usize) {}

    /// Records one transition outside a loop.
    fn record(&mut self, transition: Transition, at: usize) {
        let count = self.record_in_loop(self.count(), transition.cell, transition.place, at);
        self.set_count(count);
    }

    /// Records that a step was taken which has no cell in the cache.
    fn record_gap(&mut self) {}
}

impl Recorder for () {}

pub(super) struct Pass<'a> {
    pub nfa: &'a Nfa,
    pub cache: Cache<'a>,
    /// The current state. If it is 0, the pass is uncached, and `state` holds the threads.
    pub row: usize,
    /// While the pass has a row, this is only brought up to date for a step of the NFA.
    pub state: State<'a>,
    /// The next position to look at.
    pub at: usize,
    /// The last position at which no match was under way.
    pub floor: usize,
    /// The last position at which a match ended.
    pub end: Slot,
    /// The transition that accepted at `end`. The inner loop for reading backwards does not set it.
    pub accepted: Transition,
    /// How many steps in a row have led to no row.
    pub uncached_steps: usize,
    /// Room for the threads after a step, and then for their key.
    pub spare: &'a mut [usize],
    /// Room for the answers of the look-arounds that a step asks about.
    pub answers: &'a mut [usize],
    /// The members of the last match that a step of the NFA has found.
    pub members: Members<'a>,
    /// The scratch memory that is left for steps.
    pub memory: Memory<'a>,
}

impl<'a> Pass<'a> {
    /// A pass at `at` that has no thread yet. [`Self::begin`] puts it in the start state.
    #[inline]
    pub fn new(
        session: &Session<'a>,
        nfa: &'a Nfa,
        mode: Mode,
        at: usize,
        mut memory: Memory<'a>,
    ) -> Self {
        let words = nfa.summary.list_words(0);
        Self {
            nfa,
            cache: session.cache(),
            row: 0,
            state: State { mode, floor_threads: 0, list: memory.take(words), len: 0 },
            at,
            floor: at,
            end: Slot::UNSET,
            accepted: Transition::UNKNOWN,
            uncached_steps: 0,
            spare: memory.take(words),
            answers: memory.take(nfa.arounds.len()),
            members: Members { room: memory.take(nfa.summary.names), len: 0 },
            memory,
        }
    }

    /// Puts the pass in the start state for its mode and for the symbol behind it.
    pub fn begin(&mut self, session: &mut Session<'_>) -> Result<(), Retry> {
        let behind = if self.nfa.contexts.len() == 0 { 0 } else { self.symbol_behind(session) };
        let place = Cache::start_place(self.state.mode.kind(self.cache, self.nfa, behind));
        self.row = self.cache.get_place(place);
        if self.row == 0 { self.add_start(session, place) } else { Ok(()) }
    }

    /// The symbol that the pass would have read last.
    #[inline]
    pub fn symbol_behind(&self, session: &Session<'_>) -> usize {
        let back = if self.nfa.toward == Toward::Ahead { Toward::Behind } else { Toward::Ahead };
        session.next(self.at, back).symbol
    }

    /// Reads on until it has to stop. If it succeeds, the cache was not emptied under what it has found.
    pub fn advance(
        &mut self,
        session: &mut Session<'_>,
        until: Until,
        recorder: &mut impl Recorder,
    ) -> Result<Halt, Retry> {
        let from = self.at;
        let is_forward = self.nfa.toward == Toward::Ahead;
        let halt = loop {
            if self.row != 0 {
                let alphabet = session.engine.columns();
                if is_forward {
                    self.take_cached(alphabet, session.bytes, until, recorder);
                } else {
                    self.take_cached_backwards(alphabet, session.bytes, until);
                }
                // Only a word of another generation can lead to row 0. That would make the pass look
                // uncached, and so escape the check at the end.
                if self.row == 0 {
                    return Err(Retry::CacheEmptied);
                }
            }
            let is_at_limit =
                if is_forward { self.at >= until.limit } else { self.at < until.limit };
            if is_at_limit {
                break Halt::Limit;
            }

            let next = session.next(self.at, self.nfa.toward);
            let mut taken = self.look_up(session, next);
            if taken.cell.has(Cell::ASKS) {
                taken = self.answer_questions(session, taken)?;
            }
            if taken.cell == Cell::UNKNOWN {
                let Some(new) = self.miss(session, next, recorder)? else { break Halt::GaveUp };
                taken = new;
            } else if !taken.cell.has(Cell::DEAD)
                && (taken.cell.row() == 0 || next.beyond == self.at)
            {
                // Only a word of another generation is alive with no row, or at the edge of the input,
                // where the pass would never end.
                return Err(Retry::CacheEmptied);
            } else {
                recorder.record(taken, self.at);
            }

            let cell = taken.cell;
            if cell.has(Cell::ACCEPTS) {
                self.end = Slot::at(self.at);
                self.accepted = taken;
            }
            if cell.has(Cell::DEAD) {
                break Halt::Dead;
            }
            self.row = cell.row();
            self.at = next.beyond;
            self.floor = if cell.has(Cell::IDLE) { self.at } else { self.floor };
            if cell.has(Cell::ACCEPTS) && until.on_match == OnMatch::Stop {
                break Halt::Accept;
            } else if cell.has(Cell::IDLE) && until.rest.allows(self.at) {
                break Halt::Idle;
            }
        };
        work::touch(self.at.abs_diff(from));
        session.steps += 1 + self.at.abs_diff(from) as u64;
        // An uncached pass checked what it had read from the cache when it loaded its last row.
        if self.row == 0 || self.cache.is_current() { Ok(halt) } else { Err(Retry::CacheEmptied) }
    }

    /// The transition on the next symbol, which may be unknown or ask a question.
    fn look_up(&self, session: &Session<'_>, next: Next) -> Transition {
        let place = match session.wide_symbol(self.nfa, self.at, next) {
            _ if self.row == 0 => None,
            Some(symbol) => symbol.place(self.cache, self.row),
            None => Some(self.row + next.symbol),
        };
        place.map_or(Transition::UNKNOWN, |place| Transition {
            cell: Cell(self.cache.get(place)),
            place,
        })
    }

    /// Decides the look-arounds that a transition asks about, down to a leaf of its decision tree.
    #[inline(never)]
    fn answer_questions(
        &mut self,
        session: &mut Session<'_>,
        root: Transition,
    ) -> Result<Transition, Retry> {
        let Transition { mut cell, mut place } = root;
        while cell.has(Cell::ASKS) {
            Cache::acquire();
            let question = Question(cell.row());
            let around = self.nfa.arounds.get(question.around(self.cache));
            // A question is added after the cell that leads to it. Checking that ends this loop, even on
            // words of another generation.
            let around = around.filter(|_| question.0 > place).ok_or(Retry::CacheEmptied)?;
            place = question.cell(session.holds(around, self.at, self.memory.lend())?);
            cell = Cell(self.cache.get(place));
        }
        Ok(Transition { cell, place: place | Transition::IN_QUESTION })
    }

    /// Visits the members of the last match. If it fails, what was visited may be any numbers at all.
    #[inline]
    pub fn for_each_member(&self, visit: impl FnMut(usize)) -> Result<(), Retry> {
        self.members.for_each(&self.cache, self.accepted.place, visit)
    }

    /// Writes the member of the preferred match, if there is a match and `slot` is not empty.
    pub fn write_member(&self, slot: &mut [Slot]) -> Result<(), Retry> {
        match slot {
            [slot] if self.end != Slot::UNSET => {
                self.for_each_member(|member| *slot = Slot(member))
            }
            _ => Ok(()),
        }
    }
}

impl Session<'_> {
    /// Runs an anchored pass from `at` until it stops, and lets `finish` read the result off it.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub(super) fn anchored_pass<T>(
        &mut self,
        nfa: &Nfa,
        matches: Matches,
        at: usize,
        until: Until,
        memory: Memory<'_>,
        finish: impl FnOnce(&mut Session<'_>, &mut Pass<'_>, Halt) -> Result<T, Retry>,
    ) -> Result<T, Retry> {
        let mut pass = Pass::new(self, nfa, Mode::new(matches, Starts::Here), at, memory);
        pass.begin(self)?;
        let halt = pass.advance(self, until, &mut ())?;
        finish(self, &mut pass, halt)
    }
}

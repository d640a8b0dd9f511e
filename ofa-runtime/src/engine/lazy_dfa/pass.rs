//! A pass of the lazy DFA over some input, forwards or backwards.
//!
//! It looks each transition up in the cache. One that is missing takes a step of the NFA, and is then
//! added. If it cannot be, the pass goes on *loose*, a step at a time, until it comes to a state that
//! the cache has. Either way it does just what the NFA's threads would, since a state is all that a
//! step depends on beside the symbol and the look-arounds, whose answers are part of the transition.

use core::ops::ControlFlow::{Break, Continue};

use ofa_common::cost::Cost;
use ofa_common::nfa::Toward;

use super::cache::{Cache, Refusal};
use super::halt::{Halt, OnMatch, Until};
use super::names::{self, Names};
use super::session::{Failure, Memory, Session};
use super::state::{self, Cell, Matches, Mode, Question, Run, Starts, State};
use super::step::{Next, Reached, Stepped, Visitor};
use super::tables::Nfa;
use crate::base::anchored::Slot;
use crate::base::work::{self, Strategy};

/// A pass that finds the cache busy for so many steps in a row gives way to the bit-parallel NFA.
const MOST_LOOSE_STEPS: usize = 32;
/// What a step costs beside the states that it comes to, in those states: its key, and the look-up.
const STEP_STATES: usize = 16;
/// A loose pass tells a full cache what it is missing each time that this is reached.
const NOTED_WORK: usize = 1 << 16;

/// The parent of a thread whose match begins with the step.
pub(super) const BEGUN: usize = u32::MAX as usize;

/// Is told of the transitions that a pass takes.
pub(super) trait Witness {
    /// The cell at `place` was taken at `at`. The place has [`Cell::ASKS`] set if it is a question's.
    /// Gives the next count, which a loop can keep in a register.
    #[inline]
    fn took(&mut self, _count: usize, _: Cell, _place: usize, _at: usize) -> usize {
        0
    }
    #[inline]
    fn count(&self) -> usize {
        0
    }
    #[inline]
    fn set_count(&mut self, _: usize) {}
    /// One transition outside such a loop.
    #[inline]
    fn note(&mut self, cell: Cell, place: usize, at: usize) {
        let count = self.took(self.count(), cell, place, at);
        self.set_count(count);
    }
    /// A step was taken that has no cell.
    fn lose(&mut self) {}
}

impl Witness for () {}

/// What a step has made of a state's threads.
#[derive(Clone, Copy)]
struct Moved {
    /// It says whether one has accepted.
    cell: Cell,
    len: usize,
    elders: usize,
    is_quiet: bool,
}

pub(super) struct Pass<'a> {
    nfa: &'a Nfa,
    pub cache: Cache<'a>,
    /// Its state in the cache. If that is 0, the pass is loose, and `state` holds it.
    pub row: usize,
    pub state: State<'a>,
    /// The next position to look at.
    pub at: usize,
    /// The last position at which no match was under way.
    pub floor: usize,
    /// The last position at which a match ended, and the transition that said so, with its place.
    pub end: Slot,
    pub accepted: (Cell, usize),
    /// How many steps in a row have been loose.
    loose_steps: usize,
    spare: &'a mut [usize],
    answers: &'a mut [usize],
    /// The members of the last match that a step of the NFA has found.
    pub names: Names<'a>,
    pub memory: Memory<'a>,
}

impl<'a> Pass<'a> {
    /// A pass in no state yet.
    #[inline]
    pub fn at(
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
            state: State { mode, elders: 0, list: memory.take(words), len: 0 },
            at,
            floor: at,
            end: Slot::UNSET,
            accepted: (Cell::UNKNOWN, 0),
            loose_steps: 0,
            spare: memory.take(words),
            answers: memory.take(nfa.arounds.len()),
            names: Names { room: memory.take(nfa.summary.names), len: 0 },
            memory,
        }
    }

    /// Puts it in the start state of its mode.
    #[inline]
    pub fn begin(&mut self, session: &mut Session<'_>) -> Result<(), Failure> {
        let behind = if self.nfa.contexts.len() == 0 { 0 } else { self.behind(session) };
        let start = Cache::start(self.state.mode.kind(self.cache, self.nfa, behind));
        self.row = self.cache.get_place(start);
        if self.row == 0 { self.add_start(session, start) } else { Ok(()) }
    }

    #[inline]
    fn behind(&self, session: &Session<'_>) -> usize {
        let back = if self.nfa.toward == Toward::Ahead { Toward::Behind } else { Toward::Ahead };
        session.next(self.at, back).symbol
    }

    #[cold]
    fn add_start(&mut self, session: &mut Session<'_>, start: usize) -> Result<(), Failure> {
        let first = self.state.list.first_mut().ok_or(Failure::NeedsMemory)?;
        (*first, self.state.len) =
            (self.nfa.start(), usize::from(self.state.mode.starts == Starts::Here));
        self.state.elders =
            self.state.len * usize::from(self.state.mode.matches == Matches::Preferred);
        let key = self
            .state
            .key(self.state.mode.kind(self.cache, self.nfa, self.behind(session)), self.spare);
        if let Ok(writer) = self.cache.writer()
            && let Ok(row) = state::intern((self.cache, &writer), key, columns(session))
        {
            writer.publish(start, row);
            self.row = row;
        }
        Ok(())
    }

    /// Reads on until it has to stop. All that it has found by then is right.
    #[inline]
    pub fn advance(
        &mut self,
        session: &mut Session<'_>,
        until: Until,
        witness: &mut impl Witness,
    ) -> Result<Halt, Failure> {
        let (from, is_forward) = (self.at, self.nfa.toward == Toward::Ahead);
        let halt = loop {
            if self.row != 0 {
                let alphabet = session.engine.columns();
                if is_forward {
                    self.glide(alphabet, session.bytes, until, witness);
                } else {
                    self.glide_back(alphabet, session.bytes, until);
                }
                // Words of another generation must not make the pass look loose, which is never checked.
                if self.row == 0 {
                    return Err(Failure::Void);
                }
            }
            if if is_forward { self.at >= until.limit } else { self.at < until.limit } {
                break Halt::Limit;
            }
            let next = session.next(self.at, self.nfa.toward);
            let (mut cell, mut place) = self.look_up(session, next);
            if cell.has(Cell::ASKS) {
                (cell, place) = self.answer(session, cell, place)?;
            }
            if cell == Cell::UNKNOWN {
                let Some(taken) = self.miss(session, next, witness)? else { break Halt::Lost };
                (cell, place) = taken;
            } else if !cell.has(Cell::DEAD) && (cell.row() == 0 || next.beyond == self.at) {
                // Likewise. Nor may they lead on at the edge of the input, which would never end.
                return Err(Failure::Void);
            } else {
                witness.note(cell, place, self.at);
            }
            if cell.has(Cell::ACCEPTS) {
                (self.end, self.accepted) = (Slot::at(self.at), (cell, place));
            }
            if cell.has(Cell::DEAD) {
                break Halt::Dead;
            }
            (self.row, self.at) = (cell.row(), next.beyond);
            self.floor = if cell.has(Cell::IDLE) { self.at } else { self.floor };
            if cell.has(Cell::ACCEPTS) && until.matches == OnMatch::Stop {
                break Halt::Accept;
            } else if cell.has(Cell::IDLE) && until.rest.allows(self.at) {
                break Halt::Idle;
            }
        };
        work::touch(self.at.abs_diff(from));
        session.steps += 1 + self.at.abs_diff(from) as u64;
        // A loose pass has checked what it read from the cache as it left that.
        if self.row == 0 || self.cache.is_current() { Ok(halt) } else { Err(Failure::Void) }
    }

    /// The next transition, if it is known, with its place.
    #[inline]
    fn look_up(&self, session: &Session<'_>, next: Next) -> (Cell, usize) {
        let place = match session.letter(self.nfa, self.at, next) {
            _ if self.row == 0 => None,
            Some(letter) => letter.place(self.cache, self.row),
            None => Some(self.row + next.symbol),
        };
        place.map_or((Cell::UNKNOWN, 0), |place| (Cell(self.cache.get(place)), place))
    }

    /// Follows the questions of a transition to its cell, and gives that with its place.
    #[inline(never)]
    fn answer(
        &mut self,
        session: &mut Session<'_>,
        mut cell: Cell,
        mut place: usize,
    ) -> Result<(Cell, usize), Failure> {
        while cell.has(Cell::ASKS) {
            Cache::acquire();
            let question = Question(cell.row());
            // A question is added after the cell that leads to it.
            let around = self.nfa.arounds.get(question.around(self.cache));
            let around = around.filter(|_| question.0 > place).ok_or(Failure::Void)?;
            place = question.cell(session.holds(around, self.at, self.memory.lend())?);
            cell = Cell(self.cache.get(place));
        }
        Ok((cell, place | Cell::ASKS as usize))
    }

    /// Takes a step of the NFA, and adds it to the cache if it can. It gives no transition if the word
    /// NFA is to take over.
    #[inline(never)]
    fn miss(
        &mut self,
        session: &mut Session<'_>,
        next: Next,
        witness: &mut dyn Witness,
    ) -> Result<Option<(Cell, usize)>, Failure> {
        if session.engine.bit_parallel_nfa.is_some()
            && !session.has_open_end()
            && (self.cache.is_full() || self.loose_steps > MOST_LOOSE_STEPS)
        {
            return Ok(None);
        } else if !session.has_memory {
            return Err(Failure::NeedsMemory);
        } else if self.row != 0 {
            self.state.load(self.cache, self.row).ok_or(Failure::Void)?;
        }
        let (cell, asked, work) = self.step(session, next);
        let (cell, place) = self.add(session, (cell, next), asked, work);
        match place {
            Some(place) => witness.note(cell, place, self.at),
            None => witness.lose(),
        }
        // A dead pass keeps no row, which the cache would have to vouch for.
        self.row = if cell.has(Cell::DEAD) { 0 } else { self.row };
        Ok(Some((cell, place.unwrap_or(0))))
    }

    /// Moves `state` on. Gives the transition without its row, the number of answers, and the work.
    fn step(&mut self, session: &mut Session<'_>, next: Next) -> (Cell, usize, usize) {
        let Self { nfa, state, spare, names, .. } = self;
        let is_ordered = state.mode.matches == Matches::Preferred;
        let old = &state.list[..state.len];
        let elders = if old.is_empty() { 1 } else { state.elders };
        let mut moved = Moved { cell: Cell::UNKNOWN, len: 0, elders: 0, is_quiet: true };
        let fresh = (state.mode.starts == Starts::Anywhere).then_some(nfa.start());
        let threads = &mut old.iter().copied().chain(fresh);
        let memory = (self.memory.lend(), &mut *self.answers);
        let done = session.step(nfa, (threads, self.at), memory, &mut |index, reached, tags| {
            let is_elder = is_ordered && index < elders;
            match reached {
                Reached::Thread(thread) => {
                    let is_old = old.get(index).is_some_and(|&parent| parent != nfa.start());
                    moved.is_quiet &=
                        !is_ordered || (is_old && index == moved.len && tags.is_empty());
                    spare[moved.len] = thread;
                    moved.elders += usize::from(is_elder);
                    moved.len += 1;
                    Continue(())
                }
                Reached::Accept(member) => {
                    if !moved.cell.has(Cell::ACCEPTS) {
                        names.len = 0;
                    }
                    names.push(member);
                    moved.cell =
                        moved.cell.with(Cell::ACCEPTS, true).with(Cell::BY_ELDER, is_elder);
                    if is_ordered { Break(()) } else { Continue(()) }
                }
            }
        });
        (self.settle(&moved, next), done.asked, work_of(done))
    }

    /// Makes the threads in `spare` the state, and gives the transition without its row. It stands apart
    /// from `step`, whose frame is on the stack once for each level of look-around.
    #[inline]
    fn settle(&mut self, moved: &Moved, next: Next) -> Cell {
        let Self { state, spare, .. } = self;
        let Moved { cell, len, elders, is_quiet } = *moved;
        let is_ordered = state.mode.matches == Matches::Preferred;
        if !is_ordered {
            spare[..len].sort_unstable();
        }
        let stays = is_quiet && spare[..len] == state.list[..state.len];
        if is_ordered && cell.has(Cell::ACCEPTS) {
            state.mode.starts = Starts::Here;
        }
        core::mem::swap(&mut state.list, spare);
        (state.len, state.elders) = (len, elders);
        let is_dead = next.beyond == self.at || (len == 0 && state.mode.starts == Starts::Here);
        cell.with(Cell::DEAD, is_dead)
            .with(Cell::IDLE, len == 0 && !is_dead)
            .with(Cell::QUIET, is_quiet)
            .with(Cell::STAYS, stays && !is_dead)
    }

    /// Takes the step from `state` at `at` again, and gives the work. The visitor gets [`BEGUN`] for
    /// the index of a match that had yet to begin.
    pub fn retrace(&mut self, session: &mut Session<'_>, at: usize, visit: Visitor<'_>) -> usize {
        let (nfa, old) = (self.nfa, self.state.threads());
        let fresh = (self.state.mode.starts == Starts::Anywhere).then_some(nfa.start());
        let (threads, memory) =
            (&mut old.iter().copied().chain(fresh), (self.memory.lend(), &mut *self.answers));
        work_of(session.step(nfa, (threads, at), memory, &mut |index, reached, tags| {
            let is_old = old.get(index).is_some_and(|&parent| parent != nfa.start());
            visit(if is_old { index } else { BEGUN }, reached, tags)
        }))
    }

    /// Finds or adds the row of `state`, and adds the transition there, which has so many answers. Gives
    /// the transition, and its place if it has one.
    fn add(
        &mut self,
        session: &mut Session<'_>,
        (cell, next): (Cell, Next),
        asked: usize,
        work: usize,
    ) -> (Cell, Option<usize>) {
        if self.row == 0 || !self.cache.is_current() {
            let cache = self.cache.reopened();
            if cache.generation != self.cache.generation && self.accepted.1 != 0 {
                self.accepted.1 = names::STALE_PLACE;
            }
            (self.cache, self.row) = (cache, 0);
        }
        if self.cache.is_absent() {
            return (cell, None);
        }
        let (cache, from, is_dead) = (self.cache, self.row, cell.has(Cell::DEAD));
        let key =
            self.state.key(self.state.mode.kind(self.cache, self.nfa, next.symbol), self.spare);
        // It only stays if its mode and its context do too.
        let to = |row| {
            Cell(cell.0 & !if row == from { 0 } else { Cell::STAYS })
                .with(Cell::LEADS, !is_dead)
                .to(row)
        };
        let added = cache.writer().and_then(|writer| {
            writer.note_filling(work);
            let row =
                if is_dead { 0 } else { state::intern((cache, &writer), key, columns(session))? };
            if from == 0 {
                return Ok((to(row), None));
            }
            let letter = session.letter(self.nfa, self.at, next);
            let place =
                letter.map_or(Ok(from + next.symbol), |it| it.intern((cache, &writer), from))?;
            let place = state::branch((cache, &writer), (from, place), &self.answers[..asked])?;
            if cell.has(Cell::ACCEPTS) && self.nfa.summary.names > 0 {
                self.names.store(&writer, place)?;
            }
            writer.publish(place, to(row).0 as usize);
            if session.engine.has_vectors
                && letter.is_none()
                && asked == 0
                && to(row).has(Cell::STAYS)
            {
                Run::widen(
                    (cache, &writer),
                    (row + columns(session), to(row)),
                    session.engine.columns().lone_bytes(next.symbol),
                );
            }
            work::run(Strategy::Cached);
            Ok((to(row), Some(place | if asked > 0 { Cell::ASKS as usize } else { 0 })))
        });
        let added = added.unwrap_or_else(|refusal| {
            work::run(Strategy::Uncached);
            let row = state::find(cache, key).filter(|_| !is_dead && cache.is_current());
            if refusal == Refusal::Full {
                session.missing = session.missing.saturating_add(work);
            }
            if session.missing > NOTED_WORK && row.is_none() {
                session.note_missing();
            }
            (row.map_or(cell, to), None)
        });
        self.loose_steps = if added.0.row() == 0 { self.loose_steps + 1 } else { 0 };
        added
    }
}

fn columns(session: &Session<'_>) -> usize {
    session.engine.columns().end + 1
}

/// In bytes of a DFA, as the cache counts it.
fn work_of(step: Stepped) -> usize {
    Cost::NFA_STATE.times(step.states + STEP_STATES).over(Cost::BYTE)
}

impl Pass<'_> {
    /// Gives the members of the last match, and then says whether they were right.
    #[inline]
    pub fn each_name(&self, visit: impl FnMut(usize)) -> Result<(), Failure> {
        self.names.each(&self.cache, self.accepted.1, visit)
    }

    /// Writes the member of the preferred match, if there is one and that is wanted.
    #[inline]
    pub fn write_name(&self, name: &mut [Slot]) -> Result<(), Failure> {
        match name {
            [name] if self.end != Slot::UNSET => self.each_name(|member| *name = Slot(member)),
            _ => Ok(()),
        }
    }
}

//! What a pass does where the cache lacks a transition or a start state: it works that out from the NFA, and
//! adds it if the cache allows.
//!
//! The work of each step is counted, either as what filling the cache has cost or as what a full cache has
//! failed to spare. The cache decides by those two when it is to be emptied.

use core::ops::ControlFlow::{Break, Continue};

use ofa_common::cost::Cost;

use super::cache::{Key, Refusal, Writer};
use super::pass::{Pass, Recorder};
use super::session::{Retry, Session};
use super::state::{self, Matches, Starts};
use super::step::{Next, Reached, Stepped, Visitor};
use super::transition::{self, Cell, LoopClass, Transition};
use crate::base::work::{self, Strategy};

/// A pass that finds the cache busy for more than so many steps in a row gives way to the bit-parallel NFA.
const MOST_UNCACHED_STEPS: usize = 32;
/// What the key of a step and its look-up cost, in NFA states visited.
const STEP_OVERHEAD: usize = 16;
/// An uncached pass reports its work to a full cache each time that it has done more than this.
const WORK_PER_REPORT: usize = 1 << 16;

/// The parent of a thread whose match begins with the step.
pub(super) const NO_PARENT: usize = u32::MAX as usize;

/// What a step has made of a state's threads so far. The new threads are in `Pass::spare`.
#[derive(Clone, Copy)]
struct Successors {
    /// The transition's cell, with only the flags about a match.
    cell: Cell,
    len: usize,
    floor_threads: usize,
    /// Whether the transition is [trivial](Cell::TRIVIAL).
    is_trivial: bool,
}

/// A transition that has been worked out, and is not yet in the cache.
#[derive(Clone, Copy)]
struct NewTransition {
    /// The transition's cell, which has no row yet.
    cell: Cell,
    /// How many answers it depends on. They are in `Pass::answers`.
    asked: usize,
    work: usize,
}

impl Pass<'_> {
    /// Puts the pass in its start state, and writes that state's row to `place` if the cache allows.
    #[cold]
    pub(super) fn add_start(
        &mut self,
        session: &mut Session<'_>,
        place: usize,
    ) -> Result<(), Retry> {
        let mode = self.state.mode;
        let first = self.state.list.first_mut().ok_or(Retry::NeedsMemory)?;
        *first = self.nfa.start();
        // An unanchored pass starts with no thread, since each of its steps adds this one.
        self.state.len = usize::from(mode.starts == Starts::Here);
        self.state.floor_threads =
            if mode.matches == Matches::Preferred { self.state.len } else { 0 };
        let kind = mode.kind(self.cache, self.nfa, self.symbol_behind(session));
        let key_len = self.state.write_key(kind, self.spare);
        let key = Key::new(&self.spare[..key_len]);
        if let Ok(writer) = self.cache.writer()
            && let Ok(row) = state::intern(&writer, key, columns(session))
        {
            writer.publish(place, row);
            self.row = row;
        }
        Ok(())
    }

    /// Works out the transition on the next symbol, and adds it to the cache if it can. It gives none if the
    /// bit-parallel NFA is to take over.
    #[inline(never)]
    pub(super) fn miss(
        &mut self,
        session: &mut Session<'_>,
        next: Next,
        recorder: &mut dyn Recorder,
    ) -> Result<Option<Transition>, Retry> {
        if session.engine.bit_parallel_nfa.is_some()
            && !session.has_open_end()
            && (self.cache.is_full() || self.uncached_steps > MOST_UNCACHED_STEPS)
        {
            return Ok(None);
        } else if !session.has_memory {
            return Err(Retry::NeedsMemory);
        } else if self.row != 0 {
            self.state.load(self.cache, self.row).ok_or(Retry::CacheEmptied)?;
        }
        let new = self.step(session, next);
        let transition = self.add(session, new, next);
        if transition.place == Transition::NO_PLACE {
            recorder.record_gap();
        } else {
            recorder.record(transition, self.at);
        }
        // All that the pass has read from the cache has been checked by now. If it is dead, it drops its
        // row, so that a later emptying does not make it begin again.
        self.row = if transition.cell.has(Cell::DEAD) { 0 } else { self.row };
        Ok(Some(transition))
    }

    /// Moves `state` past the next symbol.
    fn step(&mut self, session: &mut Session<'_>, next: Next) -> NewTransition {
        let Self { nfa, state, spare, members, .. } = self;
        let is_ordered = state.mode.matches == Matches::Preferred;
        let old = &state.list[..state.len];
        // An idle pass stands at its floor, so the one thread that this step adds begins there.
        let floor_threads = if old.is_empty() { 1 } else { state.floor_threads };
        let mut new =
            Successors { cell: Cell::UNKNOWN, len: 0, floor_threads: 0, is_trivial: true };
        let added = (state.mode.starts == Starts::Anywhere).then_some(nfa.start());
        let threads = &mut old.iter().copied().chain(added);
        let visit: Visitor<'_> = &mut |index, reached, tags| {
            let starts_at_floor = is_ordered && index < floor_threads;
            match reached {
                Reached::Thread(thread) => {
                    let has_parent = old.get(index).is_some_and(|&parent| parent != nfa.start());
                    new.is_trivial &=
                        !is_ordered || (has_parent && index == new.len && tags.is_empty());
                    spare[new.len] = thread;
                    new.floor_threads += usize::from(starts_at_floor);
                    new.len += 1;
                    Continue(())
                }
                Reached::Accept(member) => {
                    if !new.cell.has(Cell::ACCEPTS) {
                        members.len = 0;
                    }
                    members.push(member);
                    new.cell = new
                        .cell
                        .with(Cell::ACCEPTS, true)
                        .with(Cell::STARTS_AT_FLOOR, starts_at_floor);
                    if is_ordered { Break(()) } else { Continue(()) }
                }
            }
        };
        let done = session.step(nfa, threads, self.at, self.memory.lend(), self.answers, visit);
        NewTransition { cell: self.finish_step(&new, next), asked: done.asked, work: work_of(done) }
    }

    /// Makes the threads in `spare` the state, and gives the cell without its row. It stands apart
    /// from `step`, whose frame is on the stack once for each level of look-around.
    fn finish_step(&mut self, new: &Successors, next: Next) -> Cell {
        let Self { state, spare, .. } = self;
        let Successors { cell, len, floor_threads, is_trivial } = *new;
        let is_ordered = state.mode.matches == Matches::Preferred;
        if !is_ordered {
            spare[..len].sort_unstable();
        }
        let is_unchanged = is_trivial && spare[..len] == state.list[..state.len];
        // A match outranks all that would start later.
        if is_ordered && cell.has(Cell::ACCEPTS) {
            state.mode.starts = Starts::Here;
        }
        core::mem::swap(&mut state.list, spare);
        state.len = len;
        state.floor_threads = floor_threads;
        let is_at_edge = next.beyond == self.at;
        let is_dead = is_at_edge || (len == 0 && state.mode.starts == Starts::Here);
        cell.with(Cell::DEAD, is_dead)
            .with(Cell::IDLE, len == 0 && !is_dead)
            .with(Cell::TRIVIAL, is_trivial)
            .with(Cell::SELF_LOOP, is_unchanged && !is_dead)
    }

    /// Shows a visitor the step from `state` at `at`, and gives its work. The pass does not move. For a match
    /// that begins with the step, the visitor gets [`NO_PARENT`] as the index of the thread.
    pub(super) fn visit_step(
        &mut self,
        session: &mut Session<'_>,
        at: usize,
        visit: Visitor<'_>,
    ) -> usize {
        let nfa = self.nfa;
        let old = self.state.threads();
        let added = (self.state.mode.starts == Starts::Anywhere).then_some(nfa.start());
        let threads = &mut old.iter().copied().chain(added);
        let visit: Visitor<'_> = &mut |index, reached, tags| {
            let has_parent = old.get(index).is_some_and(|&parent| parent != nfa.start());
            visit(if has_parent { index } else { NO_PARENT }, reached, tags)
        };
        work_of(session.step(nfa, threads, at, self.memory.lend(), self.answers, visit))
    }

    /// Adds the transition that has led to `state`, as far as the cache allows. The cell that it gives has the
    /// row of `state` if the cache has that.
    fn add(&mut self, session: &mut Session<'_>, new: NewTransition, next: Next) -> Transition {
        if self.row == 0 || !self.cache.is_current() {
            self.reopen_cache();
        }
        if self.cache.is_absent() {
            return Transition { cell: new.cell, place: Transition::NO_PLACE };
        }
        let kind = self.state.mode.kind(self.cache, self.nfa, next.symbol);
        let key_len = self.state.write_key(kind, self.spare);
        let key = Key::new(&self.spare[..key_len]);
        let written = self.cache.writer().and_then(|it| self.write(session, &it, key, new, next));
        let added = written.unwrap_or_else(|refusal| self.refused(session, refusal, key, new));
        self.uncached_steps = if added.cell.row() == 0 { self.uncached_steps + 1 } else { 0 };
        added
    }

    /// Moves to the generation of the cache that is current now. The pass then has no row.
    fn reopen_cache(&mut self) {
        let cache = self.cache.reopened();
        if cache.generation != self.cache.generation && self.accepted.place != Transition::NO_PLACE
        {
            self.accepted.place = Transition::STALE_PLACE;
        }
        self.cache = cache;
        self.row = 0;
    }

    /// Finds or adds the state with this key. If the pass has a row, it also adds the transition from there.
    fn write(
        &self,
        session: &Session<'_>,
        writer: &Writer<'_>,
        key: Key<'_>,
        new: NewTransition,
        next: Next,
    ) -> Result<Transition, Refusal> {
        writer.note_fill_work(new.work);
        let from = self.row;
        let is_dead = new.cell.has(Cell::DEAD);
        let to = if is_dead { 0 } else { state::intern(writer, key, columns(session))? };
        let cell = new.cell.between(from, to);
        if from == 0 {
            return Ok(Transition { cell, place: Transition::NO_PLACE });
        }

        let wide_symbol = session.wide_symbol(self.nfa, self.at, next);
        let root = match wide_symbol {
            Some(symbol) => symbol.intern(writer, from)?,
            None => from + next.symbol,
        };
        let place = transition::intern_questions(writer, from, root, &self.answers[..new.asked])?;
        if cell.has(Cell::ACCEPTS) && self.nfa.summary.names > 0 {
            self.members.store(writer, place)?;
        }
        writer.publish(place, cell.0 as usize);

        let is_in_row = wide_symbol.is_none() && new.asked == 0;
        if session.engine.has_vectors && is_in_row && cell.has(Cell::SELF_LOOP) {
            let bytes = session.engine.columns().lone_bytes(next.symbol);
            LoopClass::widen(writer, to + columns(session), cell, bytes);
        }
        work::run(Strategy::Cached);
        let in_question = if new.asked > 0 { Transition::IN_QUESTION } else { 0 };
        Ok(Transition { cell, place: place | in_question })
    }

    /// The transition to take where the cache would not add it. It has a row if the cache already has the
    /// state with this key.
    fn refused(
        &self,
        session: &mut Session<'_>,
        refusal: Refusal,
        key: Key<'_>,
        new: NewTransition,
    ) -> Transition {
        work::run(Strategy::Uncached);
        let is_dead = new.cell.has(Cell::DEAD);
        let row = state::find(self.cache, key).filter(|_| !is_dead && self.cache.is_current());
        if refusal == Refusal::Full {
            session.uncached_work = session.uncached_work.saturating_add(new.work);
        }
        // The report may empty the cache, so it waits while the pass has a row to go on from.
        if session.uncached_work > WORK_PER_REPORT && row.is_none() {
            session.report_uncached_work();
        }
        let cell = row.map_or(new.cell, |row| new.cell.between(self.row, row));
        Transition { cell, place: Transition::NO_PLACE }
    }
}

/// How many cells a row has.
fn columns(session: &Session<'_>) -> usize {
    session.engine.columns().end + 1
}

/// The work of a step, in the unit that the cache counts: what a DFA takes for one byte.
fn work_of(step: Stepped) -> usize {
    Cost::NFA_STATE.times(step.states + STEP_OVERHEAD).over(Cost::BYTE)
}

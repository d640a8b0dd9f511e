//! Tries on input that may go on. A start is *open* if more input could change what matches there.
//!
//! That is so if a thread which is preferred to every match so far is alive at the end of the input, or if a
//! look-ahead on its path is. Every other start has the same match, or none, whatever follows.

use alloc::vec::Vec;

use ofa_common::nfa::{Marking, Toward};

use super::failures::{Failures, Verdict};
use super::halt::{Halt, OnMatch, Until};
use super::pass::Pass;
use super::session::{Continuation, LazyDfa, Memory, Retry, Session};
use super::state::{Matches, Mode, Starts};
use super::step::Reached;
use super::tables::{Around, Nfa};
use crate::base::marks::Marks;

/// What a stream keeps of its tries from one chunk to the next.
#[derive(Clone, Default)]
pub(crate) struct StreamTries {
    /// The scratch memory is kept, since clearing it for each chunk would take longer than a short chunk does.
    scratch: Vec<usize>,
    /// The last stamp in that memory.
    stamp: usize,
    /// The threads of the last try, in the order of preference, if they are what keeps it open.
    threads: Vec<usize>,
    /// How many more steps look-aheads may take. Once there are none, they count as open.
    pub steps_for_asking: u64,
}

/// Makes tries on the input so far.
pub(crate) struct Trier<'a> {
    session: Session<'a>,
    memory: Memory<'a>,
    threads: &'a mut Vec<usize>,
}

/// The result of a try at a start that is not open.
pub(crate) struct ClosedTry {
    /// The end of its match, if it has one.
    pub end: Option<usize>,
    /// How far it has read.
    pub read: usize,
}

impl StreamTries {
    /// Runs a task that makes tries on `bytes`, which is the input so far.
    pub fn on<T>(
        &mut self,
        engine: &LazyDfa,
        bytes: &[u8],
        task: impl FnOnce(&mut Trier<'_>) -> T,
    ) -> T {
        self.scratch.resize(engine.room.total(), 0);
        let (stamps, words) = self.scratch[engine.room.windows..].split_at_mut(engine.room.stamps);
        let mut marks = Marks::NONE;
        let mut session = Session::new(engine, bytes, engine.region(), &mut marks, &mut []);
        session.has_memory = true;
        session.continuation = Continuation::Open;
        session.stamp = self.stamp;
        session.steps_for_asking = self.steps_for_asking;
        let mut trier =
            Trier { session, memory: Memory { stamps, words }, threads: &mut self.threads };
        let result = task(&mut trier);
        trier.session.report_uncached_work();
        self.stamp = trier.session.stamp;
        self.steps_for_asking = trier.session.steps_for_asking;
        result
    }

    /// Whether the last try is open, and can be [resumed](Trier::resume).
    pub fn can_resume(&self) -> bool {
        !self.threads.is_empty()
    }
}

impl Trier<'_> {
    /// The first position from `at` on at which a match can start.
    pub fn boundary_from(&self, at: usize) -> usize {
        self.session.boundary_from(at)
    }

    /// Tries one start. It gives nothing if the start is open.
    pub fn attempt(&mut self, start: usize) -> Option<ClosedTry> {
        self.threads.clear();
        self.resume(start)
    }

    /// Tries one start as [`Self::attempt`] does, by an NFA that remembers its failures.
    pub fn attempt_remembering(
        &mut self,
        start: usize,
        failures: &mut Failures,
    ) -> Option<ClosedTry> {
        self.session.needs_more_input = false;
        match self.session.try_remembering(start, failures, self.memory.lend()) {
            Verdict::Failed => Some(ClosedTry { end: None, read: start }),
            Verdict::Matched { end, .. } => Some(ClosedTry { end: Some(end), read: end }),
            Verdict::Open => self.attempt(start),
        }
    }

    /// Goes on with the last try, from where the input ended then. Only an end from there on is given.
    pub fn resume(&mut self, at: usize) -> Option<ClosedTry> {
        let Self { session, memory, threads } = self;
        let nfa = &session.engine.nfa;
        let tried = session.with_retries(memory.lend(), |session, memory| {
            session.needs_more_input = false;
            let mut pass =
                Pass::new(session, nfa, Mode::new(Matches::Preferred, Starts::Here), at, memory);
            if threads.is_empty() {
                pass.begin(session)?;
            } else {
                pass.state.list[..threads.len()].copy_from_slice(threads);
                pass.state.len = threads.len();
                pass.state.floor_threads = threads.len();
            }
            let halt = pass.advance(session, until_end(session, OnMatch::GoOn), &mut ())?;
            let can_resume = halt == Halt::Limit && !session.needs_more_input;
            let ends_with_input = can_resume && pass.accepts_at_end(session)?;
            threads.clear();
            // The try can be resumed if only its last step, at the end of the input, has left it open.
            if can_resume && session.needs_more_input {
                threads.extend_from_slice(pass.state.threads());
            }
            let end = if ends_with_input { Some(pass.at) } else { pass.end.get() };
            Ok(ClosedTry { end, read: pass.at })
        });
        let tried = tried.expect("a pass with memory and no cache cannot fail");
        (!session.needs_more_input).then_some(tried)
    }

    /// Whether no start before `at` can be open, whatever the input before that is.
    pub fn is_cut_off_at(&mut self, at: usize) -> bool {
        let nfa = &self.session.engine.nfa;
        self.session.all_threads_end(nfa, at, self.memory.lend())
    }

    /// Whether more input changes no look-ahead that is asked at `at` or before.
    pub fn has_answers_up_to(&mut self, at: usize) -> bool {
        let arounds = self.session.engine.nfa.arounds;
        arounds.iter().all(|it| self.session.all_threads_end(&it.outward, at, self.memory.lend()))
    }
}

/// Stops a pass before the step at the end of the input so far. That step is not the one that a search takes
/// at the end of a haystack, so it must not go through the cache.
fn until_end(session: &Session<'_>, on_match: OnMatch) -> Until {
    Until::limit(session.bytes.len(), on_match)
}

impl Pass<'_> {
    /// Whether a match ends with the input so far. If a preferred thread reads on, the session needs more
    /// input.
    fn accepts_at_end(&mut self, session: &mut Session<'_>) -> Result<bool, Retry> {
        if self.row != 0 {
            self.state.load(self.cache, self.row).ok_or(Retry::CacheEmptied)?;
        }
        let mut accepts = false;
        self.visit_step(session, self.at, &mut |_, reached, _| {
            accepts = matches!(reached, Reached::Accept(_));
            core::ops::ControlFlow::Break(())
        });
        Ok(accepts)
    }
}

impl Session<'_> {
    /// Whether the body of a look-around matches. If only more input can tell, the session notes that.
    ///
    /// Nothing is marked, since a pass inwards would have to begin at the end of the input.
    pub(super) fn ask_so_far(
        &mut self,
        around: &Around,
        at: usize,
        memory: Memory<'_>,
    ) -> Result<bool, Retry> {
        let is_behind = around.outward.toward == Toward::Behind;
        if is_behind && matches!(around.marking, Marking::Window(..)) {
            return self.ask(around, at, memory);
        }
        self.needs_more_input |= self.steps_for_asking == 0;
        if self.needs_more_input {
            return Ok(false);
        }
        let before = self.steps;
        let allowed = self.steps_for_asking;
        let matches = if is_behind {
            self.ask(around, at, memory)
        } else {
            self.ask_ahead(around, at, memory)
        };
        self.steps_for_asking = allowed.saturating_sub(self.steps - before);
        matches
    }

    /// Whether the body of a look-ahead matches in the input so far.
    ///
    /// Any match of the body settles that, even if other threads read on. But a body with groups has to
    /// wait for the threads that it prefers, since those would give it other groups.
    fn ask_ahead(&mut self, around: &Around, at: usize, memory: Memory<'_>) -> Result<bool, Retry> {
        let (matches, on_match) = if around.has_groups {
            (Matches::Preferred, OnMatch::GoOn)
        } else {
            (Matches::All, OnMatch::Stop)
        };
        self.with_retries(memory, |this, memory| {
            this.needs_more_input = false;
            let until = until_end(this, on_match);
            this.anchored_pass(&around.outward, matches, at, until, memory, |this, pass, halt| {
                if halt != Halt::Limit || this.needs_more_input {
                    return Ok(pass.end.get().is_some());
                }
                let accepts = pass.accepts_at_end(this)?;
                this.needs_more_input &= around.has_groups || !accepts;
                Ok(accepts || pass.end.get().is_some())
            })
        })
    }

    /// Whether every thread that could be alive or begin at `at` ends before the input does, in this NFA and in
    /// its look-aheads.
    ///
    /// Every look-around is taken to hold, which only keeps more threads alive. A look-ahead is asked
    /// no later than where they end, so its own threads are followed from there.
    fn all_threads_end(&mut self, nfa: &Nfa, at: usize, mut memory: Memory<'_>) -> bool {
        // The position by which all threads of this NFA have ended, if there is one.
        let last = if nfa.toward == Toward::Behind {
            Ok(Some(at))
        } else {
            self.assumes_look_arounds = true;
            let last = self.with_retries(memory.lend(), |this, memory| {
                let mut pass =
                    Pass::new(this, nfa, Mode::new(Matches::All, Starts::Here), at, memory);
                pass.state.set_every_thread(nfa);
                pass.state.list[pass.state.len] = nfa.start();
                pass.state.len += 1;
                let halt = pass.advance(this, until_end(this, OnMatch::GoOn), &mut ())?;
                Ok((halt == Halt::Dead).then_some(pass.at))
            });
            self.assumes_look_arounds = false;
            last
        };
        last.ok().flatten().is_some_and(|last| {
            nfa.arounds
                .iter()
                .all(|around| self.all_threads_end(&around.outward, last, memory.lend()))
        })
    }
}

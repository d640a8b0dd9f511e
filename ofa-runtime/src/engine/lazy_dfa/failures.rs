//! Tries that remember their failures, so that all the searches of an iterator together take linear time.
//!
//! The starts are tried in order. If a try fails, none of its threads leads to a match. If it matches, the same
//! goes for the threads that it would have preferred to that match. Such threads are stepped along beside
//! each later try, and ahead of it, so that a thread which joins them ends at once (after Reps,
//! *Maximal-munch tokenization in linear time*, 1998). So tries come to each state at each position in vain
//! at most once.

use core::ops::ControlFlow::{Break, Continue};
use core::ops::Range;

use super::session::{LazyDfa, Memory, Retry, Session};
use super::step::{Reached, Visitor};
use crate::base::buffer::List;
use crate::base::marks::Marks;
use crate::base::work::{self, Strategy};

/// A thread at a position from which it leads to no match.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Doomed {
    at: usize,
    thread: usize,
}

/// The threads that the tries so far have shown to lead to no match.
#[derive(Clone, Default)]
pub struct Failures {
    /// The doomed threads, sorted. Most stand at the next start, and the others just past the end of a match.
    known: List<Doomed>,
    /// The doomed threads that the try which is under way has found.
    learnt: List<Doomed>,
}

/// How a try has ended.
#[derive(Clone, Copy)]
pub(super) enum Verdict {
    Failed,
    Matched {
        end: usize,
        member: usize,
    },
    /// Only more input can tell.
    Open,
}

impl LazyDfa {
    /// The member and the span of the leftmost-first match that has one of these starts.
    pub(crate) fn find_remembering(
        &self,
        bytes: &[u8],
        starts: Range<usize>,
        failures: &mut Failures,
        marks: &mut Marks,
    ) -> Option<(usize, Range<usize>)> {
        self.run(bytes, marks, |session, mut memory| {
            if !session.has_memory {
                return Err(Retry::NeedsMemory);
            }
            let mut start = session.boundary_from(starts.start);
            while start < starts.end && start <= bytes.len() {
                if let Verdict::Matched { end, member } =
                    session.try_remembering(start, failures, memory.lend())
                {
                    return Ok(Some((member, start..end)));
                }
                start = session.start_after(start);
            }
            Ok(None)
        })
    }
}

impl Session<'_> {
    /// The position one symbol on. From the end of the input, it is one past that.
    pub(super) fn start_after(&self, start: usize) -> usize {
        self.next(start, self.engine.nfa.toward).beyond.max(start + 1)
    }

    /// Tries one start, which must not lie before any that has been tried with these failures.
    pub(super) fn try_remembering(
        &mut self,
        start: usize,
        failures: &mut Failures,
        mut memory: Memory<'_>,
    ) -> Verdict {
        work::run(Strategy::Failures);
        // Doomed threads that stand before the start are brought up to it first.
        while let Some(&Doomed { at, .. }) = failures.known.first()
            && at < start
        {
            if let Verdict::Open = self.run_beside_doomed(at, None, failures, memory.lend()) {
                return Verdict::Open;
            }
        }
        self.run_beside_doomed(start, Some(self.engine.nfa.start()), failures, memory)
    }

    /// Follows the thread `own` from `start` on, beside the doomed threads, until it and all that it leads
    /// to have ended. Afterwards, no doomed thread in `failures` stands at `start` or before.
    fn run_beside_doomed(
        &mut self,
        start: usize,
        own: Option<usize>,
        failures: &mut Failures,
        mut memory: Memory<'_>,
    ) -> Verdict {
        let Failures { known, learnt } = failures;
        let nfa = &self.engine.nfa;
        let mut list = memory.take(nfa.summary.list_words(0));
        let mut spare = memory.take(list.len());
        let answers = memory.take(nfa.arounds.len());
        // How many of the threads in the list are doomed. They come before the try's own.
        let mut doomed = 0;
        let mut len = list.iter_mut().zip(own).map(|(slot, thread)| *slot = thread).count();
        // The doomed threads that stand further on. Each joins the list when the try gets there.
        let mut later = &known[..];
        let mut at = start;
        let mut verdict = Verdict::Failed;
        // So many of `learnt` are doomed whatever becomes of the try.
        let mut certain = 0;
        learnt.truncate(0);
        loop {
            if self.has_open_end() && at == self.bytes.len() {
                return Verdict::Open;
            }
            let here;
            (here, later) = later.split_at(later.partition_point(|it| it.at <= at));
            let joining = here.iter().map(|it| it.thread);
            let threads = &mut joining.chain(list[..len].iter().copied());
            let first_own = here.len() + core::mem::take(&mut doomed);
            let mut next_len = 0;
            let mut accepted = None;
            let visit: Visitor<'_> = &mut |index, reached, _| {
                match reached {
                    Reached::Thread(thread) => spare[next_len] = thread,
                    Reached::Accept(member) => accepted = Some(member),
                }
                if accepted.is_some() {
                    return Break(());
                }
                next_len += 1;
                doomed += usize::from(index < first_own);
                Continue(())
            };
            self.step(nfa, threads, at, memory.lend(), answers, visit);
            if self.needs_more_input {
                return Verdict::Open;
            }
            (list, spare) = (spare, list);
            len = next_len;
            let next = self.start_after(at);
            let doom = |&thread: &usize| Doomed { at: next, thread };
            if at == start {
                learnt.extend(list[..doomed].iter().map(doom));
                certain = learnt.len();
            }
            // The try's own threads are doomed unless a later match replaces them here.
            if at == start || accepted.is_some() {
                learnt.truncate(certain);
                learnt.extend(list[doomed..len].iter().map(doom));
            }
            verdict = accepted.map_or(verdict, |member| Verdict::Matched { end: at, member });
            if len == doomed {
                break;
            }
            at = next;
        }
        learnt.extend(known.iter().copied().filter(|it| it.at > start));
        learnt.sort_unstable();
        known.truncate(0);
        known.extend(learnt.chunk_by(Doomed::eq).map(|same| same[0]));
        verdict
    }
}

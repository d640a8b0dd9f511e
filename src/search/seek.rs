//! The search for a leftmost match that may start anywhere.
//!
//! Trying each start that the sieve leaves, in order, finds that match with no second pass. Failed
//! tries can overlap, so the meter watches them, and calls for a sweep when they waste too much.

use core::ops::ControlFlow::Continue;
use core::ops::Range;

use super::ends::Skipper;
use super::matcher::{Try, Wish, match_at, try_at};
use super::meter::{Meter, Pace};
use super::parts::{Matcher, Nfa, Reader, Seek, Sweep, Tries};
use crate::base::scan::{Input, Rest};
use crate::base::simd::has_vectors;
use crate::base::walk::{Goal, Outcome, Slot};
use crate::engine::sieve::Mesh;
use crate::engine::table::Table;
use crate::engine::threads::Marks;

/// What a failed try costs beside its length, in windows of a machine.
const TRY_COST: usize = 6 * Pace::MACHINE.0;
/// What it costs to get a candidate from the sieve, and to pass a byte with the openers.
const CANDIDATE_COST: usize = 6 * Pace::MACHINE.0;
const OPENER_COST: usize = Pace::MACHINE.0 / 2;
/// What a step of the backtracker costs.
const STEP_COST: usize = 3 * Pace::MACHINE.0;

/// Skipping so many bytes pays for a candidate and a short try.
const FAR: usize = 48;
/// A try of so many bytes or steps costs no more than asking the second filter does.
const CHEAP_TRY: usize = 32;
/// The second filter scans so many bytes in the time of a step.
const SIFTED_PER_STEP: usize = 32;

/// What one search learns about a haystack for the next. The haystack stays the same, and the
/// position that is searched from does not go back.
#[derive(Clone)]
pub(super) struct Seeker {
    skipper: Skipper,
    meter: Meter,
    /// No start is tried before this position.
    sweep_until: usize,
    /// How far failed tries have read. A sweep would have had to read so far once too.
    walked: usize,
    /// The end of the last match, if that began where its search did. In a lexer, all do.
    adjoining: Slot,
    marks: Marks,
}

/// What came of looking for the next start.
#[derive(Clone, Copy)]
enum Attempt {
    /// There is no try if the openers have ruled out all that the sieve left.
    Tried(Starts, Option<Try>),
    /// Starts are not tried here.
    Sweep,
    Nothing,
}

/// The positions that the sieve left, up to `end`, and the first of them that the openers did.
#[derive(Clone, Copy)]
struct Starts {
    sifted: usize,
    tried: usize,
    end: usize,
}

/// Without vectors, a machine skips more than a sieve does.
#[inline]
fn is_sifted(seek: &Seek) -> bool {
    has_vectors() || matches!(seek.sweep, Sweep::Nfa(_))
}

/// What a sweep costs for each byte, and a failed try beside its length.
#[inline]
fn costs(sweep: &Sweep) -> (Pace, usize) {
    let reader = match *sweep {
        Sweep::Fixed(ends, _) | Sweep::FirstEnd(ends, _) => ends.reader,
        Sweep::Leftmost(machine, _) => Reader::Machine(&machine.0),
        Sweep::Nfa(nfa) => Reader::Nfa(nfa),
    };
    (
        Pace::of(&reader),
        if let Reader::Machine(machine) = reader {
            TRY_COST * machine.idle_lookahead.min(2)
        } else {
            TRY_COST
        },
    )
}

impl Seeker {
    #[inline]
    pub fn new() -> Self {
        Self {
            skipper: Skipper::NEW,
            meter: Meter::NEW,
            sweep_until: 0,
            walked: 0,
            adjoining: Slot::UNSET,
            marks: Marks::default(),
        }
    }

    /// The same, but it does not try this start.
    pub fn sweeping_from(self, start: usize) -> Self {
        Self { sweep_until: start + 1, ..self }
    }

    /// The leftmost match from `at` on. If any will do, the span is not to be relied on.
    #[inline]
    pub fn find(
        &mut self,
        seek: &Seek,
        bytes: &[u8],
        at: usize,
        wish: &mut Wish<'_>,
    ) -> Option<Range<usize>> {
        if let (Tries::Needless(len), Some(sieve)) = (seek.tries, seek.sieve)
            && wish.tags.is_empty()
            && has_vectors()
        {
            return self.skipper.sifter.candidate(sieve, bytes, at).map(|start| start..start + len);
        }
        if self.adjoining == Slot::at(at)
            && let Matcher::Walker(_) | Matcher::Table(_) = seek.matcher
            && let Try::Match(end, 0) = try_at(&seek.matcher, bytes, at, wish)
        {
            self.adjoining = if end > at { Slot::at(end) } else { Slot::UNSET };
            return Some(at..end);
        }
        let attempt = self.attempt(seek, bytes, at, wish);
        match attempt {
            Attempt::Tried(starts, Some(Try::Match(end, 0))) if self.meter.is_clear() => {
                self.adjoining =
                    if starts.tried == at && end > at { Slot::at(end) } else { Slot::UNSET };
                Some(starts.tried..end)
            }
            Attempt::Nothing => None,
            _ => self.go_on(seek, bytes, at, attempt, wish),
        }
    }

    #[inline(never)]
    fn go_on(
        &mut self,
        seek: &Seek,
        bytes: &[u8],
        mut at: usize,
        mut attempt: Attempt,
        wish: &mut Wish<'_>,
    ) -> Option<Range<usize>> {
        loop {
            at = match attempt {
                // A quick try far from the last has saved more than it cost.
                Attempt::Tried(Starts { sifted, tried, .. }, Some(Try::Died(died)))
                    if sifted - at >= FAR && died - sifted < FAR / 4 && self.meter.is_clear() =>
                {
                    tried + 1
                }
                Attempt::Tried(starts, tried) => {
                    let next = self.settle(seek, at..bytes.len(), starts, tried);
                    if let Some(Try::Match(end, _)) = tried {
                        return Some(starts.tried..end);
                    }
                    next
                }
                Attempt::Sweep => match self.sweep(seek, bytes, at, wish) {
                    Outcome::Found(span) => return Some(span),
                    Outcome::NotBefore(later) => later,
                    Outcome::Nothing => return None,
                },
                Attempt::Nothing => return None,
            };
            attempt = self.attempt(seek, bytes, at, wish);
        }
    }

    /// Tries the next start. It has no loop, ahead of which LLVM would load all that it might need.
    #[inline(never)]
    fn attempt(&mut self, seek: &Seek, bytes: &[u8], at: usize, wish: &mut Wish<'_>) -> Attempt {
        let openers = match seek.tries {
            _ if at > bytes.len() => return Attempt::Nothing,
            _ if at < self.sweep_until || !is_sifted(seek) => return Attempt::Sweep,
            Tries::Never => return Attempt::Sweep,
            Tries::Needless(_) => None,
            Tries::Each(openers) | Tries::Strides(openers) => openers,
        };
        let starts = match seek.sieve {
            Some(sieve) => self.skipper.starts(sieve, Input::whole(bytes), at),
            None => Some(at..bytes.len() + 1),
        };
        let Some(Range { start: sifted, end }) = starts else { return Attempt::Nothing };
        let tried = openers.map_or(sifted, |openers| openers.next(bytes, sifted, end));
        Attempt::Tried(
            Starts { sifted, tried, end },
            (tried < end).then(|| try_at(&seek.matcher, bytes, tried, wish)),
        )
    }

    /// Enters an attempt on the `rest` of the input in the accounts, and gives where to go on.
    #[inline]
    fn settle(
        &mut self,
        seek: &Seek,
        rest: Range<usize>,
        starts: Starts,
        tried: Option<Try>,
    ) -> usize {
        let ((pace, try_cost), start) = (costs(&seek.sweep), starts.tried);
        let is_new =
            seek.sieve.is_some() && (starts.sifted > rest.start || starts.end == starts.sifted + 1);
        let is_walked = matches!(seek.tries, Tries::Each(Some(openers)) | Tries::Strides(Some(openers)) if openers.barren.is_none());
        let approach = usize::from(is_new) * CANDIDATE_COST
            + usize::from(is_walked) * (start - starts.sifted) * OPENER_COST;
        let (next, effort, cost) = match tried {
            None => (start, 0, approach),
            Some(Try::Match(end, steps)) => {
                self.meter.save(2, Pace(try_cost));
                (end, 0, STEP_COST * steps)
            }
            Some(Try::Died(died)) => {
                let read_again = died.min(self.walked).saturating_sub(start);
                self.walked = self.walked.max(died);
                let next = if matches!(seek.tries, Tries::Strides(_)) {
                    died.max(start + 1)
                } else {
                    start + 1
                };
                (
                    next,
                    died - start,
                    read_again.saturating_mul(Pace::MACHINE.0).saturating_add(approach + try_cost),
                )
            }
            Some(Try::Failed(steps)) => (start + 1, steps, STEP_COST * steps + approach + try_cost),
            Some(Try::Undecided(steps)) => {
                self.sweep_until = start + 1;
                (start, steps, STEP_COST * steps)
            }
        };
        if effort >= CHEAP_TRY.max((start - rest.start) / SIFTED_PER_STEP) {
            self.skipper.mesh = Mesh::Both;
        }
        self.meter.save(next - rest.start, pace);
        if let Some(stretch) = self.meter.spend(cost, pace, rest.end.saturating_sub(start)) {
            self.sweep_until = next + stretch;
        }
        next
    }

    /// Finds the leftmost match from `at` on in linear time, or rests.
    #[inline(never)]
    fn sweep(&mut self, seek: &Seek, bytes: &[u8], mut at: usize, wish: &mut Wish<'_>) -> Outcome {
        let mut rest =
            if at < self.sweep_until { Rest::from(self.sweep_until) } else { Rest::NEVER };
        // An NFA is slow enough to gain from the sieve even where tries do not.
        if let (Some(sieve), Sweep::Nfa(_)) = (seek.sieve, seek.sweep) {
            if self.skipper.rest.allows(at) {
                self.skipper.mesh = Mesh::Both;
                let Continue(from) =
                    self.skipper.skip(sieve, Input::whole(bytes), at, costs(&seek.sweep).0)
                else {
                    return Outcome::Nothing;
                };
                at = from;
            }
            rest = self.skipper.rest;
        }
        let start_of = |reverse: &Table, end| {
            reverse.walk_back(bytes, at, end, Goal::Preferred).expect("a match has a start")
        };
        let (start, end) = match &seek.sweep {
            Sweep::Fixed(ends, _) | Sweep::FirstEnd(ends, _) => {
                // The scan for ends does not hand back, but goes on with the sieve by itself.
                self.skipper.rest = Rest::from(self.skipper.rest.position().max(self.sweep_until));
                let Some(end) = self.skipper.first_end(ends, bytes, at) else {
                    return Outcome::Nothing;
                };
                match seek.sweep {
                    Sweep::Fixed(_, len) => (end - len, Some(end)),
                    Sweep::FirstEnd(_, reverse) if wish.goal != Goal::Any => {
                        (start_of(reverse, end), None)
                    }
                    _ => (at, Some(end)),
                }
            }
            Sweep::Leftmost(machine, reverse) => {
                match machine.last_end(bytes, at, rest, wish.goal) {
                    Outcome::Found(Range { end, .. }) if wish.goal != Goal::Any => {
                        (start_of(reverse, end), Some(end))
                    }
                    outcome => return outcome,
                }
            }
            Sweep::Nfa(Nfa::Words(words)) => {
                return words.find(bytes, at, rest, wish.tags, wish.goal);
            }
            Sweep::Nfa(Nfa::Threads(threads)) => {
                let outcome = threads.find(bytes, at, rest, wish.goal, &mut self.marks);
                if let (Outcome::Found(span), false) = (&outcome, wish.tags.is_empty()) {
                    threads.match_at(bytes, span.start, wish.tags, wish.goal, &mut self.marks);
                }
                return outcome;
            }
        };
        let end = end
            .filter(|_| wish.tags.is_empty())
            .or_else(|| match_at(&seek.matcher, bytes, start, wish));
        Outcome::Found(start..end.expect("a match has an end"))
    }
}

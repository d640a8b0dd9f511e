//! The search for a leftmost match that may start anywhere.
//!
//! Trying each start that the sieve leaves, in order, finds that match with no second pass. Failed
//! tries can overlap, so the meter watches them, and calls for a sweep when they waste too much.

use core::ops::Range;

use super::ends::Skipper;
use super::matcher::{Try, Wish, match_at, try_at};
use super::meter::Meter;
use super::parts::{Matcher, Nfa, Reader, Seek, Sweep, Tries};
use crate::base::scan::{Hit, Input, Rest, Stop};
use crate::base::simd::has_vectors;
use crate::base::walk::{Goal, Outcome};
use crate::engine::machine::Machine;
use crate::engine::openers::Openers;
use crate::engine::sieve::Mesh;
use crate::engine::table::Table;
use crate::engine::threads::Marks;

/// What a failed try costs beside its length, in windows of a machine.
const TRY_COST: usize = 6;
/// What a step of the backtracker costs.
const STEP_COST: usize = 2;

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
    pub marks: Marks,
}

/// What a sweep costs for each byte, and a failed try beside its length.
fn costs(sweep: &Sweep) -> (usize, usize) {
    let of_nfa = |nfa: &Nfa| match nfa {
        Nfa::Words(words) => 1 + words.size().0 / 64,
        Nfa::Threads(_) => 24,
    };
    match sweep {
        Sweep::Fixed(ends, _) | Sweep::FirstEnd(ends, _) => match &ends.reader {
            Reader::Machine(machine) => (1, TRY_COST * machine.idle_lookahead),
            Reader::Nfa(nfa) => (of_nfa(nfa), TRY_COST),
        },
        Sweep::Leftmost(machine, _) => (1, TRY_COST * machine.idle_lookahead),
        Sweep::Nfa(nfa) => (of_nfa(nfa), TRY_COST),
    }
}

impl Seeker {
    #[inline]
    pub fn new(seek: Option<&Seek>) -> Self {
        let skipper = Skipper::new(seek.and_then(|seek| seek.sieve));
        Self {
            skipper,
            meter: Meter::default(),
            sweep_until: 0,
            walked: 0,
            marks: Marks::default(),
        }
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
        self.try_and_sweep(seek, bytes, at, wish)
    }

    fn try_and_sweep(
        &mut self,
        seek: &Seek,
        bytes: &[u8],
        mut at: usize,
        wish: &mut Wish<'_>,
    ) -> Option<Range<usize>> {
        let is_tried = has_vectors() || matches!(seek.sweep, Sweep::Nfa(_));
        loop {
            let outcome = match seek.tries {
                _ if at < self.sweep_until => {
                    self.sweep(seek, bytes, at, Rest::from(self.sweep_until), wish)
                }
                Tries::Each(openers) | Tries::Strides(openers) if is_tried => {
                    self.try_starts(seek, openers, bytes, at, wish)
                }
                Tries::Needless(_) if is_tried => self.try_starts(seek, None, bytes, at, wish),
                _ => match seek.sieve.filter(|_| is_tried) {
                    Some(sieve) => {
                        let starts = self.skipper.sifter.starts(sieve, bytes, at, Mesh::Both)?;
                        self.sweep(seek, bytes, starts.start, Rest::from(starts.end), wish)
                    }
                    None => self.sweep(seek, bytes, at, Rest::NEVER, wish),
                },
            };
            match outcome {
                Outcome::Found(span) => return Some(span),
                Outcome::NotBefore(later) => at = later,
                Outcome::Nothing => return None,
            }
        }
    }

    #[inline]
    fn try_starts(
        &mut self,
        seek: &Seek,
        openers: Option<&Openers>,
        bytes: &[u8],
        mut at: usize,
        wish: &mut Wish<'_>,
    ) -> Outcome {
        // A try of the backtracker costs more than asking the second filter does.
        let mut mesh =
            if matches!(seek.matcher, Matcher::Backtracker(..)) { Mesh::Both } else { Mesh::First };
        while at <= bytes.len() {
            let starts = match seek.sieve {
                Some(sieve) => self.skipper.sifter.starts(sieve, bytes, at, mesh),
                None => Some(at..bytes.len() + 1),
            };
            let Some(Range { mut start, end }) = starts else { break };
            if let Some(openers) = openers.filter(|_| end - start > 1) {
                start = openers.next(bytes, start, end);
            } else if openers
                .is_some_and(|openers| openers.alphabet.boundary_from(bytes, start) > start)
            {
                start += 1;
            }
            if start >= end {
                self.meter.save(start - at);
                at = start;
                continue;
            }

            let (byte_cost, try_cost) = costs(&seek.sweep);
            let (next, cost) = match try_at(&seek.matcher, bytes, start, wish) {
                Try::Match(end) => {
                    self.meter.save((end - at).saturating_mul(byte_cost) + 2 * try_cost);
                    return Outcome::Found(start..end);
                }
                Try::Died(died) => {
                    let read_again = died.min(self.walked).saturating_sub(start);
                    self.walked = self.walked.max(died);
                    let is_stride = matches!(seek.tries, Tries::Strides(_));
                    (if is_stride { died.max(start + 1) } else { start + 1 }, read_again)
                }
                Try::Failed(steps) => (start + 1, STEP_COST * steps),
                Try::Undecided(steps) => {
                    self.sweep_until = start + self.meter.spend(STEP_COST * steps).unwrap_or(1);
                    return Outcome::NotBefore(start);
                }
            };
            self.meter.save((next - at).saturating_mul(byte_cost));
            if let Some(stretch) = self.meter.spend(try_cost + cost) {
                self.sweep_until = start + stretch;
                return Outcome::NotBefore(start);
            }
            (at, mesh) = (next, Mesh::Both);
        }
        Outcome::Nothing
    }

    /// Finds the leftmost match from `at` on in linear time, or rests.
    #[inline(never)]
    fn sweep(
        &mut self,
        seek: &Seek,
        bytes: &[u8],
        at: usize,
        rest: Rest,
        wish: &mut Wish<'_>,
    ) -> Outcome {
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
                match last_end(machine, bytes, at, rest, wish.goal) {
                    Outcome::Found(Range { end, .. }) if wish.goal != Goal::Any => {
                        (start_of(reverse, end), Some(end))
                    }
                    outcome => return outcome,
                }
            }
            Sweep::Nfa(nfa) => {
                let outcome = match nfa {
                    Nfa::Words(words) => words.find(bytes, at, rest, wish.goal),
                    Nfa::Threads(threads) => {
                        threads.find(bytes, at, rest, wish.goal, &mut self.marks)
                    }
                };
                let Outcome::Found(span) = outcome else { return outcome };
                (span.start, Some(span.end))
            }
        };
        let end = end.filter(|_| wish.tags.is_empty());
        let end =
            end.or_else(|| match_at(&seek.matcher, bytes, start, wish, Some(&mut self.marks)));
        Outcome::Found(start..end.expect("a match has an end"))
    }
}

/// Runs a machine to its last report, or to its first if any will do. The start is not known.
fn last_end(machine: &Machine, bytes: &[u8], at: usize, rest: Rest, goal: Goal) -> Outcome {
    let hits = &mut [Hit::default(); 8][..if goal == Goal::Any { 1 } else { 8 }];
    let (mut cursor, mut last) = machine.start(bytes, at);
    while let Some(from) = &mut cursor
        && (goal != Goal::Any || last.is_none())
    {
        let (count, stop) = machine.scan(Input::whole(bytes), from, rest, hits);
        last = hits[..count].last().copied().or(last);
        match stop {
            Stop::Idle(at) if last.is_none() => return Outcome::NotBefore(at),
            Stop::Paused if count > 0 => {}
            _ => break,
        }
    }
    last.map_or(Outcome::Nothing, |hit| Outcome::Found(at..hit.at))
}

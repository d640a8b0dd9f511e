//! The search for every end position.
//!
//! While no match is under way, the filter skips to where one could start. From there bit
//! streams, the OFA or the NFA run until no match is under way again.

use core::ops::ControlFlow::{self, Break, Continue};

use super::alphabet::Alphabet;
use super::machine::{Cursor, Machine, Stop};
use super::meter::Meter;
use super::{Hit, Input, LONGEST_WINDOW, NEVER};
use crate::nfa::{Live, Nfa};
use crate::vector::bits::{Bits, BitsCursor};
use crate::vector::filter::{Candidates, Filter};
use crate::vector::level::VectorLevel;

/// A pattern's means of finding ends. It has a machine, or else an NFA.
#[derive(Debug)]
pub struct Ends {
    pub alphabet: &'static Alphabet,
    pub machine: Option<Machine>,
    pub filter: Option<Filter>,
    pub bits: Option<Bits>,
    pub nfa: Option<Nfa>,
}

impl Ends {
    pub(crate) fn nfa(&self) -> &Nfa {
        self.nfa.as_ref().expect("a pattern that lacks a machine has an NFA")
    }

    /// The first end of a match that starts at or after `at`.
    #[inline]
    pub(crate) fn first(&self, bytes: &[u8], mut at: usize) -> Option<usize> {
        let Some(machine) = self.machine.as_ref().filter(|_| bytes.len() - at < SHORT_INPUT) else {
            return self.first_in_long_input(bytes, at);
        };
        // Short input asks the filter once, and only if that is likely to be the end of it.
        if let Some(filter) = self.filter.as_ref().filter(|filter| filter.is_sparse) {
            let candidate = filter.first(bytes, at)?;
            at = filter.earliest_start(bytes, at, candidate);
        }
        let (cursor, empty) = machine.start(self.alphabet, bytes, at);
        let mut hits = [empty.unwrap_or_default()];
        if empty.is_none() {
            (machine.run)(&mut machine.scan(Input::whole(bytes), cursor?, NEVER, &mut hits));
        }
        (hits[0].bits != 0).then_some(hits[0].at)
    }

    fn first_in_long_input(&self, bytes: &[u8], at: usize) -> Option<usize> {
        let mut hits = [Hit::default()];
        (Scanner::new(at).fill(self, Input::whole(bytes), &mut hits) > 0).then(|| hits[0].pop())
    }

    pub(crate) const fn fits_in_memory(&self) -> bool {
        match (&self.machine, &self.nfa) {
            (None, Some(nfa)) => Live::can_hold(nfa),
            _ => true,
        }
    }
}

/// What it costs to leave the filter and come back, in bytes of the machine.
const RESTART_COST: usize = 16;
/// How many times faster bit streams are than the machine, and the NFA slower.
const SPEED_RATIO: usize = 16;
/// Input shorter than this does not repay the set-up of bit streams.
const SHORT_INPUT: usize = 192;

#[derive(Clone, Copy, Debug)]
enum Phase {
    /// No match is under way at this position.
    Idle(usize),
    Machine(Cursor),
    Bits(BitsCursor),
    Nfa(usize),
    Done,
}

/// The state of a search for ends, apart from its input.
#[derive(Clone, Debug)]
pub(crate) struct Scanner {
    phase: Phase,
    /// The position from which the search may go back to the filter.
    rest: usize,
    candidates: Candidates,
    meter: Meter,
    live: Option<Live>,
}

impl Scanner {
    #[inline]
    pub fn new(at: usize) -> Self {
        Self {
            phase: Phase::Idle(at),
            rest: NEVER,
            candidates: Candidates::NONE,
            meter: Meter::default(),
            live: None,
        }
    }

    /// Ends the search.
    pub fn finish(&mut self) {
        self.phase = Phase::Done;
    }

    /// The NFA's state after its last hit.
    pub fn live(&self) -> Option<&Live> {
        self.live.as_ref()
    }

    /// Finds the next hits, and gives their number. 0 means that the input has no more.
    ///
    /// With bit streams, fewer than `BATCH` places for hits are only good for the first hit.
    pub fn fill(&mut self, ends: &Ends, input: Input<'_>, hits: &mut [Hit]) -> usize {
        loop {
            let (count, stop) = match self.phase {
                Phase::Done => return 0,
                Phase::Idle(at) => {
                    let Break(hit) = self.leave_idle(ends, input, at) else { continue };
                    hits[0] = hit.unwrap_or_default();
                    return usize::from(hit.is_some());
                }
                Phase::Machine(cursor) => {
                    let Some(machine) = &ends.machine else { return 0 };
                    let mut scan = machine.scan(input, cursor, self.rest, hits);
                    let stop = (machine.run)(&mut scan);
                    self.phase = Phase::Machine(scan.cursor);
                    (scan.count, stop)
                }
                Phase::Bits(ref mut cursor) => {
                    let Some(bits) = &ends.bits else { return 0 };
                    bits.run(input, cursor, self.rest, hits)
                }
                Phase::Nfa(ref mut at) => {
                    let live = self.live.get_or_insert_with(|| Live::new(ends.nfa()));
                    ends.nfa().scan(input, at, live, self.rest, hits)
                }
            };
            match stop {
                Stop::Paused => return count,
                Stop::Idle(at) => self.phase = Phase::Idle(at),
                Stop::Dead => self.phase = Phase::Done,
            }
            if count > 0 {
                return count;
            }
        }
    }

    /// Moves on to where a match could start. It breaks with the empty match there, or with none
    /// if the input has no more.
    #[inline]
    fn leave_idle(&mut self, ends: &Ends, input: Input<'_>, at: usize) -> ControlFlow<Option<Hit>> {
        let has_vectors = || VectorLevel::current() != VectorLevel::Scalar;
        let is_long = !input.is_last || input.limit - at >= SHORT_INPUT;
        let uses_bits = ends.bits.is_some() && is_long && has_vectors();
        let mut from = at;
        self.rest = NEVER;
        if let Some(filter) = &ends.filter
            && (ends.machine.is_none() || has_vectors())
        {
            let found = self.candidates.next(filter, input.bytes, at);
            if found.is_none() && input.is_last {
                self.phase = Phase::Done;
                return Break(None);
            }
            // In a stream, the filter cannot yet rule out what reaches into the next chunk.
            let candidate = found.unwrap_or_else(|| filter.untested(input.bytes).max(at));
            from = filter.earliest_start(input.bytes, at, candidate).min(input.limit);
            self.meter.save(if uses_bits { (from - at) / SPEED_RATIO } else { from - at });
            if found.is_none() && input.bytes.len() - from <= LONGEST_WINDOW {
                self.phase = Phase::Idle(from);
                return Break(None);
            }
            self.rest = candidate
                + match (found, &ends.machine) {
                    (None, _) => filter.span,
                    (_, None) if !uses_bits => 1 + ends.nfa().len() / SPEED_RATIO,
                    _ => self.meter.spend(RESTART_COST).unwrap_or(1),
                };
        }

        let mut hit = None;
        self.phase = match &ends.machine {
            _ if uses_bits => Phase::Bits(BitsCursor::new(from)),
            None => Phase::Nfa(from),
            Some(machine) => {
                let cursor;
                (cursor, hit) = machine.start(ends.alphabet, input.bytes, from);
                cursor.map_or(Phase::Done, Phase::Machine)
            }
        };
        if hit.is_some() { Break(hit) } else { Continue(()) }
    }

    /// Prepares for input that lacks the first `dropped` bytes of the last one, and may be longer.
    pub fn shift(&mut self, dropped: usize) {
        match &mut self.phase {
            Phase::Idle(at) | Phase::Nfa(at) | Phase::Machine(Cursor { last: at, .. }) => {
                *at -= dropped;
            }
            Phase::Bits(cursor) => cursor.shift(dropped),
            Phase::Done => {}
        }
        if self.rest != NEVER {
            self.rest = self.rest.saturating_sub(dropped);
        }
        self.candidates.forget();
    }
}

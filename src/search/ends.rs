//! The scan for end positions.
//!
//! While no match is under way, the sieve skips to where one could start. From there bit streams,
//! the OFA or the NFA run until no match is under way again.

use core::ops::ControlFlow::{self, Break, Continue};
use core::ops::Range;

use ofa_format::table::LONGEST_WINDOW;

use super::meter::{Meter, Pace};
use super::parts::{Ends, Nfa, Reader, size};
use crate::base::scan::{Hit, Input, Live, Rest, Stop};
use crate::base::simd::has_vectors;
use crate::engine::bits::BitsCursor;
use crate::engine::machine::Cursor;
use crate::engine::sieve::{Mesh, Sieve, Sifter};
use crate::engine::threads::Marks;

/// What it costs to leave the sieve and come back.
const RESTART_COST: usize = 16 * Pace::MACHINE.0;
/// A scan that ends so soon after its candidate costs no more than asking the second filter does.
const CHEAP_SCAN: usize = 96;
/// Input shorter than this does not repay the set-up of bit streams.
const SHORT_INPUT: usize = 192;

/// The first end of a match that starts at or after `at`.
#[inline]
pub(super) fn first(ends: &Ends, bytes: &[u8], mut at: usize) -> Option<usize> {
    let (Reader::Machine(machine), ..SHORT_INPUT) = (ends.reader, bytes.len() - at) else {
        return first_in_long_input(ends, bytes, at);
    };
    // Short input asks the sieve once, and only if that is likely to be the end of it.
    if let Some(sieve) = ends.sieve.filter(|sieve| sieve.is_sparse) {
        at = sieve.first_start(bytes, at, sieve.first.first_candidate(bytes, at)?)?;
    }
    machine.first_end(bytes, at, Rest::NEVER).ok()
}

#[inline(never)]
fn first_in_long_input(ends: &Ends, bytes: &[u8], at: usize) -> Option<usize> {
    let mut hits = [Hit::default()];
    (Scanner::new(ends, at).fill(ends, Input::whole(bytes), &mut hits) > 0).then(|| hits[0].pop())
}

#[derive(Clone, Copy)]
pub(super) enum Phase {
    /// No match is under way at this position.
    Idle(usize),
    Machine(Cursor),
    Bits(BitsCursor),
    Nfa(usize),
    Done,
}

/// What a search has learnt about where its sieve pays.
#[derive(Clone)]
pub(super) struct Skipper {
    pub sifter: Sifter,
    /// For the next question alone.
    pub mesh: Mesh,
    meter: Meter,
    /// The position from which the scan may go back to the sieve.
    pub rest: Rest,
}

impl Skipper {
    pub const NEW: Self =
        Self { sifter: Sifter::NEW, mesh: Mesh::Thrifty, meter: Meter::NEW, rest: Rest::from(0) };

    /// The next positions at which a match could start.
    #[inline]
    pub fn starts(&mut self, sieve: &Sieve, input: Input<'_>, at: usize) -> Option<Range<usize>> {
        self.sifter.starts(sieve, input, at, core::mem::replace(&mut self.mesh, Mesh::Thrifty))
    }

    /// The first end from `at` on, for a scan that has no NFA.
    pub fn first_end(&mut self, ends: &Ends, bytes: &[u8], at: usize) -> Option<usize> {
        let mut hits = [Hit::default()];
        let count = self.fill(&mut Phase::Idle(at), None, ends, Input::whole(bytes), &mut hits);
        (count > 0).then(|| hits[0].pop())
    }

    fn fill(
        &mut self,
        phase: &mut Phase,
        mut memory: Option<&mut Memory>,
        ends: &Ends,
        input: Input<'_>,
        hits: &mut [Hit],
    ) -> usize {
        loop {
            let (count, stop) = match (&mut *phase, ends.reader, ends.bits, &mut memory) {
                (&mut Phase::Idle(at), ..) => {
                    let Break(hit) = self.leave_idle(phase, ends, input, at) else { continue };
                    hits[0] = hit.unwrap_or_default();
                    return usize::from(hit.is_some());
                }
                (Phase::Machine(cursor), Reader::Machine(machine), ..) => {
                    machine.scan(input, cursor, self.rest, hits)
                }
                (Phase::Bits(cursor), _, Some(bits), _) => {
                    bits.scan(input, cursor, self.rest, hits)
                }
                (Phase::Nfa(at), Reader::Nfa(nfa), _, Some(Memory { live, marks })) => match nfa {
                    Nfa::Words(words) => words.scan(input, at, live, self.rest, hits),
                    Nfa::Threads(threads) => {
                        threads.scan(input, at, (live, marks), self.rest, hits)
                    }
                },
                _ => return 0,
            };
            match stop {
                Stop::Paused => return count,
                Stop::Quiet(at) => *phase = Phase::Idle(at),
                Stop::Dead => *phase = Phase::Done,
            }
            if count > 0 {
                return count;
            }
            // That candidate came to nothing, so the next is to pass both filters.
            let is_cheap = matches!(stop, Stop::Quiet(at) if at.saturating_sub(self.rest.position()) < CHEAP_SCAN);
            self.mesh = if is_cheap && matches!(ends.reader, Reader::Machine(_)) {
                Mesh::Thrifty
            } else {
                Mesh::Both
            };
        }
    }

    /// Moves on to where a match could start. It breaks with the empty match there, or with none
    /// if the input has no more.
    #[inline]
    fn leave_idle(
        &mut self,
        phase: &mut Phase,
        ends: &Ends,
        input: Input<'_>,
        at: usize,
    ) -> ControlFlow<Option<Hit>> {
        let is_long = !input.is_last || input.limit - at >= SHORT_INPUT;
        let uses_bits = ends.bits.is_some() && is_long && has_vectors();
        let mut from = at;
        match ends.sieve {
            Some(_) if !self.rest.allows(at) && input.is_last => {}
            Some(sieve) if has_vectors() || matches!(ends.reader, Reader::Nfa(_)) => {
                let pace = if uses_bits { Pace::BITS } else { Pace::of(&ends.reader) };
                let Some(start) = self
                    .skip(sieve, input, at, pace)
                    .map_break(|idle| *phase = idle)
                    .continue_value()
                else {
                    return Break(None);
                };
                from = start;
            }
            _ => self.rest = Rest::NEVER,
        }

        let mut hit = None;
        *phase = match ends.reader {
            _ if uses_bits => Phase::Bits(BitsCursor::new(from)),
            Reader::Nfa(_) => Phase::Nfa(from),
            Reader::Machine(machine) => {
                let cursor;
                (cursor, hit) = machine.start(input.bytes, from);
                cursor.map_or(Phase::Done, Phase::Machine)
            }
        };
        if hit.is_some() { Break(hit) } else { Continue(()) }
    }

    /// Where to read on from, or else the phase to wait in. Sets how far to read at least.
    #[inline]
    pub fn skip(
        &mut self,
        sieve: &Sieve,
        input: Input<'_>,
        at: usize,
        pace: Pace,
    ) -> ControlFlow<Phase, usize> {
        if let Some(starts) = self.starts(sieve, input, at) {
            let from = starts.start.min(input.limit);
            self.meter.save(from - at, pace);
            self.rest = Rest::from(
                starts.end + self.meter.spend(RESTART_COST, pace, usize::MAX).unwrap_or(0),
            );
            return Continue(from);
        } else if input.is_last {
            return Break(Phase::Done);
        }
        // In a stream, the filter cannot yet rule out what reaches into the next chunk.
        let untested = sieve.first.untested(input.bytes).max(at);
        let from = sieve.first.earliest_start(input.bytes, at, untested).min(input.limit);
        self.meter.save(from - at, pace);
        self.rest = Rest::from(untested + sieve.first.span);
        if input.bytes.len() - from <= LONGEST_WINDOW {
            Break(Phase::Idle(from))
        } else {
            Continue(from)
        }
    }
}

/// What an NFA keeps from one call to the next.
#[derive(Clone)]
struct Memory {
    live: Live,
    marks: Marks,
}

impl Memory {
    #[inline]
    fn new(ends: &Ends) -> Option<Self> {
        let Reader::Nfa(nfa) = &ends.reader else { return None };
        Some(Self { live: Live::new(size(nfa).0 + size(nfa).1), marks: Marks::default() })
    }
}

/// The state of `N` scans for ends, apart from their input. Those on an NFA, of which there are at
/// most `M`, come one after another.
#[derive(Clone)]
pub(crate) struct Scanners<const N: usize, const M: usize> {
    scans: [(Phase, Skipper); N],
    memories: [Option<Memory>; M],
}

/// The state of one.
pub(crate) type Scanner = Scanners<1, 1>;

impl Scanner {
    #[inline]
    pub fn new(ends: &Ends, at: usize) -> Self {
        Self { scans: [(Phase::Idle(at), Skipper::NEW)], memories: [Memory::new(ends)] }
    }

    /// Finds the next hits, and gives their number. 0 means that the input has no more.
    ///
    /// With bit streams, fewer than `BATCH` places for hits are only good for the first hit.
    #[inline]
    pub fn fill(&mut self, ends: &Ends, input: Input<'_>, hits: &mut [Hit]) -> usize {
        self.fill_one(0, ends, input, hits)
    }
}

impl<const N: usize, const M: usize> Scanners<N, M> {
    pub fn of<'a>(all: impl Iterator<Item = &'a Ends>, at: usize) -> Self {
        let mut this = Self {
            scans: core::array::from_fn(|_| (Phase::Done, Skipper::NEW)),
            memories: [const { None }; M],
        };
        for (index, ends) in all.enumerate() {
            this.scans[index] = (Phase::Idle(at), Skipper::NEW);
            if let Reader::Nfa(_) = ends.reader {
                this.memories[index % M] = Memory::new(ends);
            }
        }
        this
    }

    /// As [`Scanner::fill`], for one of the scans.
    #[inline]
    pub fn fill_one(
        &mut self,
        index: usize,
        ends: &Ends,
        input: Input<'_>,
        hits: &mut [Hit],
    ) -> usize {
        let (phase, skipper) = &mut self.scans[index];
        skipper.fill(phase, self.memories[index % M].as_mut(), ends, input, hits)
    }

    /// The least member from `from` on of the last hit of a scan on an NFA.
    pub fn next_member(&self, index: usize, nfa: &Nfa, from: usize) -> Option<usize> {
        let states = size(nfa).0;
        Some(self.memories[index % M].as_ref()?.live.next(states + from)? - states)
    }

    /// Whether no more input can bring another hit.
    pub fn is_done(&self) -> bool {
        self.scans.iter().all(|scan| matches!(scan.0, Phase::Done))
    }

    /// Prepares for input that lacks the first `dropped` bytes of the last one, and may be longer.
    pub fn shift(&mut self, dropped: usize) {
        for (phase, skipper) in &mut self.scans {
            match phase {
                Phase::Idle(at) | Phase::Nfa(at) | Phase::Machine(Cursor { last: at, .. }) => {
                    *at -= dropped;
                }
                Phase::Bits(cursor) => cursor.shift(dropped),
                Phase::Done => {}
            }
            skipper.rest = skipper.rest.shifted(dropped);
            skipper.sifter.forget();
        }
    }
}

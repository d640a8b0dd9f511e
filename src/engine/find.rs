//! The search for leftmost-first matches.
//!
//! Walking from each position that the filter leaves, in order, finds the leftmost match with no
//! second pass. Failed walks can overlap, so the meter watches them and switches to a scan: an OFA
//! forwards to the end of the match, and a DFA back to its start.

use core::ops::Range;

use super::machine::{Machine, Stop};
use super::meter::Meter;
use super::program::{Anchor, Program, Seek};
use super::walker::{GAVE_UP, UNSET, Walker};
use super::{BATCH, Hit, Input, NEVER};
use crate::vector::filter::Candidates;

/// What a failed walk costs beside its length, in windows of the machine.
const ATTEMPT_COST: usize = 8;
/// What a byte of the NFA costs.
const NFA_COST: usize = 16;
/// What a scan pays on top for a byte that it has to decode.
const DECODING_COST: usize = 16;

/// How a part of the search ended.
pub(crate) enum Outcome {
    Found(Range<usize>),
    /// No match starts before this position.
    NotBefore(usize),
    Nothing,
}

/// What one search learns about a haystack for the next.
#[derive(Clone, Debug)]
pub(crate) struct Searcher {
    candidates: Candidates,
    meter: Meter,
    /// No walks are attempted before this position.
    scan_until: usize,
    /// How far failed walks have gone. A scan would have had to read so far once too.
    walked: usize,
}

impl Searcher {
    #[inline]
    pub fn new() -> Self {
        Self { candidates: Candidates::NONE, meter: Meter::default(), scan_until: 0, walked: 0 }
    }

    /// As [`find`](Self::find), for a search that has no next. Most of those fail, so it sets up
    /// as little as it can.
    #[inline(always)]
    #[expect(clippy::inline_always)]
    pub fn find_once(
        program: &Program,
        bytes: &[u8],
        at: usize,
        tags: &mut [usize],
    ) -> Option<Range<usize>> {
        if program.anchor == Anchor::Start {
            return anchored(program, bytes, at, tags);
        }
        let mut searcher = Self::new();
        if let Some(filter) = &program.ends.filter {
            searcher.candidates.next(filter, bytes, at)?;
        }
        searcher.find(program, bytes, at, tags)
    }

    /// The first match from `at` on. `tags` gets its groups, unless it is empty. From one call to
    /// the next, the haystack stays the same and `at` does not go back.
    #[inline]
    pub fn find(
        &mut self,
        program: &Program,
        bytes: &[u8],
        at: usize,
        tags: &mut [usize],
    ) -> Option<Range<usize>> {
        if !program.has_room(bytes, at) {
            return None;
        }
        match (program.anchor, &program.reverse) {
            (Anchor::Start, _) => anchored(program, bytes, at, tags),
            (Anchor::End, Some(reverse)) => {
                let start = reverse.start(program.ends.alphabet, bytes, at, bytes.len())?;
                Some(with_groups(program, bytes, start..bytes.len(), tags))
            }
            _ => self.seek(program, bytes, at, tags),
        }
    }

    fn seek(
        &mut self,
        program: &Program,
        bytes: &[u8],
        mut at: usize,
        tags: &mut [usize],
    ) -> Option<Range<usize>> {
        let walker = program.span_walker().filter(|_| program.seek != Seek::Scan);
        loop {
            let outcome = match walker {
                Some(walker) if at >= self.scan_until && program.plain_walker.is_none() => {
                    match self.attempt(program, walker, bytes, at, tags) {
                        Outcome::Found(span) => return Some(span),
                        outcome => outcome,
                    }
                }
                Some(walker) if at >= self.scan_until => {
                    self.attempt(program, walker, bytes, at, &mut [])
                }
                Some(_) => scan(program, bytes, at, self.scan_until),
                None => self.filter_and_scan(program, bytes, at),
            };
            match outcome {
                Outcome::Found(span) => return Some(with_groups(program, bytes, span, tags)),
                Outcome::NotBefore(later) => at = later,
                Outcome::Nothing => return None,
            }
        }
    }

    /// The positions from `at` on at which the next match could start, up to where the filter
    /// has to be asked again.
    #[inline]
    fn next_starts(&mut self, program: &Program, bytes: &[u8], at: usize) -> Option<Range<usize>> {
        let Some(filter) = &program.ends.filter else {
            return program.has_room(bytes, at).then(|| at..bytes.len() + 1 - program.min_len);
        };
        let candidate = self.candidates.next(filter, bytes, at)?;
        Some(filter.earliest_start(bytes, at, candidate)..candidate + 1)
    }

    #[inline]
    fn attempt(
        &mut self,
        program: &Program,
        walker: &Walker,
        bytes: &[u8],
        mut at: usize,
        tags: &mut [usize],
    ) -> Outcome {
        let alphabet = program.ends.alphabet;
        let scanner =
            program.leftmost.as_ref().or(program.fixed_len.and(program.ends.machine.as_ref()));
        let (byte_cost, attempt_cost) = scanner
            .map_or((NFA_COST, ATTEMPT_COST), |machine| (1, ATTEMPT_COST * machine.idle_lookahead));
        while let Some(starts) = self.next_starts(program, bytes, at) {
            self.meter.save((starts.start - at).saturating_mul(byte_cost));
            at = starts.start;
            while at < starts.end {
                let start = at;
                at += 1;
                if !alphabet.is_boundary(bytes, start) {
                    continue;
                }
                let walk = walker.walk(alphabet, bytes, start, tags);
                let stretch = match walk.end {
                    UNSET => {
                        if program.seek == Seek::Strides {
                            at = at.max(walk.at);
                        }
                        let decoding =
                            if alphabet.decodes(bytes, start) { DECODING_COST } else { 0 };
                        self.meter.save((at - start).saturating_mul(byte_cost + decoding));
                        let read_again = walk.at.min(self.walked).saturating_sub(start);
                        self.walked = self.walked.max(walk.at);
                        self.meter.spend(attempt_cost + read_again)
                    }
                    GAVE_UP => Some(1 + walk.at - start),
                    end => {
                        self.meter.save(end - start + 2 * attempt_cost);
                        return Outcome::Found(start..end);
                    }
                };
                if let Some(stretch) = stretch {
                    self.scan_until = start + stretch;
                    return Outcome::NotBefore(start);
                }
            }
        }
        Outcome::Nothing
    }

    /// For a pattern without a walker, or that is to use none.
    fn filter_and_scan(&mut self, program: &Program, bytes: &[u8], at: usize) -> Outcome {
        match self.next_starts(program, bytes, at) {
            Some(starts) if program.ends.filter.is_some() => {
                let set_up = program.ends.nfa.as_ref().map_or(0, |nfa| nfa.len() / NFA_COST);
                scan(program, bytes, starts.start, starts.end + set_up)
            }
            Some(_) => scan(program, bytes, at, NEVER),
            None => Outcome::Nothing,
        }
    }
}

#[inline(always)]
#[expect(clippy::inline_always)]
fn anchored(
    program: &Program,
    bytes: &[u8],
    at: usize,
    tags: &mut [usize],
) -> Option<Range<usize>> {
    if at > 0 || !program.has_room(bytes, 0) {
        return None;
    }
    Some(0..program.match_at(bytes, 0, tags)?)
}

#[inline]
fn with_groups(
    program: &Program,
    bytes: &[u8],
    span: Range<usize>,
    tags: &mut [usize],
) -> Range<usize> {
    if !tags.is_empty() {
        program.match_at(bytes, span.start, tags);
    }
    span
}

/// Finds the first match from `at` on in linear time, or stops when idle at or after `rest`.
#[inline(never)]
fn scan(program: &Program, bytes: &[u8], at: usize, rest: usize) -> Outcome {
    let alphabet = program.ends.alphabet;
    if let (Some(leftmost), Some(reverse)) = (&program.leftmost, &program.reverse) {
        let start = |end| reverse.start(alphabet, bytes, at, end).expect("a match has a start");
        last_end(program, leftmost, bytes, at..rest, &mut [Hit::default(); BATCH / 4], start)
    } else if let (Some(machine), Some(len)) = (&program.ends.machine, program.fixed_len) {
        last_end(program, machine, bytes, at..rest, &mut [Hit::default()], |end| end - len)
    } else {
        program.ends.nfa().find(bytes, at, rest)
    }
}

/// Runs a machine to its last report or, with room for one hit only, to its first.
#[inline]
fn last_end(
    program: &Program,
    machine: &Machine,
    bytes: &[u8],
    stretch: Range<usize>,
    hits: &mut [Hit],
    start_of: impl Fn(usize) -> usize,
) -> Outcome {
    let (alphabet, wants_last) = (program.ends.alphabet, hits.len() > 1);
    let (mut cursor, mut last) = machine.start(alphabet, bytes, stretch.start);
    while let Some(from) = cursor.take()
        && (wants_last || last.is_none())
    {
        let mut scan = machine.scan(Input::whole(bytes), from, stretch.end, hits);
        let stop = (machine.run)(&mut scan);
        let (count, paused_at) = (scan.count, scan.cursor);
        last = hits[..count].last().copied().or(last);
        match stop {
            Stop::Idle(at) if last.is_none() => return Outcome::NotBefore(at),
            Stop::Paused if count > 0 => cursor = Some(paused_at),
            _ => {}
        }
    }
    last.map_or(Outcome::Nothing, |Hit { at: end, .. }| Outcome::Found(start_of(end)..end))
}

/// Successive matches that do not overlap.
#[derive(Clone, Debug)]
pub(crate) struct Spans {
    pub program: &'static Program,
    searcher: Searcher,
    at: usize,
    last_end: usize,
}

impl Spans {
    #[inline]
    pub fn new(program: &'static Program) -> Self {
        Self { program, searcher: Searcher::new(), at: 0, last_end: UNSET }
    }

    #[inline]
    pub fn next(&mut self, bytes: &[u8], tags: &mut [usize]) -> Option<Range<usize>> {
        loop {
            let Some(span) = self.searcher.find(self.program, bytes, self.at, tags) else {
                self.at = UNSET;
                return None;
            };
            // An empty match may not touch the end of the match before it.
            if span.end != self.last_end {
                (self.at, self.last_end) = (span.end, span.end);
                return Some(span);
            }
            self.at += 1;
        }
    }
}

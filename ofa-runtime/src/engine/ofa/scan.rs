//! Runs an OFA, whatever its body, so that it can stop and go on.
//!
//! The body gets a [`Scan`], which says where to go on and where to stop, and which collects the hits.

use core::panic::RefUnwindSafe;

use ofa_common::table::Timing;

use crate::base::alphabet::Alphabet;
use crate::base::anchored::Goal;
use crate::base::packed::Packed;
use crate::base::scan::{
    BATCH, Cursor, EndScanner, Hit, Input, MOST_BYTES_AFTER_HIT, OfaCursor, Outcome, Rest, Stop,
    Threads,
};
use crate::base::{utf8, work};

/// The words that each start has in [`Ofa::starts`].
const START_WORDS: usize = 3;
/// How many hits a search for the last end takes at a time.
const FEW_HITS: usize = 8;

/// An OFA that knows ends only. Minimization may have made it forget an optional prefix, so nothing that it
/// reports says where a match starts.
pub struct Ofa {
    pub alphabet: &'static Alphabet,
    /// The starts: one for all positions, or one for each symbol before the position. Each has three words:
    /// the state, its lookahead (0 if it is dead), and the report of an empty match (0 if there is none).
    pub starts: Packed,
    pub timing: Timing,
    /// The longest lookahead of a state in which the OFA is quiet.
    pub idle_lookahead: usize,
    pub body: &'static dyn OfaBody,
}

/// An OFA in which minimization has merged no idle state with a busy one. So where it is quiet, no
/// match is under way.
pub struct ExactOfa(pub &'static Ofa);

/// The states of an OFA: generated code, or a table.
pub trait OfaBody: Sync + RefUnwindSafe {
    /// Runs from [`Scan::resume`] until the scan has to stop, and leaves its place in `scan`.
    fn scan(&self, scan: &mut Scan<'_>) -> Stop;
}

/// One call of an OFA's body.
///
/// The fields `state` and `last` lie apart. Side by side they would be read by one load, which has to wait
/// for both stores.
#[repr(C)]
pub struct Scan<'a> {
    state: usize,
    pub(super) ofa: &'a Ofa,
    bytes: &'a [u8],
    /// The index of the last byte of the state's window.
    last: usize,
    /// The machine pauses before a window that ends here or later.
    pub stop: usize,
    /// In an idle state, the machine stops before a window that ends here or later. It is at most `stop`.
    pub idle_stop: usize,
    pub(super) hits: &'a mut [Hit],
    /// How many hits have been reported.
    pub(super) count: usize,
}

/// How a scan begins.
struct Start {
    /// The root of the first trie, unless the start state is dead.
    cursor: Option<OfaCursor>,
    /// The empty match at the start, if there is one.
    empty_match: Option<Hit>,
}

/// The index of several symbols in a table that has a cell for every sequence of them.
#[inline]
#[must_use]
pub fn cell<const N: usize>(symbols: [usize; N], columns: usize) -> usize {
    symbols.iter().rev().fold(0, |cell, symbol| cell * columns + symbol)
}

impl<'a> Scan<'a> {
    /// The input, the state to go on in, and the last index of its window.
    #[inline]
    #[must_use]
    pub fn resume(&self) -> (&'a [u8], usize, usize) {
        (self.bytes, self.state, self.last)
    }

    /// Adds a hit. `report` becomes the `bits` of the [`Hit`].
    #[inline]
    pub fn report(&mut self, end: usize, report: u64) {
        if let Some(hit) = self.hits.get_mut(self.count) {
            *hit = Hit { at: end, bits: report };
        }
        self.count += 1;
        if self.count == 1 || self.count == self.hits.len() {
            self.lower_stops(end);
        }
    }

    /// Reports the windows whose last index is `first + i`, for each bit `i` of `lasts`. The scan must have
    /// no hits yet. It pauses afterwards if it now has any.
    pub(super) fn report_all(&mut self, first: usize, lasts: &mut [u64; BATCH]) {
        let Self { ofa, bytes, .. } = *self;
        // A prompt match ends one byte after its last index, or else at the end of the character there.
        let mut shift = usize::from(ofa.timing == Timing::Prompt);
        if shift == 1 && ofa.alphabet.chars.is_some() {
            // Each bit is moved to that end, from the top down so that none is moved twice.
            for word in (0..BATCH).rev() {
                let mut hit =
                    Hit { at: first + 64 * word, bits: core::mem::take(&mut lasts[word]) };
                while hit.bits != 0 {
                    let end = ofa.end(bytes, hit.pop()) - first;
                    lasts[end / 64] |= 1 << (end % 64);
                }
            }
            shift = 0;
        }
        for (at, &bits) in (first + shift..).step_by(64).zip(&*lasts) {
            if let Some(hit) = self.hits.get_mut(self.count) {
                *hit = Hit { at, bits };
                self.count += usize::from(bits != 0);
            }
        }
        if self.count > 0 {
            self.stop = 0;
        }
    }

    /// Makes the scan stop at once if the batch is full, and otherwise soon after its first hit, at `end`.
    #[cold]
    fn lower_stops(&mut self, end: usize) {
        let stop = if self.count == self.hits.len() { 0 } else { end + MOST_BYTES_AFTER_HIT };
        self.stop = self.stop.min(stop);
        self.idle_stop = self.idle_stop.min(stop);
    }

    /// Stops before the window that ends at `last`.
    #[inline]
    pub fn pause(&mut self, state: usize, last: usize) -> Stop {
        self.state = state;
        self.last = last;
        Stop::Paused
    }

    /// Stops in an idle state. The scan is quiet at the start of the window, unless it had to pause anyway.
    #[inline]
    pub fn rest(&mut self, state: usize, last: usize, lookahead: usize) -> Stop {
        self.state = state;
        self.last = last;
        if last < self.stop { Stop::Quiet(last + 1 - lookahead) } else { Stop::Paused }
    }

    /// Stops in the dead state.
    #[inline]
    pub fn die(&mut self, last: usize) -> Stop {
        self.last = last;
        Stop::Dead
    }
}

impl ExactOfa {
    /// Runs to the last report, or to the first if any match will do. The span that it gives starts at
    /// `at`, since the OFA knows no starts. If it finds a match, the second result is how far it has read.
    #[inline]
    pub(crate) fn find_end(
        &self,
        bytes: &[u8],
        at: usize,
        rest: Rest,
        goal: Goal,
    ) -> (Outcome, usize) {
        let hits = &mut [Hit::default(); FEW_HITS][..if goal == Goal::Any { 1 } else { FEW_HITS }];
        let Start { mut cursor, empty_match: mut last } = self.0.start(bytes, at);
        while let Some(from) = &mut cursor
            && (goal != Goal::Any || last.is_none())
        {
            let (count, stop) = self.0.resume(&Input::whole(bytes), from, rest, hits);
            last = hits[..count].last().copied().or(last);
            match stop {
                Stop::Quiet(at) if last.is_none() => return (Outcome::Idle(at), at),
                Stop::Paused if count > 0 => {}
                _ => break,
            }
        }
        let outcome = last.map_or(Outcome::Nothing, |hit| Outcome::Found(at..hit.at));
        let read = cursor.map_or(at, |cursor| cursor.last);
        (outcome, read)
    }
}

impl EndScanner for Ofa {
    fn scan(
        &self,
        input: &Input<'_>,
        cursor: &mut Cursor,
        _: &mut Option<Threads>,
        rest: Rest,
        hits: &mut [Hit],
    ) -> (usize, Stop) {
        if let Cursor::Fresh(at) = *cursor {
            let Start { cursor: root, empty_match } = self.start(input.bytes, at);
            if let Some(root) = root {
                *cursor = Cursor::Ofa(root);
            }
            if let Some(empty) = empty_match {
                hits[0] = empty;
                return (1, if root.is_some() { Stop::Paused } else { Stop::Dead });
            }
        }
        let Cursor::Ofa(cursor) = cursor else { return (0, Stop::Dead) };
        self.resume(input, cursor, rest, hits)
    }
}

impl Ofa {
    /// Where the match ends that a window with this last index reports.
    #[inline]
    pub(super) fn end(&self, bytes: &[u8], last: usize) -> usize {
        match self.timing {
            Timing::Delayed => last,
            Timing::Prompt if self.alphabet.chars.is_some() => utf8::char_end(bytes, last),
            Timing::Prompt => last + 1,
        }
    }

    /// How a scan from `at` begins.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn start(&self, bytes: &[u8], at: usize) -> Start {
        let at = self.alphabet.boundary_from(bytes, at);
        let first_word = if self.starts.len() == START_WORDS {
            0
        } else {
            START_WORDS * self.alphabet.before(bytes, at)
        };
        let start = self.starts.slice(first_word, START_WORDS);
        let lookahead = start.get(1);
        let ahead = lookahead.checked_sub(1);
        let cursor = ahead.map(|ahead| OfaCursor { state: start.get(0), last: at + ahead });
        let report = start.get(2);
        Start { cursor, empty_match: (report != 0).then_some(Hit { at, bits: report as u64 }) }
    }

    /// Runs the body from `cursor`, and moves that on. Gives the number of hits, and why the body stopped.
    #[inline]
    fn resume(
        &self,
        input: &Input<'_>,
        cursor: &mut OfaCursor,
        rest: Rest,
        hits: &mut [Hit],
    ) -> (usize, Stop) {
        // A delayed OFA reads the end of the haystack as one more symbol.
        let stop = input.limit + usize::from(input.is_last && self.timing == Timing::Delayed);
        let idle_stop = stop.min(rest.position().saturating_add(self.idle_lookahead - 1));
        let mut scan = Scan {
            ofa: self,
            bytes: input.bytes,
            state: cursor.state,
            last: cursor.last,
            stop,
            idle_stop,
            hits,
            count: 0,
        };
        let stop = self.body.scan(&mut scan);
        // Windows never overlap, so the machine has read no more than it has passed.
        work::touch(1 + scan.last.saturating_sub(cursor.last));
        cursor.state = scan.state;
        cursor.last = scan.last;
        (scan.count, stop)
    }
}

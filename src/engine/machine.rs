//! Runs an OFA so that it can stop and go on.

use super::alphabet::Alphabet;
use super::{Hit, Input, NEVER, PATIENCE};
use crate::words::Words;

#[derive(Debug)]
pub struct Machine {
    /// State, lookahead (0 if dead) and report, for all starts or by the symbol before the start.
    pub starts: Words,
    pub timing: Timing,
    /// The longest lookahead of a state in which no match is under way.
    pub idle_lookahead: usize,
    pub run: fn(&mut Scan<'_>) -> Stop,
}

/// When a match is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timing {
    /// With its last byte.
    Prompt,
    /// With the byte after it, or the end of input.
    Delayed,
}

/// Where a machine stands: at the root of a trie.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor {
    state: usize,
    /// The index of the last byte of the state's window.
    pub last: usize,
}

/// Why a machine stopped.
#[derive(Clone, Copy, Debug)]
pub enum Stop {
    /// It needs more input, or has hits to hand over.
    Paused,
    /// No match is under way at this position.
    Idle(usize),
    /// No further match is possible.
    Dead,
}

/// One stretch of a machine's work.
#[derive(Debug)]
pub struct Scan<'a> {
    bytes: &'a [u8],
    pub(crate) cursor: Cursor,
    /// The machine pauses before a window that ends here or later.
    pub stop: usize,
    /// The same, or earlier, for an idle state.
    pub idle_stop: usize,
    hits: &'a mut [Hit],
    pub(crate) count: usize,
}

/// The one way in which generated scans read their input.
#[inline]
#[must_use]
pub fn byte_at(bytes: &[u8], index: usize) -> Option<u8> {
    if index < bytes.len() { Some(bytes[index]) } else { None }
}

/// The index of several symbols in a table that has a cell for every sequence of them.
#[inline]
#[must_use]
pub fn cell<const N: usize>(symbols: [usize; N], columns: usize) -> usize {
    symbols.iter().rev().fold(0, |cell, symbol| cell * columns + symbol)
}

impl<'a> Scan<'a> {
    #[inline]
    #[must_use]
    pub fn resume(&self) -> (&'a [u8], usize, usize) {
        (self.bytes, self.cursor.state, self.cursor.last)
    }

    #[inline]
    pub fn report(&mut self, end: usize, report: u64) {
        if let Some(hit) = self.hits.get_mut(self.count) {
            *hit = Hit { at: end, bits: report };
        }
        self.count += 1;
        if self.count == 1 || self.count == self.hits.len() {
            let stop = if self.count == self.hits.len() { 0 } else { end + PATIENCE };
            self.stop = self.stop.min(stop);
            self.idle_stop = self.idle_stop.min(stop);
        }
    }

    #[inline]
    pub fn pause(&mut self, state: usize, last: usize) -> Stop {
        self.cursor = Cursor { state, last };
        Stop::Paused
    }

    #[inline]
    pub fn rest(&mut self, state: usize, last: usize, lookahead: usize) -> Stop {
        if last < self.stop { Stop::Idle(last + 1 - lookahead) } else { self.pause(state, last) }
    }
}

impl Machine {
    /// The cursor for a scan from `at`, unless no match is possible, and an empty match there.
    #[inline]
    pub(crate) fn start(
        &self,
        alphabet: &Alphabet,
        bytes: &[u8],
        mut at: usize,
    ) -> (Option<Cursor>, Option<Hit>) {
        while !alphabet.is_boundary(bytes, at) {
            at += 1;
        }
        let start = if self.starts.len() == 3 { 0 } else { 3 * alphabet.before(bytes, at) };
        let start = self.starts.slice(start, 3);
        let cursor = start
            .get(1)
            .checked_sub(1)
            .map(|ahead| Cursor { state: start.get(0), last: at + ahead });
        (cursor, (start.get(2) != 0).then(|| Hit { at, bits: start.get(2) as u64 }))
    }

    /// Sets up a scan that may stop once it is idle at or after `rest`.
    #[inline]
    pub(crate) fn scan<'a>(
        &self,
        input: Input<'a>,
        cursor: Cursor,
        rest: usize,
        hits: &'a mut [Hit],
    ) -> Scan<'a> {
        let stop = input.limit + usize::from(input.is_last && self.timing == Timing::Delayed);
        let idle_stop = if rest == NEVER { stop } else { stop.min(rest + self.idle_lookahead - 1) };
        Scan { bytes: input.bytes, cursor, stop, idle_stop, hits, count: 0 }
    }
}

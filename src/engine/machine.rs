//! Runs an OFA, as generated code or from a table, so that it can stop and go on.

use super::alphabet::Alphabet;
use super::{Hit, Input, NEVER, PATIENCE};
use crate::utf8;
use crate::words::{Table, Words};

#[derive(Debug)]
pub struct Machine {
    /// State, lookahead (0 if dead) and report, for all starts or by the symbol before the start.
    pub starts: Words,
    pub timing: Timing,
    /// The longest lookahead of a state in which no match is under way.
    pub idle_lookahead: usize,
    pub body: Body,
}

/// When a match is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timing {
    /// With its last byte.
    Prompt,
    /// With the byte after it, or the end of input.
    Delayed,
}

#[derive(Debug)]
pub enum Body {
    Code(fn(&mut Scan<'_>) -> Stop),
    /// A cell is `(offset + 64) << 22 | row`. A special one leads to such a cell, or 0 for dead,
    /// a report and the level. The word before a root's row is its lookahead, plus 256 if it is idle.
    Table(Table),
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

    #[inline]
    pub(crate) fn run(&self, alphabet: &Alphabet, scan: &mut Scan<'_>) -> Stop {
        match self.body {
            Body::Code(code) => code(scan),
            Body::Table(table) => self.run_table(table, alphabet, scan),
        }
    }

    /// The paper's `MatchUsingOFA`. Only a root can be at or past a stop, since a trie reads
    /// backwards from there.
    fn run_table(&self, table: Table, alphabet: &Alphabet, scan: &mut Scan<'_>) -> Stop {
        const ROW_BITS: usize = 22;
        const OFFSET_BIAS: usize = 64;
        const IDLE: usize = 1 << 8;

        let (bytes, mut row, mut index) = scan.resume();
        loop {
            if index >= scan.idle_stop {
                let header = table.cells.get(row - 1);
                if header >= IDLE {
                    return scan.rest(row, index, header - IDLE);
                } else if index >= scan.stop {
                    return scan.pause(row, index);
                }
            }
            let mut cell =
                table.cells.get(row + alphabet.symbol(byte_at(bytes, index), bytes, index));
            if cell >= Table::SPECIAL {
                let extra = table.extras.slice(cell - Table::SPECIAL, 3);
                cell = extra.get(0);
                if extra.get(1) != 0 {
                    let last = index + extra.get(2);
                    let end = match self.timing {
                        Timing::Delayed => last,
                        Timing::Prompt if alphabet.chars.is_some() => utf8::char_end(bytes, last),
                        Timing::Prompt => last + 1,
                    };
                    scan.report(end, extra.get(1) as u64);
                }
                if cell == 0 {
                    return Stop::Dead;
                }
            }
            row = cell & ((1 << ROW_BITS) - 1);
            index = index + (cell >> ROW_BITS) - OFFSET_BIAS;
        }
    }
}

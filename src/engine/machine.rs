//! Runs an OFA, as generated code or from a table, so that it can stop and go on.

use core::hint::select_unpredictable;
use core::panic::RefUnwindSafe;

use ofa_format::table::{IDLE_ROOT, ScanCell, Timing};

use crate::base::alphabet::Alphabet;
use crate::base::scan::{Hit, Input, PATIENCE, Rest, Stop};
use crate::base::walk::{Goal, Outcome};
use crate::base::words::Words;
use crate::base::{utf8, work};

const LONG_STAY: usize = 3;

/// An OFA that knows ends only. It may have forgotten an optional prefix, so nothing that it
/// reports says where a match starts.
pub struct Machine {
    pub alphabet: &'static Alphabet,
    /// State, lookahead (0 if dead) and report, for all starts or by the symbol before the start.
    pub starts: Words,
    pub timing: Timing,
    /// The longest lookahead of a state in which no match is under way.
    pub idle_lookahead: usize,
    pub body: Body,
}

/// An OFA for the leftmost-first match. Its idle states were kept apart in minimization, so where
/// it rests, no match is under way.
pub struct Leftmost(pub Machine);

/// An OFA as generated code.
pub trait ScanCode: Sync + RefUnwindSafe {
    fn scan(&self, scan: &mut Scan<'_>) -> Stop;
}

pub enum Body {
    Code(&'static dyn ScanCode),
    /// The cells and the extras of a table in which every offset is 1.
    Forward(Words, Words),
    /// Those of any other, and how it reads a byte.
    Skipping(Words, Words, fn(&[u8], usize) -> Option<u8>),
}

/// Where a machine stands: at the root of a trie.
#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    state: usize,
    /// The index of the last byte of the state's window.
    pub last: usize,
}

/// One stretch of a machine's work.
pub struct Scan<'a> {
    bytes: &'a [u8],
    cursor: Cursor,
    /// The machine pauses before a window that ends here or later.
    pub stop: usize,
    /// The same, or earlier, for an idle state.
    pub idle_stop: usize,
    hits: &'a mut [Hit],
    count: usize,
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
            self.hurry(end);
        }
    }

    #[cold]
    fn hurry(&mut self, end: usize) {
        let stop = if self.count == self.hits.len() { 0 } else { end + PATIENCE };
        self.stop = self.stop.min(stop);
        self.idle_stop = self.idle_stop.min(stop);
    }

    #[inline]
    pub fn pause(&mut self, state: usize, last: usize) -> Stop {
        self.cursor = Cursor { state, last };
        Stop::Paused
    }

    #[inline]
    pub fn rest(&mut self, state: usize, last: usize, lookahead: usize) -> Stop {
        self.cursor = Cursor { state, last };
        if last < self.stop { Stop::Quiet(last + 1 - lookahead) } else { Stop::Paused }
    }

    #[inline]
    pub fn die(&mut self, last: usize) -> Stop {
        self.cursor.last = last;
        Stop::Dead
    }
}

impl Leftmost {
    /// Runs to the last report, or to the first if any will do. The span starts at `at`.
    pub(crate) fn last_end(&self, bytes: &[u8], at: usize, rest: Rest, goal: Goal) -> Outcome {
        let hits = &mut [Hit::default(); 8][..if goal == Goal::Any { 1 } else { 8 }];
        let (mut cursor, mut last) = self.0.start(bytes, at);
        while let Some(from) = &mut cursor
            && (goal != Goal::Any || last.is_none())
        {
            let (count, stop) = self.0.scan(Input::whole(bytes), from, rest, hits);
            last = hits[..count].last().copied().or(last);
            match stop {
                Stop::Quiet(at) if last.is_none() => return Outcome::NotBefore(at),
                Stop::Paused if count > 0 => {}
                _ => break,
            }
        }
        last.map_or(Outcome::Nothing, |hit| Outcome::Found(at..hit.at))
    }
}

impl Machine {
    /// The first end of a match from `at` on, or else why the scan stopped.
    #[inline]
    pub(crate) fn first_end(&self, bytes: &[u8], at: usize, rest: Rest) -> Result<usize, Stop> {
        let mut hits = [Hit::default()];
        match self.start(bytes, at) {
            (_, Some(empty)) => Ok(empty.at),
            (None, None) => Err(Stop::Dead),
            (Some(mut cursor), None) => {
                match self.scan(Input::whole(bytes), &mut cursor, rest, &mut hits) {
                    (0, stop) => Err(stop),
                    _ => Ok(hits[0].at),
                }
            }
        }
    }

    /// The cursor for a scan from `at`, unless no match is possible, and an empty match there.
    #[inline]
    pub(crate) fn start(&self, bytes: &[u8], at: usize) -> (Option<Cursor>, Option<Hit>) {
        let at = self.alphabet.boundary_from(bytes, at);
        let start = if self.starts.len() == 3 { 0 } else { 3 * self.alphabet.before(bytes, at) };
        let start = self.starts.slice(start, 3);
        let ahead = start.get(1).checked_sub(1);
        let cursor = ahead.map(|ahead| Cursor { state: start.get(0), last: at + ahead });
        (cursor, (start.get(2) != 0).then(|| Hit { at, bits: start.get(2) as u64 }))
    }

    /// Finds the next hits, and gives their number.
    #[inline]
    pub(crate) fn scan(
        &self,
        input: Input<'_>,
        cursor: &mut Cursor,
        rest: Rest,
        hits: &mut [Hit],
    ) -> (usize, Stop) {
        let stop = input.limit + usize::from(input.is_last && self.timing == Timing::Delayed);
        let idle_stop = stop.min(rest.position().saturating_add(self.idle_lookahead - 1));
        let mut scan =
            Scan { bytes: input.bytes, cursor: *cursor, stop, idle_stop, hits, count: 0 };
        let stop = match self.body {
            Body::Code(code) => code.scan(&mut scan),
            Body::Forward(cells, extras) => {
                self.run::<true>(cells, extras, &mut scan, |bytes, at| bytes.get(at).copied())
            }
            Body::Skipping(cells, extras, read) => {
                self.run::<false>(cells, extras, &mut scan, read)
            }
        };
        // Windows never overlap, so the machine has read no more than it has passed.
        work::touch(1 + scan.cursor.last.saturating_sub(cursor.last));
        *cursor = scan.cursor;
        (scan.count, stop)
    }

    /// The paper's `MatchUsingOFA`. Only a root can be at or past a stop, since a trie reads
    /// backwards from there.
    ///
    /// `FORWARD` says that every offset is 1, so that the next read need not wait for the cell.
    #[inline(never)]
    fn run<const FORWARD: bool>(
        &self,
        cells: Words,
        extras: Words,
        scan: &mut Scan<'_>,
        read: impl Fn(&[u8], usize) -> Option<u8>,
    ) -> Stop {
        let (bytes, mut row, mut index) = scan.resume();
        let lookup = |row: usize, index: usize| {
            ScanCell(cells.get(row + self.alphabet.symbol(read(bytes, index), bytes, index)))
        };
        let mut stayed = 0;
        loop {
            if index >= scan.idle_stop {
                if let Some(lookahead) = cells.get(row - 1).checked_sub(IDLE_ROOT) {
                    return scan.rest(row, index, lookahead);
                } else if index >= scan.stop {
                    return scan.pause(row, index);
                }
            }
            let mut cell = lookup(row, index);
            // While the state stays the same, no lookup has to wait for the one before. Counting on
            // that costs a wrong guess when it changes, which only a long run repays.
            stayed = select_unpredictable(cell == ScanCell::new(row, 1), stayed + 1, 0);
            if FORWARD && stayed > LONG_STAY {
                while cell == ScanCell::new(row, 1) && index + 1 < scan.idle_stop {
                    index += 1;
                    cell = lookup(row, index);
                }
                stayed = 0;
            }
            if let Some(extra) = cell.extra() {
                let extra = extras.slice(extra, 3);
                cell = ScanCell(extra.get(0));
                if extra.get(1) != 0 {
                    let last = index + extra.get(2);
                    let end = match self.timing {
                        Timing::Delayed => last,
                        Timing::Prompt if self.alphabet.chars.is_some() => {
                            utf8::char_end(bytes, last)
                        }
                        Timing::Prompt => last + 1,
                    };
                    scan.report(end, extra.get(1) as u64);
                }
                if cell == ScanCell::DEAD {
                    return scan.die(index);
                }
            }
            row = cell.row();
            index = if FORWARD { index + 1 } else { cell.moved(index) };
        }
    }
}

//! An OFA that several cursors step together, each on its own slice of a chunk.
//!
//! One cursor waits for each load, and as code it guesses many branches wrongly. Several keep the CPU
//! busy. Only the first knows its state, so the others begin in that same one, as a guess. A machine
//! soon forgets where it began, and each seam is then repaired: the true cursor runs on beside a replay
//! of the next one, which takes its marks back, until the two *agree*.
//!
//! They agree if they stand at one index in one state, as all that follows is then the same. They also
//! do if both are quiet, and the replay is no further on. From there the next cursor was a fresh scan,
//! so its ends are true, and it began early enough to find all that the true cursor has not. If they
//! never agree, the true cursor has done the whole slice itself.
//!
//! A read that has to wait for an offset takes three times as long as one that does not. So the table
//! has each state with a lookahead of 1. Where matches are long enough for skipping to pay, it has each
//! with its trie too, and the input decides which is used.
//!
//! A set's hit is one end with its report, so a chunk may have more than fit. Only the slices that fit
//! are then kept, and the chunk is made short where a first stretch has shown that ends are close.

use core::array;
use core::ops::Range;

use ofa_format::cost::Cost;
use ofa_format::table::{CursorCell, LONGEST_WINDOW};

use super::scan::{Ofa, OfaBody, Scan};
use crate::base::anchored::byte_at;
use crate::base::lanes::{CURSORS, step_together};
use crate::base::scan::{BATCH, Stop};
use crate::base::translate::UNCHANGED;
use crate::base::utf8::CHAR_BYTES;
use crate::base::words::Words;
use crate::base::work::{self, Strategy};

/// The ends of a chunk of so many bytes fit one batch of hits, even that of its last character.
const CHUNK: usize = 64 * BATCH - CHAR_BYTES;
/// A shorter chunk does not repay its seams.
const SHORTEST_CHUNK: usize = 256;
/// A scan that may rest goes so far alone first, since most soon do.
const ALONE: usize = 64;
/// Where skipping has not paid, it is tried again at each multiple of so many bytes.
const RETRY: usize = 64 << 10;

/// A byte for each position of a chunk, and of the window that reaches back from it.
type Lane = [u8; LONGEST_WINDOW + 64 * BATCH];

pub struct Cursors {
    pub cells: Words,
    /// The rows from this one on all have a lookahead of 1.
    pub forward: usize,
    pub reports: Reporting,
    /// [`scan_cursors`], unless a test counts the reads.
    pub scan: fn(&Cursors, &mut Scan<'_>) -> Stop,
}

/// What the last byte of a cell says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reporting {
    Ends,
    Members,
}

pub fn scan_cursors(cursors: &Cursors, scan: &mut Scan<'_>) -> Stop {
    cursors.scan_with(scan, byte_at)
}

impl OfaBody for Cursors {
    fn scan(&self, scan: &mut Scan<'_>) -> Stop {
        (self.scan)(self, scan)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Cursor {
    row: usize,
    index: usize,
}

impl Cursors {
    #[inline]
    pub fn scan_with<R>(&self, scan: &mut Scan<'_>, read: R) -> Stop
    where
        R: Fn(&[u8], usize) -> Option<u8> + Copy,
    {
        let (bytes, row, first) = scan.resume();
        let (cells, forward, reports) = (self.cells.all(), self.forward, self.reports);
        let machine = Machine { cells, forward, reports, ofa: scan.ofa, bytes, read };
        let mut cursor = Cursor { row, index: first };
        loop {
            let header = machine.header(cursor);
            if header.is_idle() && cursor.index >= scan.idle_stop {
                return scan.rest(cursor.row, cursor.index, header.lookahead());
            } else if cursor.index >= scan.stop {
                return scan.pause(cursor.row, cursor.index);
            }
            // If only the first end is wanted, little is done ahead of what has been done in vain.
            let is_far =
                scan.hits.len() == BATCH && scan.idle_stop >= cursor.index + SHORTEST_CHUNK;
            let passed = cursor.index.saturating_sub(first);
            let mut wanted = if is_far {
                CHUNK
            } else {
                CHUNK.min(passed.saturating_mul(SHORTEST_CHUNK / ALONE))
            };
            if reports == Reporting::Members {
                // So many bytes would fill the room that is left, at the rate so far.
                let room = if scan.hits.len() == BATCH { BATCH - scan.count } else { 0 };
                wanted = wanted.min(passed.saturating_mul(room) / (1 + scan.count));
            }
            let len = wanted.min(scan.stop.min(bytes.len()).saturating_sub(cursor.index));
            if len < SHORTEST_CHUNK {
                cursor = machine.alone(scan, cursor);
            } else if scan.count == 0 || reports == Reporting::Members {
                cursor = machine.chunk(scan, cursor, len);
            } else {
                return scan.pause(cursor.row, cursor.index);
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Machine<'a, R> {
    cells: &'a [[u8; 4]],
    forward: usize,
    reports: Reporting,
    ofa: &'a Ofa,
    bytes: &'a [u8],
    read: R,
}

/// The last index of a window that reports, and its report.
type Report = (usize, u8);

/// A byte for each last index of a window, from `first` on, which is its report or 0.
struct Reports<'a> {
    first: usize,
    lane: &'a mut Lane,
}

impl Reports<'_> {
    #[inline]
    fn set(&mut self, report: Option<Report>) {
        if let Some((last, report)) = report {
            self.lane[last - self.first] = report;
        }
    }

    /// Calls `found` for the reports of these last indices, of which there are few.
    #[inline]
    fn each(&self, lasts: Range<usize>, mut found: impl FnMut(Report)) {
        let eights = self.lane[lasts.start - self.first..].as_chunks().0;
        for (at, &eight) in lasts.clone().step_by(8).zip(eights) {
            let mut word = u64::from_le_bytes(eight);
            while word != 0
                && let index = word.trailing_zeros() as usize / 8
                && at + index < lasts.end
            {
                found((at + index, eight[index]));
                word &= !(0xFF << (8 * index));
            }
        }
    }

    fn bits(&self) -> [u64; BATCH] {
        let mut words = [0; BATCH];
        for (word, marks) in words.iter_mut().zip(self.lane.as_chunks::<64>().0) {
            let eights = || marks.as_chunks().0.iter().map(|&eight| u64::from_le_bytes(eight));
            if eights().fold(0, |any, eight| any | eight) != 0 {
                let bits = eights().map(|eight| eight.wrapping_mul(0x0102_0408_1020_4080) >> 56);
                *word = bits.rev().fold(0, |word, bits| word << 8 | bits);
            }
        }
        words
    }
}

impl<R: Fn(&[u8], usize) -> Option<u8> + Copy> Machine<'_, R> {
    #[inline]
    fn header(&self, cursor: Cursor) -> CursorCell {
        CursorCell(self.cells[cursor.row - 1])
    }

    /// Takes one edge.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn step(&self, cursor: &mut Cursor) -> Option<Report> {
        let (bytes, Cursor { row, index }) = (self.bytes, *cursor);
        let cell = CursorCell(
            self.cells[row + self.ofa.alphabet.symbol((self.read)(bytes, index), bytes, index)],
        );
        *cursor = Cursor { row: cell.row(), index: cell.moved(index) };
        let last = cell.reported(index)?;
        Some(if self.reports == Reporting::Ends { (last, 1) } else { (index, cell.mark()) })
    }

    /// The same up to the next root. A trie only reads backwards from the last index.
    #[inline]
    fn window(&self, cursor: &mut Cursor) -> Option<Report> {
        let last = cursor.index;
        loop {
            let reported = self.step(cursor);
            if cursor.index > last {
                return reported;
            }
        }
    }

    /// Goes on to a root that is some way off, or at which the scan may have to stop.
    #[inline]
    fn alone(&self, scan: &mut Scan<'_>, cursor: Cursor) -> Cursor {
        if cursor.row >= self.forward {
            self.alone_by::<true>(scan, cursor)
        } else {
            self.alone_by::<false>(scan, cursor)
        }
    }

    /// `FORWARD` says that every offset is 1, so that the next read need not wait for the cell.
    #[inline]
    fn alone_by<const FORWARD: bool>(&self, scan: &mut Scan<'_>, mut cursor: Cursor) -> Cursor {
        let far = cursor.index + ALONE;
        loop {
            let (next, reported) = (cursor.index + 1, self.step(&mut cursor));
            cursor.index = if FORWARD { next } else { cursor.index };
            if let Some((last, report)) = reported {
                scan.report(self.ofa.end(self.bytes, last), report.into());
            }
            if cursor.index >= far.min(scan.stop)
                || (cursor.index >= scan.idle_stop && self.header(cursor).is_idle())
            {
                return cursor;
            }
        }
    }

    /// Reports the windows whose last index is among about the next `len`.
    #[inline(never)]
    fn chunk(&self, scan: &mut Scan<'_>, start: Cursor, len: usize) -> Cursor {
        let marks = &mut Reports { first: start.index, lane: &mut [0; _] };
        // On input that never moves the state, whole windows bring a cursor to the very seam.
        let slice = len / CURSORS - len / CURSORS % self.header(start).lookahead();
        let guess = |k: usize| Cursor { row: start.row, index: start.index + k * slice };
        let mut cursors = array::from_fn(guess);
        let turns = if start.row >= self.forward {
            self.forwards(&mut cursors, slice, marks.lane);
            start.index / RETRY != guess(CURSORS).index / RETRY
        } else {
            let rounds = self.skipping(&mut cursors, slice, marks);
            Cost::CURSOR_READ.times(rounds) > Cost::CURSOR_BYTE.times(slice)
        };
        let mut truth = start;
        for (k, mut next) in cursors.into_iter().enumerate() {
            let stop = guess(k + 1).index;
            while next.index < stop {
                marks.set(self.step(&mut next));
            }
            let before = truth;
            truth = self.repair([before, guess(k), next], stop, marks);
            if self.reports == Reporting::Members {
                let mut count = scan.count;
                marks.each(before.index..stop, |_| count += 1);
                if count > BATCH {
                    return self.fill(scan, before);
                }
                marks.each(before.index..stop, |(last, report)| {
                    scan.report(self.ofa.end(self.bytes, last), report.into());
                });
            }
        }
        if self.reports == Reporting::Members {
            return truth;
        }
        scan.report_all(start.index, &mut marks.bits());
        if turns { self.twin(truth) } else { truth }
    }

    /// Goes on alone until the hits are full, or the scan has to stop.
    #[cold]
    fn fill(&self, scan: &mut Scan<'_>, mut cursor: Cursor) -> Cursor {
        work::run(Strategy::CrowdedSlice);
        while cursor.index < scan.stop {
            cursor = self.alone(scan, cursor);
        }
        cursor
    }

    /// The same state at the same position in the other half of the table, if that has it.
    #[inline]
    fn twin(&self, cursor: Cursor) -> Cursor {
        let header = self.header(cursor);
        let twin @ Cursor { row: 1.., index } = (Cursor { row: header.row(), ..cursor }) else {
            return cursor;
        };
        Cursor { index: index + self.header(twin).lookahead() - header.lookahead(), ..twin }
    }

    /// Steps each cursor over its slice. The lane holds the input, and then the marks.
    #[inline(never)]
    fn forwards(&self, cursors: &mut [Cursor; CURSORS], slice: usize, lane: &mut Lane) {
        work::run(Strategy::Cursors);
        let (len, first, mut symbols) =
            (CURSORS * slice, cursors[0].index, self.ofa.alphabet.symbols);
        if self.ofa.alphabet.is_wide(&self.bytes[first..first + len]) {
            self.ofa.alphabet.translate(self.bytes, first..first + len, lane);
            lane[len..].fill(0);
            symbols = UNCHANGED;
        } else {
            let seen = &self.bytes[first..first + len];
            let copy = &mut lane[..seen.len()];
            (0..seen.len()).for_each(|at| copy[at] = (self.read)(seen, at).unwrap_or(0));
        }
        let (cells, mut rows) = (self.cells, cursors.map(|it| it.row));
        step_together(&mut rows, (lane, slice), |row, byte| {
            let cell = CursorCell(cells[*row + usize::from(symbols[usize::from(byte)])]);
            *row = cell.row();
            cell.mark()
        });
        *cursors = array::from_fn(|k| Cursor { row: rows[k], index: cursors[k].index + slice });
    }

    /// Steps all the cursors until one has passed its slice, and gives the number of rounds.
    #[inline]
    fn skipping(
        &self,
        cursors: &mut [Cursor; CURSORS],
        slice: usize,
        marks: &mut Reports<'_>,
    ) -> usize {
        work::run(Strategy::SkippingCursors);
        let stretch = marks.first.saturating_sub(LONGEST_WINDOW)..marks.first + CURSORS * slice;
        if self.ofa.alphabet.is_wide(&self.bytes[stretch.clone()]) {
            let lane: &mut Lane = &mut [0; _];
            self.ofa.alphabet.translate(self.bytes, stretch.clone(), lane);
            self.rounds(cursors, slice, (stretch.start, lane, UNCHANGED), marks)
        } else {
            self.rounds(cursors, slice, (0, self.bytes, self.ofa.alphabet.symbols), marks)
        }
    }

    /// `seen` stands for the input from `origin` on. Reports are rare where skipping pays.
    #[inline(never)]
    fn rounds(
        &self,
        cursors: &mut [Cursor; CURSORS],
        slice: usize,
        (origin, seen, symbols): (usize, &[u8], &[u8; 256]),
        marks: &mut Reports<'_>,
    ) -> usize {
        let (mut rows, mut indices) =
            (cursors.map(|it| it.row), cursors.map(|it| it.index - origin));
        let (cells, seen, mut rounds) = (self.cells, indices.map(|at| &seen[..at + slice]), 0);
        'all: loop {
            for k in 0..CURSORS {
                let Some(byte) = (self.read)(seen[k], indices[k]) else { break 'all };
                let cell = CursorCell(cells[rows[k] + usize::from(symbols[usize::from(byte)])]);
                marks.set(cell.reported(origin + indices[k]).map(|last| (last, 1)));
                (rows[k], indices[k]) = (cell.row(), cell.moved(indices[k]));
            }
            rounds += 1;
        }
        *cursors = array::from_fn(|k| Cursor { row: rows[k], index: origin + indices[k] });
        rounds
    }

    /// Gives the true cursor at `stop`, where `next` has got to from `replay`.
    fn repair(
        &self,
        [mut truth, mut replay, next]: [Cursor; 3],
        stop: usize,
        marks: &mut Reports<'_>,
    ) -> Cursor {
        let quiet_from = |cursor: Cursor| {
            let header = self.header(cursor);
            header.is_idle().then(|| cursor.index + 1 - header.lookahead())
        };
        // Until the replay has read a whole character, its state may be wrong about the one before.
        let informed = replay.index + CHAR_BYTES;
        loop {
            let quiet = quiet_from(replay).zip(quiet_from(truth));
            if truth == replay || quiet.is_some_and(|(its, ours)| (informed..=ours).contains(&its))
            {
                return if truth.index > next.index { truth } else { next };
            } else if replay.index <= truth.index && replay.index < stop {
                marks.set(self.window(&mut replay).map(|(last, _)| (last, 0)));
            } else if truth.index < stop {
                marks.set(self.window(&mut truth));
            } else {
                work::run(Strategy::OpenSeam);
                return truth;
            }
        }
    }
}

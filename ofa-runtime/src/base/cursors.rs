//! Steps a table with one cursor, or with several together, each on its own slice of a chunk.
//!
//! One cursor waits for each load, and as code it guesses many branches wrongly. Several keep the CPU
//! busy. Only the first knows its state, so the others begin in that same one, as a guess. A machine
//! soon forgets where it began, and each seam is then repaired: the true cursor runs on beside a replay
//! of the next one, which takes its marks back, until the two *agree*.
//!
//! They agree if they stand at one index in one state, as all that follows is then the same. They also
//! do if both are idle, and the replay is no further on. From there the next cursor was a fresh scan,
//! so its ends are true, and it began early enough to find all that the true cursor has not. If they
//! never agree, the true cursor has done the whole slice itself.

use core::array;

use ofa_common::table::{Cell, Header, LONGEST_WINDOW};

use super::alphabet::Alphabet;
use super::table::Table;
use super::translate::{MOST_BYTES, UNCHANGED};
use super::utf8::CHAR_BYTES;
use super::work::{self, Strategy};

/// With more, rows no longer stay in registers.
pub const CURSORS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cursor {
    pub row: usize,
    pub index: usize,
}

/// A table with headers, on one input. For several cursors, its rows have no shift and it cannot die.
#[derive(Clone, Copy)]
pub struct Stepper<'a, R> {
    pub table: Table,
    pub alphabet: &'a Alphabet,
    pub bytes: &'a [u8],
    /// Gives a byte of the input. A test counts the calls.
    pub read: R,
}

/// An edge with a label, and the last index of its window.
#[derive(Clone, Copy)]
pub struct Report {
    pub last: usize,
    pub label: u16,
}

/// A chunk of slices, with a byte for each last index of a window: its mark, or 0.
pub struct Chunk<'a> {
    pub start: Cursor,
    pub slice: usize,
    pub marks: &'a mut [u8],
}

impl Chunk<'_> {
    /// Where a cursor begins, or the one before it ends.
    #[inline]
    pub fn guess(&self, cursor: usize) -> Cursor {
        Cursor { index: self.start.index + cursor * self.slice, ..self.start }
    }

    #[inline]
    fn mark(&mut self, report: Option<Report>) {
        if let Some(Report { last, label }) = report {
            self.marks[last - self.start.index] = label.to_le_bytes()[0];
        }
    }
}

impl<R: Fn(&[u8], usize) -> Option<u8> + Copy> Stepper<'_, R> {
    #[inline]
    pub fn header(&self, cursor: Cursor) -> Header {
        Header(self.table.cell(cursor.row, 0))
    }

    /// Takes one edge. `FORWARD` says that every offset is 1, so that the next read need not wait for the cell.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn step<const FORWARD: bool>(&self, cursor: &mut Cursor) -> Option<Report> {
        let from @ Cursor { row, index } = *cursor;
        let symbol = self.alphabet.symbol((self.read)(self.bytes, index), self.bytes, index);
        let cell = self.table.cell(row, 1 + symbol);
        if FORWARD {
            *cursor = Cursor { row: cell.row(), index: index + 1 };
            (cell.label() != 0).then_some(Report { last: index, label: cell.label() })
        } else {
            *cursor = Cursor { row: cell.row(), index: cell.moved(index) };
            self.report(from, cell)
        }
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn report(&self, from: Cursor, cell: Cell) -> Option<Report> {
        let last = || from.index + self.header(from).level();
        (cell.mark() != 0).then(|| Report { last: last(), label: cell.mark().into() })
    }

    /// Goes on to the next root. A trie only reads backwards from the last index.
    #[inline]
    fn window(&self, cursor: &mut Cursor) -> Option<Report> {
        let last = cursor.index;
        loop {
            let reported = self.step::<false>(cursor);
            if cursor.index > last {
                return reported;
            }
        }
    }

    /// Steps each cursor over its slice, where every offset is 1. The marks first hold the input.
    #[inline(never)]
    pub fn forwards(&self, chunk: &mut Chunk<'_>) -> [Cursor; CURSORS] {
        let Chunk { start, slice, .. } = *chunk;
        let all = start.index..chunk.guess(CURSORS).index;
        let seen = &self.bytes[all.clone()];
        let mut symbols = self.alphabet.symbols;
        if self.alphabet.is_wide(seen) {
            self.alphabet.translate(self.bytes, all, chunk.marks);
            chunk.marks[seen.len()..].fill(0);
            symbols = UNCHANGED;
        } else {
            let copy = &mut chunk.marks[..seen.len()];
            (0..seen.len()).for_each(|at| copy[at] = (self.read)(seen, at).unwrap_or(0));
        }

        let edges = &self.table.cells.all()[1..];
        let mut rest = &mut *chunk.marks;
        let slices: [_; CURSORS] =
            array::from_fn(|_| rest.split_off_mut(..slice).unwrap_or_default());
        // Cut once more, so that LLVM sees that they have one length.
        let mut slices = slices.map(|bytes| &mut bytes[..slice]);
        let mut rows = [start.row; CURSORS];
        for index in 0..slice {
            for (row, bytes) in rows.iter_mut().zip(&mut slices) {
                let cell = Cell(edges[*row + usize::from(symbols[usize::from(bytes[index])])]);
                *row = cell.row();
                bytes[index] = cell.mark();
            }
        }
        array::from_fn(|k| Cursor { row: rows[k], ..chunk.guess(k + 1) })
    }

    /// Steps the cursors through their tries until one has passed its slice. Also gives the number of rounds.
    #[inline]
    pub fn skipping(&self, chunk: &mut Chunk<'_>) -> ([Cursor; CURSORS], usize) {
        let stretch = chunk.start.index.saturating_sub(LONGEST_WINDOW)..chunk.guess(CURSORS).index;
        if self.alphabet.is_wide(&self.bytes[stretch.clone()]) {
            let translated = &mut [0; MOST_BYTES];
            self.alphabet.translate(self.bytes, stretch.clone(), translated);
            self.rounds(chunk, stretch.start, translated, UNCHANGED)
        } else {
            self.rounds(chunk, 0, self.bytes, self.alphabet.symbols)
        }
    }

    /// `seen` stands for the input from `origin` on. Reports are rare where skipping pays.
    #[inline(never)]
    fn rounds(
        &self,
        chunk: &mut Chunk<'_>,
        origin: usize,
        seen: &[u8],
        symbols: &[u8; 256],
    ) -> ([Cursor; CURSORS], usize) {
        let edges = &self.table.cells.all()[1..];
        let mut rows = [chunk.start.row; CURSORS];
        let mut indices: [_; CURSORS] = array::from_fn(|k| chunk.guess(k).index - origin);
        let seen = indices.map(|at| &seen[..at + chunk.slice]);
        let mut rounds = 0;
        'all: loop {
            for k in 0..CURSORS {
                let Some(byte) = (self.read)(seen[k], indices[k]) else { break 'all };
                let cell = Cell(edges[rows[k] + usize::from(symbols[usize::from(byte)])]);
                chunk.mark(self.report(Cursor { row: rows[k], index: origin + indices[k] }, cell));
                rows[k] = cell.row();
                indices[k] = cell.moved(indices[k]);
            }
            rounds += 1;
        }
        (array::from_fn(|k| Cursor { row: rows[k], index: origin + indices[k] }), rounds)
    }

    /// Takes the cursors to the ends of their slices, and makes the marks true. Gives the true cursor at each of those ends.
    #[inline(never)]
    pub fn repair(
        &self,
        chunk: &mut Chunk<'_>,
        mut cursors: [Cursor; CURSORS],
    ) -> [Cursor; CURSORS] {
        let mut truth = chunk.start;
        for (k, cursor) in cursors.iter_mut().enumerate() {
            while cursor.index < chunk.guess(k + 1).index {
                chunk.mark(self.step::<false>(cursor));
            }
            if !self.agree(chunk, k, &mut truth) || truth.index > cursor.index {
                *cursor = truth;
            }
            truth = *cursor;
        }
        cursors
    }

    /// Runs the true cursor into a slice until it agrees with the replay of that, if it ever does.
    fn agree(&self, chunk: &mut Chunk<'_>, slice: usize, truth: &mut Cursor) -> bool {
        let idle_from = |cursor: Cursor| {
            let header = self.header(cursor);
            header.is_idle().then(|| cursor.index + 1 - header.lookahead())
        };
        let mut replay = chunk.guess(slice);
        let stop = chunk.guess(slice + 1).index;
        // Until the replay has read a whole character, its state may be wrong about the one before.
        let informed = replay.index + CHAR_BYTES;
        loop {
            let idle = idle_from(replay).zip(idle_from(*truth));
            if *truth == replay || idle.is_some_and(|(its, ours)| (informed..=ours).contains(&its))
            {
                return true;
            } else if replay.index <= truth.index && replay.index < stop {
                chunk.mark(self.window(&mut replay).map(|report| Report { label: 0, ..report }));
            } else if truth.index < stop {
                chunk.mark(self.window(truth));
            } else {
                work::run(Strategy::OpenSeam);
                return false;
            }
        }
    }
}

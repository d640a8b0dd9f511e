//! Steps an automaton's table with one cursor, or speculatively with several at once.
//!
//! One cursor has to wait for each load before the next, and as generated code it mispredicts many
//! branches. Several independent cursors keep the CPU busy. So a *chunk* of input is cut into *slices*, one
//! for each cursor. Only the first cursor knows its state. The later cursors *speculate*: they begin in
//! that same state, which may be wrong. Each cursor leaves a *mark* wherever the automaton reports
//! something.
//!
//! An automaton soon forgets where it began, so a wrong start mostly spoils only the first few marks of a
//! slice. Each *seam* between two slices is then repaired. The true cursor runs on into the next slice and
//! writes true marks, beside a *replay* of the speculative cursor, which erases the marks that it made.
//! This goes on until the two *converge*, which they do in either of two cases:
//!
//! - They stand at one index in one state. All that follows is then the same for both.
//! - Both are idle, and the replay is no further on. From there the speculative cursor was a fresh scan, so
//!   its ends are true, and it began early enough to find all that the true cursor has not.
//!
//! If they never converge, the true cursor has done the whole slice itself.

use core::array;

use ofa_common::table::{Cell, Header, LONGEST_WINDOW};

use super::alphabet::Alphabet;
use super::table::Table;
use super::translate::{IDENTITY, MOST_BYTES};
use super::utf8::CHAR_BYTES;
use super::work::{self, Strategy};

/// How many cursors run together. With more, their rows no longer stay in registers.
pub const CURSORS: usize = 4;

/// A node of the automaton, as its row in the table, and the index of the byte that it reads next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cursor {
    pub row: usize,
    pub index: usize,
}

/// Steps cursors through a table with headers, on one input. For several cursors, the table's rows must
/// have no shift, and the automaton must not be able to die.
#[derive(Clone, Copy)]
pub struct Stepper<'a, R> {
    pub table: Table,
    pub alphabet: &'a Alphabet,
    pub bytes: &'a [u8],
    /// Gives a byte of the input. A test counts the calls.
    pub read: R,
}

/// The label of an edge that reports something, and the last index of the window that the edge decides.
#[derive(Clone, Copy)]
pub struct Report {
    pub last: usize,
    pub label: u16,
}

/// A stretch of input that is cut into [`CURSORS`] slices of one length.
pub struct Chunk<'a> {
    /// The true cursor at the start of the chunk.
    pub start: Cursor,
    pub slice_len: usize,
    /// A byte for each index from `start` on: the mark of the window that ends there, or 0.
    pub marks: &'a mut [u8],
}

/// The result of [`Stepper::run_skipping`].
pub struct Skipped {
    pub cursors: [Cursor; CURSORS],
    /// How many times every cursor has read a byte.
    pub rounds: usize,
}

impl Chunk<'_> {
    /// The cursor that begins this slice, which is a speculation for all slices but the first. Its index is
    /// also the end of the slice before.
    pub fn slice_start(&self, slice: usize) -> Cursor {
        Cursor { index: self.start.index + slice * self.slice_len, ..self.start }
    }

    fn mark(&mut self, report: Option<Report>) {
        if let Some(Report { last, label }) = report {
            self.marks[last - self.start.index] = label.to_le_bytes()[0];
        }
    }
}

impl<R: Fn(&[u8], usize) -> Option<u8> + Copy> Stepper<'_, R> {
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

    /// What the edge in `cell` reports when it is taken from `from`.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn report(&self, from: Cursor, cell: Cell) -> Option<Report> {
        let last = || from.index + self.header(from).level();
        (cell.mark() != 0).then(|| Report { last: last(), label: cell.mark().into() })
    }

    /// Steps from the root of a trie to the next root. A trie only reads backwards from the last index of
    /// its window, so the first node past that index is a root.
    fn finish_window(&self, cursor: &mut Cursor) -> Option<Report> {
        let last = cursor.index;
        loop {
            let reported = self.step::<false>(cursor);
            if cursor.index > last {
                return reported;
            }
        }
    }

    /// Steps each cursor over its slice, where every offset in the table is 1. Gives the cursors at the
    /// ends of their slices. The marks are speculative until [`Self::repair`] has run.
    #[inline(never)]
    pub fn run_forward(&self, chunk: &mut Chunk<'_>) -> [Cursor; CURSORS] {
        let Chunk { start, slice_len, .. } = *chunk;
        let all = start.index..chunk.slice_start(CURSORS).index;
        // The marks first hold the input. The loop overwrites each byte as it reads it.
        let seen = &self.bytes[all.clone()];
        let mut symbols = self.alphabet.symbols;
        if self.alphabet.needs_translation(seen) {
            self.alphabet.translate(self.bytes, all, chunk.marks);
            chunk.marks[seen.len()..].fill(0);
            symbols = IDENTITY;
        } else {
            let copy = &mut chunk.marks[..seen.len()];
            (0..seen.len()).for_each(|at| copy[at] = (self.read)(seen, at).unwrap_or(0));
        }

        // Each row begins with its header, so its edges lie one cell further on.
        let edges = &self.table.cells.all()[1..];
        let mut rest = &mut *chunk.marks;
        let slices: [_; CURSORS] =
            array::from_fn(|_| rest.split_off_mut(..slice_len).unwrap_or_default());
        // Cut once more, so that LLVM sees that they have one length.
        let mut slices = slices.map(|bytes| &mut bytes[..slice_len]);
        let mut rows = [start.row; CURSORS];
        for index in 0..slice_len {
            for (row, bytes) in rows.iter_mut().zip(&mut slices) {
                let cell = Cell(edges[*row + usize::from(symbols[usize::from(bytes[index])])]);
                *row = cell.row();
                bytes[index] = cell.mark();
            }
        }
        array::from_fn(|k| Cursor { row: rows[k], ..chunk.slice_start(k + 1) })
    }

    /// Steps the cursors through their tries until one of them has passed its slice. The marks are
    /// speculative and incomplete until [`Self::repair`] has run.
    #[inline]
    pub fn run_skipping(&self, chunk: &mut Chunk<'_>) -> Skipped {
        let stretch =
            chunk.start.index.saturating_sub(LONGEST_WINDOW)..chunk.slice_start(CURSORS).index;
        if self.alphabet.needs_translation(&self.bytes[stretch.clone()]) {
            let translated = &mut [0; MOST_BYTES];
            self.alphabet.translate(self.bytes, stretch.clone(), translated);
            self.run_rounds(chunk, stretch.start, translated, IDENTITY)
        } else {
            self.run_rounds(chunk, 0, self.bytes, self.alphabet.symbols)
        }
    }

    /// The loop of [`Self::run_skipping`]. `seen` stands for the input from `origin` on, and `symbols` maps
    /// its bytes. The loop can afford a branch for reports, since those are rare where skipping pays.
    #[inline(never)]
    fn run_rounds(
        &self,
        chunk: &mut Chunk<'_>,
        origin: usize,
        seen: &[u8],
        symbols: &[u8; 256],
    ) -> Skipped {
        // Each row begins with its header, so its edges lie one cell further on.
        let edges = &self.table.cells.all()[1..];
        let mut rows = [chunk.start.row; CURSORS];
        let mut indices: [_; CURSORS] = array::from_fn(|k| chunk.slice_start(k).index - origin);
        let seen = indices.map(|at| &seen[..at + chunk.slice_len]);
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
        let cursors = array::from_fn(|k| Cursor { row: rows[k], index: origin + indices[k] });
        Skipped { cursors, rounds }
    }

    /// Takes the cursors to the ends of their slices, and corrects the marks that speculation got wrong.
    /// Gives the true cursor at the end of each slice.
    #[inline(never)]
    pub fn repair(
        &self,
        chunk: &mut Chunk<'_>,
        mut cursors: [Cursor; CURSORS],
    ) -> [Cursor; CURSORS] {
        let mut true_cursor = chunk.start;
        for (k, cursor) in cursors.iter_mut().enumerate() {
            while cursor.index < chunk.slice_start(k + 1).index {
                chunk.mark(self.step::<false>(cursor));
            }
            // Once they have converged, whichever cursor is further on is the true one.
            if !self.converge(chunk, k, &mut true_cursor) || true_cursor.index > cursor.index {
                *cursor = true_cursor;
            }
            true_cursor = *cursor;
        }
        cursors
    }

    /// Runs the true cursor into a slice, beside a replay of the speculative one. Says whether they
    /// converged before the end of the slice.
    fn converge(&self, chunk: &mut Chunk<'_>, slice: usize, true_cursor: &mut Cursor) -> bool {
        // The start of the window of an idle cursor. No match is under way there.
        let idle_from = |cursor: Cursor| {
            let header = self.header(cursor);
            header.is_idle().then(|| cursor.index + 1 - header.lookahead())
        };
        let mut replay = chunk.slice_start(slice);
        let stop = chunk.slice_start(slice + 1).index;
        // Until the replay has read a whole character, its state may be wrong about the one before.
        let reliable_from = replay.index + CHAR_BYTES;
        let is_idle_in_time = |(replay_at, true_at)| (reliable_from..=true_at).contains(&replay_at);
        loop {
            let both_idle = idle_from(replay).zip(idle_from(*true_cursor));
            if *true_cursor == replay || both_idle.is_some_and(is_idle_in_time) {
                return true;
            } else if replay.index <= true_cursor.index && replay.index < stop {
                // The replay goes first, so that it never erases a true mark.
                let speculated = self.finish_window(&mut replay);
                chunk.mark(speculated.map(|report| Report { label: 0, ..report }));
            } else if true_cursor.index < stop {
                chunk.mark(self.finish_window(true_cursor));
            } else {
                work::run(Strategy::FailedSpeculation);
                return false;
            }
        }
    }
}

//! An OFA that [several cursors](crate::base::cursors) step together.
//!
//! A read that has to wait for an offset takes three times as long as one that does not. So the table
//! has each state with a lookahead of 1. Where matches are long enough for skipping to pay, it has each
//! with its trie too, and the input decides which is used.
//!
//! A set's hit is one end with its report, so a chunk may have more than fit. Only the slices that fit
//! are then kept, and the chunk is made short where a first stretch has shown that ends are close.

use core::ops::Range;

use ofa_common::cost::Cost;
use ofa_common::table::DEAD_ROW;

use super::scan::{OfaBody, Scan};
use crate::base::anchored::byte_at;
use crate::base::cursors::{CURSORS, Chunk, Cursor, Stepper};
use crate::base::equal::Equal;
use crate::base::scan::{BATCH, Stop};
use crate::base::table::Table;
use crate::base::translate::MOST_BYTES;
use crate::base::utf8::CHAR_BYTES;
use crate::base::work::{self, Strategy};

/// The ends of a chunk of so many bytes fit one batch of hits, even that of its last character.
const CHUNK: usize = 64 * BATCH - CHAR_BYTES;
/// A shorter chunk does not repay its seams.
const SHORTEST_CHUNK: usize = 256;
/// A scan that may rest goes so far alone first, since most soon do.
const ALONE: usize = 64;
/// Where skipping has not paid, it is tried again at each multiple of so many bytes.
const RETRY: usize = 64 << 10;

pub struct Cursors {
    pub table: Table,
    /// The rows from this one on all have a lookahead of 1.
    pub forward: usize,
    pub reports: Reporting,
    /// [`scan_cursors`], unless a test counts the reads.
    pub scan: fn(&Cursors, &mut Scan<'_>) -> Stop,
}

/// What the mark of a cell says.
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

impl Cursors {
    #[inline]
    pub fn scan_with<R>(&self, scan: &mut Scan<'_>, read: R) -> Stop
    where
        R: Fn(&[u8], usize) -> Option<u8> + Copy,
    {
        let (stepper, mut cursor) = scan.stepper(self.table, read);
        let first = cursor.index;
        loop {
            if let Some(stop) = scan.stop_at(&stepper, cursor) {
                return stop;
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
            if self.reports == Reporting::Members {
                // So many bytes would fill the room that is left, at the rate so far.
                let room = if scan.hits.len() == BATCH { BATCH - scan.count } else { 0 };
                wanted = wanted.min(passed.saturating_mul(room) / (1 + scan.count));
            }
            let len = wanted.min(scan.stop.min(stepper.bytes.len()).saturating_sub(cursor.index));
            let limit = cursor.index + ALONE;
            cursor = match len {
                ..SHORTEST_CHUNK if cursor.row >= self.forward => {
                    scan.alone::<true, R>(&stepper, cursor, limit)
                }
                ..SHORTEST_CHUNK => scan.alone::<false, R>(&stepper, cursor, limit),
                _ if scan.count == 0 || self.reports == Reporting::Members => {
                    self.chunk(&stepper, scan, cursor, len)
                }
                _ => return scan.pause(cursor.row, cursor.index),
            };
        }
    }

    /// Reports the windows whose last index is among about the next `len`.
    #[inline(never)]
    fn chunk<R>(
        &self,
        stepper: &Stepper<'_, R>,
        scan: &mut Scan<'_>,
        start: Cursor,
        len: usize,
    ) -> Cursor
    where
        R: Fn(&[u8], usize) -> Option<u8> + Copy,
    {
        // On input that never moves the state, whole windows bring a cursor to the very seam.
        let slice = len / CURSORS - len / CURSORS % stepper.header(start).lookahead();
        let chunk = &mut Chunk { start, slice, marks: &mut [0; MOST_BYTES] };
        let (cursors, turns) = if start.row >= self.forward {
            work::run(Strategy::Cursors);
            (stepper.forwards(chunk), start.index / RETRY != chunk.guess(CURSORS).index / RETRY)
        } else {
            work::run(Strategy::SkippingCursors);
            let (cursors, rounds) = stepper.skipping(chunk);
            (cursors, Cost::CURSOR_READ.times(rounds) > Cost::CURSOR_BYTE.times(slice))
        };
        let seams @ [.., end] = stepper.repair(chunk, cursors);
        if self.reports == Reporting::Members {
            let mut cursor = start;
            for seam in seams {
                let lasts = cursor.index..seam.index;
                let mut count = scan.count;
                each_mark(chunk, lasts.clone(), |_, _| count += 1);
                if count > BATCH {
                    work::run(Strategy::CrowdedSlice);
                    while cursor.index < scan.stop {
                        cursor = scan.alone::<true, R>(stepper, cursor, usize::MAX);
                    }
                    break;
                }
                each_mark(chunk, lasts, |last, mark| {
                    scan.report(scan.ofa.end(stepper.bytes, last), mark.into());
                });
                cursor = seam;
            }
            return cursor;
        }
        scan.report_all(start.index, &mut Equal { mask: 1, value: 1 }.bits(chunk.marks));

        // The same state at the same position, in the other half of the table.
        let header = stepper.header(end);
        let twin = Cursor { row: header.0.row(), ..end };
        if !turns || twin.row == DEAD_ROW {
            return end;
        }
        Cursor { index: end.index + stepper.header(twin).lookahead() - header.lookahead(), ..twin }
    }
}

/// Calls `found` with each of these last indices that has a mark, and that mark. There are few.
#[inline]
fn each_mark(chunk: &Chunk<'_>, lasts: Range<usize>, mut found: impl FnMut(usize, u8)) {
    let eights = chunk.marks[lasts.start - chunk.start.index..].as_chunks().0;
    for (at, &eight) in lasts.clone().step_by(8).zip(eights) {
        let mut word = u64::from_le_bytes(eight);
        while word != 0
            && let index = word.trailing_zeros() as usize / 8
            && at + index < lasts.end
        {
            found(at + index, eight[index]);
            word &= !(0xFF << (8 * index));
        }
    }
}

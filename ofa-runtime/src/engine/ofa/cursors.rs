//! An OFA that [several cursors](crate::base::cursors) step together, each on its own slice of a chunk. The
//! later cursors speculate on their state, and the seams between the slices are then repaired.
//!
//! A read that has to wait for an offset takes three times as long as one that does not. So the *forward*
//! half of the table has each state with a lookahead of 1. Where matches are long enough for skipping to
//! pay, a *skipping* half has each state with its trie too. The input decides which half is used.
//!
//! A set's hit is one end with its report, so a chunk may have more hits than fit in a batch. Only the
//! slices that fit are then kept. The chunk is made short where a first stretch has shown that ends are
//! close.

use core::ops::Range;

use ofa_common::cost::Cost;
use ofa_common::table::DEAD_ROW;

use super::scan::{OfaBody, Scan};
use crate::base::anchored::byte_at;
use crate::base::cursors::{CURSORS, Chunk, Cursor, Skipped, Stepper};
use crate::base::equal::Equal;
use crate::base::scan::{BATCH, Stop};
use crate::base::table::Table;
use crate::base::translate::MOST_BYTES;
use crate::base::utf8::CHAR_BYTES;
use crate::base::work::{self, Strategy};

/// The longest chunk. Its ends fit one batch of hits, even the end of its last character.
const CHUNK: usize = 64 * BATCH - CHAR_BYTES;
/// A shorter chunk does not repay the repair of its seams.
const SHORTEST_CHUNK: usize = 256;
/// One cursor goes this far before a chunk is considered again. Most scans that may rest soon do.
const SINGLE_CURSOR_BYTES: usize = 64;
/// Where skipping has not paid, it is tried again at each multiple of this many bytes.
const SKIPPING_RETRY_BYTES: usize = 64 << 10;

/// The body of an OFA that several cursors step.
pub struct Cursors {
    pub table: Table,
    /// The first row of the forward half. The rows from this one on all have a lookahead of 1.
    pub forward: usize,
    pub reports: Reporting,
    /// [`scan_cursors`], unless a test counts the reads.
    pub scan: fn(&Cursors, &mut Scan<'_>) -> Stop,
}

/// What the mark of a cell says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reporting {
    /// A match of a lone pattern ends.
    Ends,
    /// Members of a set match, and the mark is the number of their report.
    Members,
}

/// [`Cursors::scan_with`] for ordinary reads.
pub fn scan_cursors(cursors: &Cursors, scan: &mut Scan<'_>) -> Stop {
    cursors.scan_with(scan, byte_at)
}

impl OfaBody for Cursors {
    fn scan(&self, scan: &mut Scan<'_>) -> Stop {
        (self.scan)(self, scan)
    }
}

impl Cursors {
    /// Scans by chunks where those are long enough, and otherwise with one cursor. `read` gives a byte of
    /// input.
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
            let wanted = self.wanted_chunk_len(scan, cursor, first);
            let len = wanted.min(scan.stop.min(stepper.bytes.len()).saturating_sub(cursor.index));
            let limit = cursor.index + SINGLE_CURSOR_BYTES;
            cursor = match len {
                ..SHORTEST_CHUNK if cursor.row >= self.forward => {
                    scan.run_one_cursor::<true, R>(&stepper, cursor, limit)
                }
                ..SHORTEST_CHUNK => scan.run_one_cursor::<false, R>(&stepper, cursor, limit),
                _ if scan.count == 0 || self.reports == Reporting::Members => {
                    self.run_chunk(&stepper, scan, cursor, len)
                }
                // A chunk of a lone pattern needs the whole batch, so earlier hits are handed over first.
                _ => return scan.pause(cursor.row, cursor.index),
            };
        }
    }

    /// How long the next chunk should be, in a scan that has come from the index `first` to `cursor`.
    fn wanted_chunk_len(&self, scan: &Scan<'_>, cursor: Cursor, first: usize) -> usize {
        const GROWTH: usize = SHORTEST_CHUNK / SINGLE_CURSOR_BYTES;
        let wants_batch = scan.hits.len() == BATCH;
        let goes_far = wants_batch && scan.idle_stop >= cursor.index + SHORTEST_CHUNK;
        let passed = cursor.index.saturating_sub(first);
        // A scan that may stop soon does at most a few times the work ahead that it has done so far.
        let mut wanted = if goes_far { CHUNK } else { CHUNK.min(passed.saturating_mul(GROWTH)) };
        if self.reports == Reporting::Members {
            // A set's chunk is no longer than would fill the batch, at the rate of hits so far.
            let room = if wants_batch { BATCH - scan.count } else { 0 };
            wanted = wanted.min(passed.saturating_mul(room) / (1 + scan.count));
        }
        wanted
    }

    /// Runs the cursors over a chunk of about `len` bytes, and reports the windows whose last index is in
    /// it. Gives the cursor to go on with.
    #[inline(never)]
    fn run_chunk<R>(
        &self,
        stepper: &Stepper<'_, R>,
        scan: &mut Scan<'_>,
        start: Cursor,
        len: usize,
    ) -> Cursor
    where
        R: Fn(&[u8], usize) -> Option<u8> + Copy,
    {
        // A slice is a whole number of windows. On input that never moves the state, a cursor then arrives
        // exactly where the next one began.
        let slice_len = len / CURSORS - len / CURSORS % stepper.header(start).lookahead();
        let chunk = &mut Chunk { start, slice_len, marks: &mut [0; MOST_BYTES] };
        let (cursors, switches_half) = if start.row >= self.forward {
            work::run(Strategy::Cursors);
            let cursors = stepper.run_forward(chunk);
            let chunk_end = chunk.slice_start(CURSORS).index;
            let is_retry_due =
                start.index / SKIPPING_RETRY_BYTES != chunk_end / SKIPPING_RETRY_BYTES;
            (cursors, is_retry_due)
        } else {
            work::run(Strategy::SkippingCursors);
            let Skipped { cursors, rounds } = stepper.run_skipping(chunk);
            let forward_is_cheaper =
                Cost::CURSOR_READ.times(rounds) > Cost::CURSOR_BYTE.times(slice_len);
            (cursors, forward_is_cheaper)
        };
        let seams @ [.., end] = stepper.repair(chunk, cursors);
        if self.reports == Reporting::Members {
            let mut cursor = start;
            for seam in seams {
                let lasts = cursor.index..seam.index;
                let mut count = scan.count;
                each_mark(chunk, lasts.clone(), |_, _| count += 1);
                if count > BATCH {
                    // The hits of this slice do not fit. One cursor redoes it until the scan has to pause.
                    work::run(Strategy::CrowdedSlice);
                    while cursor.index < scan.stop {
                        cursor = scan.run_one_cursor::<true, R>(stepper, cursor, usize::MAX);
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

        // The twin is the same state in the other half of the table. Its window starts at the same position,
        // but has another length.
        let header = stepper.header(end);
        let twin = Cursor { row: header.0.row(), ..end };
        if !switches_half || twin.row == DEAD_ROW {
            return end;
        }
        Cursor { index: end.index + stepper.header(twin).lookahead() - header.lookahead(), ..twin }
    }
}

/// Calls `found` with each index in `lasts` that has a mark, and with that mark. Marks are few, so it tests
/// eight indices at once.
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

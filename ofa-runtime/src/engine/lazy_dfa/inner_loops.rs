//! The inner loops of a pass. They take the cached transitions that need only a look-up, and leave the
//! others, and the edge of the input, to [`Pass::advance`].
//!
//! Each loop tells whether it can take a cell by one masked comparison. The mask has the flags that would
//! stop the loop, and also [`Cell::HAS_ROW`], which must be the only one of them that is set.

use core::hint::select_unpredictable;

use super::cache::Cache;
use super::halt::{OnMatch, Until};
use super::pass::{Pass, Recorder};
use super::transition::{Cell, LoopClass, Transition};
use crate::base::alphabet::Alphabet;
use crate::base::anchored::Slot;
use crate::base::class::run_over;
use crate::base::work::{self, Strategy};

/// A run of so many bytes is likely to go on, and repays vectors.
const LONG_RUN: usize = 20;

impl Until {
    /// The mask for the cells that are left to [`Pass::advance`], where being idle does not stop the pass.
    fn exit_mask(self) -> u32 {
        Cell::HAS_ROW | if self.on_match == OnMatch::Stop { Cell::ACCEPTS } else { 0 }
    }
}

/// What the innermost loop changes.
struct Progress {
    row: usize,
    at: usize,
    floor: usize,
    /// The recorder's count.
    count: usize,
}

impl Progress {
    /// Takes the transitions on single bytes that have no flag of the mask but [`Cell::HAS_ROW`].
    ///
    /// Each look-up waits for the one before, so nothing else may hold this loop up. It finds the column
    /// before it knows the row.
    #[inline]
    fn take_plain(
        &mut self,
        cache: Cache<'_>,
        alphabet: &Alphabet,
        bytes: &[u8],
        mask: u32,
        recorder: &mut impl Recorder,
    ) {
        let Self { mut row, mut at, mut floor, mut count } = *self;
        let symbols = alphabet.symbols;
        let last_lone = alphabet.last_lone_byte();
        while let Some(&byte) = bytes.get(at)
            && byte <= last_lone
            && let column = usize::from(symbols[usize::from(byte)])
            && let Some(cell) = cache.in_column(column, row).map(Cell)
            && cell.0 & mask == Cell::HAS_ROW
        {
            count = recorder.record_in_loop(count, cell, row + column, at);
            row = cell.row();
            at += 1;
            floor = select_unpredictable(cell.has(Cell::IDLE), at, floor);
        }
        *self = Self { row, at, floor, count };
    }
}

impl Pass<'_> {
    /// Takes cached transitions forwards, up to the limit or the first one that needs more than a look-up.
    #[inline(never)]
    pub(super) fn take_cached<R: Recorder>(
        &mut self,
        alphabet: &Alphabet,
        bytes: &[u8],
        until: Until,
        recorder: &mut R,
    ) {
        let limit = until.limit.min(bytes.len());
        // An idle transition on a byte from here on leads to a position where the pass may stop.
        let rest = until.rest.position().saturating_sub(1);
        let Self { cache, mut row, mut at, mut floor, .. } = *self;
        let mut count = recorder.count();
        // The input before `rest` and that after it are two stretches, each with a mask of its own.
        'stretches: while at < limit {
            let (exit_mask, stop) = if at < rest {
                (until.exit_mask(), limit.min(rest))
            } else {
                (until.exit_mask() | Cell::IDLE, limit)
            };
            let plain_mask = exit_mask | Cell::ACCEPTS | Cell::SELF_LOOP;
            let stretch = &bytes[..stop];
            loop {
                let mut progress = Progress { row, at, floor, count };
                progress.take_plain(cache, alphabet, stretch, plain_mask, recorder);
                Progress { row, at, floor, count } = progress;
                if at >= stop {
                    break;
                }
                let (mut symbol, mut beyond) = alphabet.step_inline(bytes, at);
                let cell = Cell(cache.get(row + symbol));
                let run_start = at;
                if cell.0 & exit_mask != Cell::HAS_ROW {
                    break 'stretches;
                }
                if cell.has(Cell::SELF_LOOP) {
                    // Go to the last symbol of the run. The row stays, so no look-up waits for the one before.
                    while beyond < stop
                        && let (next, further) = alphabet.step_inline(bytes, beyond)
                        && cache.get(row + next) == cell.0
                    {
                        at = beyond;
                        symbol = next;
                        beyond = further;
                        if at == run_start + LONG_RUN {
                            at = skip_run(cache, cell, alphabet, stretch, at);
                            (symbol, beyond) = alphabet.step(bytes, at);
                        }
                    }
                }
                if cell.has(Cell::ACCEPTS) {
                    self.end = Slot::at(at);
                    self.accepted = Transition { cell, place: row + symbol };
                }
                count = recorder.record_in_loop(count, cell, row + symbol, at);
                floor = select_unpredictable(cell.has(Cell::IDLE), beyond, floor);
                row = cell.row();
                at = beyond;
            }
        }
        recorder.set_count(count);
        self.row = row;
        self.at = at;
        self.floor = floor;
    }

    /// Takes cached transitions backwards. Such a pass has no traceback and never stops for being idle, so
    /// this keeps no record and no floor.
    #[inline(never)]
    pub(super) fn take_cached_backwards(
        &mut self,
        alphabet: &Alphabet,
        bytes: &[u8],
        until: Until,
    ) {
        let Self { cache, mut row, mut at, mut end, .. } = *self;
        while at > until.limit
            && let (symbol, beyond) = alphabet.step_back(bytes, at)
            && let cell = Cell(cache.get(row + symbol))
            && cell.0 & until.exit_mask() == Cell::HAS_ROW
        {
            end = select_unpredictable(cell.has(Cell::ACCEPTS), Slot::at(at), end);
            row = cell.row();
            at = beyond;
        }
        self.row = row;
        self.at = at;
        self.end = end;
    }
}

/// Passes with vectors the bytes from `at` on that are known to take the self-loop `cell`. Gives the position
/// of the last of them, or `at` if there is none.
#[inline(never)]
fn skip_run(cache: Cache<'_>, cell: Cell, alphabet: &Alphabet, bytes: &[u8], at: usize) -> usize {
    let row_end = cell.row() + alphabet.end + 1;
    let Some(class) = LoopClass::of(cache, row_end, cell) else { return at };
    work::run(Strategy::VectorRun);
    at.max(run_over(bytes, at, &class.bits(cache)).saturating_sub(1))
}

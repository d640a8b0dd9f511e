//! The inner loops of a pass. They take the cached transitions that call for nothing else, and leave
//! the others, and the edge of the input, to [`Pass::advance`].

use core::hint::select_unpredictable;

use super::cache::Cache;
use super::halt::{OnMatch, Until};
use super::pass::{Pass, Witness};
use super::state::{Cell, Run};
use crate::base::alphabet::Alphabet;
use crate::base::anchored::Slot;
use crate::base::class::run_over;
use crate::base::work::{self, Strategy};

/// A run of so many bytes is likely to go on, and repays vectors.
const LONG_RUN: usize = 20;

impl Until {
    /// The flags that a cell has to have just as one does that only leads on.
    #[inline]
    fn halts(self) -> u32 {
        Cell::LEADS | if self.matches == OnMatch::Stop { Cell::ACCEPTS } else { 0 }
    }
}

/// What the innermost loop changes.
struct Place {
    row: usize,
    at: usize,
    floor: usize,
    /// That of the witness.
    count: usize,
}

impl Place {
    /// Takes the transitions on single bytes that have none of the `special` flags but [`Cell::LEADS`].
    ///
    /// Each look-up waits for the one before, so nothing else may hold this loop up. It finds the column
    /// before it knows the row.
    #[inline]
    fn pass_plain(
        &mut self,
        cache: Cache<'_>,
        alphabet: &Alphabet,
        bytes: &[u8],
        special: u32,
        witness: &mut impl Witness,
    ) {
        let Self { mut row, mut at, mut floor, mut count } = *self;
        let (symbols, last_lone) = (alphabet.symbols, alphabet.last_lone_byte());
        while let Some(&byte) = bytes.get(at)
            && byte <= last_lone
            && let column = usize::from(symbols[usize::from(byte)])
            && let Some(cell) = cache.in_column(column, row).map(Cell)
            && cell.0 & special == Cell::LEADS
        {
            count = witness.took(count, cell, row + column, at);
            row = cell.row();
            at += 1;
            floor = select_unpredictable(cell.has(Cell::IDLE), at, floor);
        }
        *self = Self { row, at, floor, count };
    }
}

impl Pass<'_> {
    #[inline(never)]
    pub(super) fn glide<W: Witness>(
        &mut self,
        alphabet: &Alphabet,
        bytes: &[u8],
        until: Until,
        witness: &mut W,
    ) {
        let (limit, rest) = (until.limit.min(bytes.len()), until.rest.position().saturating_sub(1));
        let (cache, mut row, mut at, mut floor) = (self.cache, self.row, self.at, self.floor);
        let mut count = witness.count();
        'stretches: while at < limit {
            // Up to `stop`, the same flags call for more than the next look-up.
            let (halts, stop) = if at < rest {
                (until.halts(), limit.min(rest))
            } else {
                (until.halts() | Cell::IDLE, limit)
            };
            let special = halts | Cell::ACCEPTS | Cell::STAYS;
            let stretch = &bytes[..stop];
            loop {
                let mut place = Place { row, at, floor, count };
                place.pass_plain(cache, alphabet, stretch, special, witness);
                Place { row, at, floor, count } = place;
                if at >= stop {
                    break;
                }
                let (mut symbol, mut beyond) = alphabet.step_inline(bytes, at);
                let (cell, first) = (Cell(cache.get(row + symbol)), at);
                if cell.0 & halts != Cell::LEADS {
                    break 'stretches;
                }
                if cell.has(Cell::STAYS) {
                    // No look-up in a run has to wait for the one before.
                    while beyond < stop
                        && let (next, further) = alphabet.step_inline(bytes, beyond)
                        && cache.get(row + next) == cell.0
                    {
                        (at, symbol, beyond) = (beyond, next, further);
                        if at == first + LONG_RUN {
                            at = far_in_run((cache, cell), alphabet, stretch, at);
                            (symbol, beyond) = alphabet.step(bytes, at);
                        }
                    }
                }
                if cell.has(Cell::ACCEPTS) {
                    (self.end, self.accepted) = (Slot::at(at), (cell, row + symbol));
                }
                count = witness.took(count, cell, row + symbol, at);
                floor = select_unpredictable(cell.has(Cell::IDLE), beyond, floor);
                (row, at) = (cell.row(), beyond);
            }
        }
        witness.set_count(count);
        (self.row, self.at, self.floor) = (row, at, floor);
    }

    /// Nothing goes back over a pass backwards, and it never rests.
    #[inline(never)]
    pub(super) fn glide_back(&mut self, alphabet: &Alphabet, bytes: &[u8], until: Until) {
        let (cache, mut row, mut at, mut end) = (self.cache, self.row, self.at, self.end);
        while at > until.limit
            && let (symbol, beyond) = alphabet.step_back(bytes, at)
            && let cell = Cell(cache.get(row + symbol))
            && cell.0 & until.halts() == Cell::LEADS
        {
            end = select_unpredictable(cell.has(Cell::ACCEPTS), Slot::at(at), end);
            (row, at) = (cell.row(), beyond);
        }
        (self.row, self.at, self.end) = (row, at, end);
    }
}

/// The start of a symbol from `at` on, up to which all have the same cell as the one there.
#[inline(never)]
fn far_in_run(
    (cache, cell): (Cache<'_>, Cell),
    alphabet: &Alphabet,
    bytes: &[u8],
    at: usize,
) -> usize {
    let Some(run) = Run::of(cache, cell.row() + alphabet.end + 1, cell) else { return at };
    work::run(Strategy::VectorRun);
    at.max(run_over(bytes, at, &run.class(cache)).saturating_sub(1))
}

//! The transitions of the lazy DFA, as the cache holds them.
//!
//! A transition is one word, a [`Cell`], so that taking it is one load. If it depends on look-arounds, its
//! cell leads to a decision tree of [`Question`]s, whose leaves are ordinary cells.

use ofa_common::text::class_bit;

use super::cache::{Cache, Refusal, Writer};

/// The next row in the low 24 bits, and flags for what else happens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Cell(pub u32);

impl Cell {
    /// The transition has not been worked out.
    pub const UNKNOWN: Self = Self(0);
    const ROW: u32 = (1 << 24) - 1;

    /// The cell leads to a row. One that does not is unknown, asks a question, or is dead.
    pub const HAS_ROW: u32 = 1 << 24;
    /// A match ends before the symbol.
    pub const ACCEPTS: u32 = 1 << 25;
    /// The match that ends before the symbol starts at the pass's floor.
    pub const STARTS_AT_FLOOR: u32 = 1 << 26;
    /// No match is under way after the symbol.
    pub const IDLE: u32 = 1 << 27;
    /// The transition is trivial, and leads to the row that it leaves.
    pub const SELF_LOOP: u32 = 1 << 28;
    /// No further match is possible.
    pub const DEAD: u32 = 1 << 29;
    /// The cell has the place of a [`Question`] instead of a row.
    pub const ASKS: u32 = 1 << 30;
    /// Each thread after the transition has the index that its parent had, and has passed no tag. So a
    /// traceback can skip it.
    pub const TRIVIAL: u32 = 1 << 31;

    pub fn has(self, flag: u32) -> bool {
        self.0 & flag != 0
    }

    pub fn row(self) -> usize {
        (self.0 & Self::ROW) as usize
    }

    /// Adds a flag if the condition holds.
    pub fn with(self, flag: u32, condition: bool) -> Self {
        Self(self.0 | if condition { flag } else { 0 })
    }

    /// Gives a row to a cell that has none.
    fn with_row(self, row: usize) -> Self {
        Self(self.0 | u32::try_from(row).unwrap_or(0))
    }

    /// Completes the cell of a step from the row `from`, once the row `to` is known.
    ///
    /// A step sets [`Self::SELF_LOOP`] if the threads stay the same. The row may change all the same, with
    /// the rest of its key, and then the flag is cleared.
    pub fn between(self, from: usize, to: usize) -> Self {
        let cleared = if to == from { 0 } else { Self::SELF_LOOP };
        Self(self.0 & !cleared).with(Self::HAS_ROW, !self.has(Self::DEAD)).with_row(to)
    }
}

/// A cell, and where the cache has it.
#[derive(Clone, Copy)]
pub(super) struct Transition {
    pub cell: Cell,
    /// The place of the cell, with [`Self::IN_QUESTION`] set if it belongs to a question, or
    /// [`Self::NO_PLACE`].
    pub place: usize,
}

impl Transition {
    /// The place of a cell that is not in the cache.
    pub const NO_PLACE: usize = 0;
    /// The place of a cell in a cache that has since been emptied. No cell has it, so looking it up fails.
    pub const STALE_PLACE: usize = 1;
    pub const IN_QUESTION: usize = Cell::ASKS as usize;

    pub const UNKNOWN: Self = Self { cell: Cell::UNKNOWN, place: Self::NO_PLACE };
}

/// The place of a branch on a look-around. It has four words, and is aligned to that: the index of the
/// look-around, the row that the transition leaves, the cell if it does not hold, and the cell if it does.
#[derive(Clone, Copy)]
pub(super) struct Question(pub usize);

impl Question {
    const WORDS: usize = 4;
    const ROW: usize = 1;
    const CELLS: usize = 2;

    /// The question that has the cell at this place.
    pub fn of_cell(place: usize) -> Self {
        Self(place - place % Self::WORDS)
    }

    /// The index of the look-around.
    pub fn around(self, cache: Cache<'_>) -> usize {
        cache.get(self.0) as usize
    }

    /// The row that the transition leaves.
    pub fn row(self, cache: Cache<'_>) -> usize {
        cache.get_place(self.0 + Self::ROW)
    }

    /// The place of the cell for an answer.
    pub fn cell(self, holds: bool) -> usize {
        self.0 + Self::CELLS + usize::from(holds)
    }
}

/// A look-around's index and whether it held, in one word of scratch memory.
#[derive(Clone, Copy)]
pub(super) struct Answer(pub usize);

impl Answer {
    pub fn new(around: usize, holds: bool) -> Self {
        Self(around << 1 | usize::from(holds))
    }

    fn around(self) -> usize {
        self.0 >> 1
    }

    fn holds(self) -> bool {
        self.0 & 1 != 0
    }
}

/// Follows some [`Answer`]s down the decision tree whose root is the cell of `row` at `place`, and gives the
/// place of the leaf. It adds the questions that the tree lacks. The answers are in the order of asking.
pub(super) fn intern_questions(
    writer: &Writer<'_>,
    row: usize,
    mut place: usize,
    answers: &[usize],
) -> Result<usize, Refusal> {
    let cache = writer.cache();
    for answer in answers.iter().copied().map(Answer) {
        if Cell(cache.get(place)) == Cell::UNKNOWN {
            let question = writer.reserve(Question::WORDS, Question::WORDS)?;
            writer.set(question, answer.around());
            writer.set(question + Question::ROW, row);
            writer.publish(place, Cell(Cell::ASKS).with_row(question).0 as usize);
        }
        place = Question(Cell(cache.get(place)).row()).cell(answer.holds());
    }
    Ok(place)
}

/// The place of a class of the bytes that are known to take a row's self-loop, by which vectors pass a long
/// run.
///
/// A row has at most one, for the first self-loop that was added. The word before the class is that loop's
/// cell. The class only grows, and each of its bits is true alone, so a reader may see any mix of old and
/// new words.
#[derive(Clone, Copy)]
pub(super) struct LoopClass(usize);

impl LoopClass {
    const WORDS: usize = 8;

    /// The class of the row whose cells end at `row_end`, if it has one for this cell.
    pub fn of(cache: Cache<'_>, row_end: usize, cell: Cell) -> Option<Self> {
        let place = cache.get_place(row_end);
        Cache::acquire();
        (place != 0 && cache.get(place) == cell.0).then_some(Self(place + 1))
    }

    /// The class, with the bits that [`class_bit`] gives.
    pub fn bits(self, cache: Cache<'_>) -> [u8; 32] {
        let mut class = [0; 32];
        for (bytes, place) in class.as_chunks_mut().0.iter_mut().zip(self.0..) {
            *bytes = cache.get(place).to_le_bytes();
        }
        class
    }

    /// Notes more bytes that have this cell, in the row whose cells end at `row_end`.
    pub fn widen(writer: &Writer<'_>, row_end: usize, cell: Cell, bytes: impl Iterator<Item = u8>) {
        let cache = writer.cache();
        if cache.get(row_end) == 0
            && let Ok(place) = writer.reserve(1 + Self::WORDS, 1)
        {
            writer.set(place, cell.0 as usize);
            writer.publish(row_end, place);
        }
        let Some(Self(class)) = Self::of(cache, row_end, cell) else { return };
        for (index, bit) in bytes.map(class_bit) {
            // Each word holds four bytes of the class, the first in its low bits.
            let place = class + index / 4;
            writer.set(place, cache.get(place) as usize | usize::from(bit) << (8 * (index % 4)));
        }
    }
}

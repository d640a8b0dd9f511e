//! A state of the lazy DFA and its transitions, as the cache holds them.
//!
//! A state is a list of the NFA's threads. It has no registers, so there are no more states than in a
//! DFA without groups. Its key is its kind, the number of its elders, and its threads. Its value is
//! the length of that key, and then a row with a [`Cell`] for each symbol, and the place of its [`Run`].

use ofa_common::nfa::MODES;
use ofa_common::text::class_bit;

use super::cache::{self, Cache, Refusal, Writer};
use super::tables::Nfa;

/// Which matches a pass follows, and whether more may start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Mode {
    pub matches: Matches,
    pub starts: Starts,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Matches {
    /// A match ends the threads that it outranks. Threads are in the order of preference.
    Preferred,
    /// Threads are in ascending order.
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Starts {
    Here,
    Anywhere,
}

impl Mode {
    pub const fn new(matches: Matches, starts: Starts) -> Self {
        Self { matches, starts }
    }

    /// All about a state but its threads, as one number. `symbol` is the one that was passed last.
    #[inline]
    pub fn kind(self, cache: Cache<'_>, nfa: &Nfa, symbol: usize) -> usize {
        cache.first_kind as usize
            + nfa.first_kind
            + MODES * nfa.context(symbol)
            + 2 * self.matches as usize
            + self.starts as usize
    }

    fn of_kind(kind: usize) -> Self {
        Self {
            matches: if kind & 2 == 0 { Matches::Preferred } else { Matches::All },
            starts: if kind & 1 == 0 { Starts::Here } else { Starts::Anywhere },
        }
    }
}

/// A transition: the next row, and what happens on the way. It is 0 until it is known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Cell(pub u32);

impl Cell {
    pub const UNKNOWN: Self = Self(0);
    const ROW: u32 = (1 << 24) - 1;

    /// It leads to a row. Otherwise it is unknown, asks, or is dead.
    pub const LEADS: u32 = 1 << 24;
    /// A match ends before the symbol.
    pub const ACCEPTS: u32 = 1 << 25;
    /// That match is an elder's: it began where the pass was last idle.
    pub const BY_ELDER: u32 = 1 << 26;
    /// No match is under way after the symbol.
    pub const IDLE: u32 = 1 << 27;
    /// It is quiet, and leads to the row that it leaves.
    pub const STAYS: u32 = 1 << 28;
    /// No further match is possible.
    pub const DEAD: u32 = 1 << 29;
    /// In place of a row it has a [`Question`].
    pub const ASKS: u32 = 1 << 30;
    /// Each thread after it has the index that its parent had, and has passed no tag.
    pub const QUIET: u32 = 1 << 31;

    #[inline]
    pub fn has(self, flag: u32) -> bool {
        self.0 & flag != 0
    }

    #[inline]
    pub fn row(self) -> usize {
        (self.0 & Self::ROW) as usize
    }

    pub fn with(self, flag: u32, is_set: bool) -> Self {
        Self(self.0 | if is_set { flag } else { 0 })
    }

    /// The same, to this row.
    pub fn to(self, row: usize) -> Self {
        Self(self.0 | u32::try_from(row).unwrap_or(0))
    }
}

/// Four words for a transition that depends on a look-around: its index, the row that the transition
/// leaves, and the cells for its not holding and its holding.
#[derive(Clone, Copy)]
pub(super) struct Question(pub usize);

impl Question {
    const WORDS: usize = 4;

    /// The one that has the cell at this place.
    pub fn of_cell(place: usize) -> Self {
        Self(place - place % Self::WORDS)
    }

    #[inline]
    pub fn around(self, cache: Cache<'_>) -> usize {
        cache.get(self.0) as usize
    }

    pub fn row(self, cache: Cache<'_>) -> usize {
        cache.get_place(self.0 + 1)
    }

    #[inline]
    pub fn cell(self, holds: bool) -> usize {
        self.0 + 2 + usize::from(holds)
    }
}

/// A look-around's index, and whether it held.
#[derive(Clone, Copy)]
pub(super) struct Answer(pub usize);

impl Answer {
    pub fn new(around: usize, holds: bool) -> Self {
        Self(around << 1 | usize::from(holds))
    }
}

/// The place for a transition that depends on these answers, which are in the order of asking. The first cell is
/// at `place`.
pub(super) fn branch(
    (cache, writer): (Cache<'_>, &Writer<'_>),
    (row, mut place): (usize, usize),
    answers: &[usize],
) -> Result<usize, Refusal> {
    for &answer in answers {
        if Cell(cache.get(place)) == Cell::UNKNOWN {
            let question = writer.reserve(Question::WORDS, Question::WORDS)?;
            writer.set(question, answer >> 1);
            writer.set(question + 1, row);
            writer.publish(place, Cell(Cell::ASKS).to(question).0 as usize);
        }
        place = Question(Cell(cache.get(place)).row()).cell(answer & 1 != 0);
    }
    Ok(place)
}

/// A cell of a row that stays, and a class of the bytes that are known to have that cell. The class
/// only grows, and each of its bits is true alone, so a reader may see any mix of old and new words.
#[derive(Clone, Copy)]
pub(super) struct Run(usize);

impl Run {
    const CLASS_WORDS: usize = 8;

    /// That of the row whose cells end at `end`, if it is for this cell.
    #[inline]
    pub fn of(cache: Cache<'_>, end: usize, cell: Cell) -> Option<Self> {
        let place = cache.get_place(end);
        Cache::acquire();
        (place != 0 && cache.get(place) == cell.0).then_some(Self(place + 1))
    }

    #[inline]
    pub fn class(self, cache: Cache<'_>) -> [u8; 32] {
        let mut class = [0; 32];
        for (bytes, place) in class.as_chunks_mut().0.iter_mut().zip(self.0..) {
            *bytes = cache.get(place).to_le_bytes();
        }
        class
    }

    /// Notes more bytes that have the cell.
    pub fn widen(
        (cache, writer): (Cache<'_>, &Writer<'_>),
        (end, cell): (usize, Cell),
        bytes: impl Iterator<Item = u8>,
    ) {
        if cache.get(end) == 0
            && let Ok(place) = writer.reserve(1 + Self::CLASS_WORDS, 1)
        {
            writer.set(place, cell.0 as usize);
            writer.publish(end, place);
        }
        let Some(Self(class)) = Self::of(cache, end, cell) else { return };
        for (index, bit) in bytes.map(class_bit) {
            let place = class + index / 4;
            writer.set(place, cache.get(place) as usize | usize::from(bit) << (8 * (index % 4)));
        }
    }
}

/// A state outside the cache.
pub(super) struct State<'a> {
    pub mode: Mode,
    /// How many of the first threads began where the pass was last idle.
    pub elders: usize,
    pub list: &'a mut [usize],
    pub len: usize,
}

/// A counted repeat keeps many states in a row alive, so a word of a key is a run of threads: the
/// first, whether they descend, and how many follow.
const FIRST_BITS: usize = 21;
const DESCENDS: usize = 1 << FIRST_BITS;
const ONE_MORE: usize = DESCENDS << 1;
const LONGEST_RUN: usize = 1 << 10;

impl State<'_> {
    pub fn threads(&self) -> &[usize] {
        &self.list[..self.len]
    }

    /// Writes its key, and gives that with its hash.
    pub fn key<'k>(&self, kind: usize, room: &'k mut [usize]) -> (u32, &'k [usize]) {
        let (threads, mut len, mut index) = (self.threads(), 2, 0);
        room[..len].copy_from_slice(&[kind, self.elders]);
        while let Some(&first) = threads.get(index) {
            let descends = threads.get(index + 1).is_some_and(|&next| next + 1 == first);
            let is_next = |&(count, &thread): &(usize, &usize)| {
                if descends { thread + count == first } else { thread == first + count }
            };
            let count =
                threads[index..].iter().enumerate().take(LONGEST_RUN).take_while(is_next).count();
            room[len] = first + usize::from(descends) * DESCENDS + (count - 1) * ONE_MORE;
            (len, index) = (len + 1, index + count);
        }
        (cache::hash(&room[..len]), &room[..len])
    }

    /// Becomes the state of a row, unless the cache has been emptied.
    pub fn load(&mut self, cache: Cache<'_>, row: usize) -> Option<()> {
        let key = key_of(cache, row)?;
        (self.mode, self.elders) =
            (Mode::of_kind(cache.get(key) as usize), cache.get(key + 1) as usize);
        self.len = 0;
        for_each_thread(cache, row, |thread| {
            *self.list.get_mut(self.len)? = thread;
            self.len += 1;
            Some(())
        })
    }
}

fn key_of(cache: Cache<'_>, row: usize) -> Option<usize> {
    Cache::acquire();
    row.checked_sub(1)?.checked_sub(cache.get(row - 1) as usize)
}

/// Gives the threads of a row, and then says whether they were right.
pub(super) fn for_each_thread(
    cache: Cache<'_>,
    row: usize,
    mut visit: impl FnMut(usize) -> Option<()>,
) -> Option<()> {
    for place in key_of(cache, row)?.checked_add(2)?..row - 1 {
        let run = cache.get(place) as usize;
        let (first, step) = (run % DESCENDS, if run & DESCENDS == 0 { 1 } else { -1 });
        for count in 0..=(run / ONE_MORE).cast_signed() {
            visit(first.wrapping_add_signed(step * count))?;
        }
    }
    cache.is_current().then_some(())
}

/// The row of the state with this key, if the cache has it.
pub(super) fn find(cache: Cache<'_>, (hash, key): (u32, &[usize])) -> Option<usize> {
    Some(cache.find(hash, key)? + 1)
}

/// The same, which it adds otherwise.
pub(super) fn intern(
    (cache, writer): (Cache<'_>, &Writer<'_>),
    key: (u32, &[usize]),
    columns: usize,
) -> Result<usize, Refusal> {
    find(cache, key)
        .map_or_else(|| Ok(writer.add(key, 2 + columns, [key.1.len()].into_iter())? + 1), Ok)
}

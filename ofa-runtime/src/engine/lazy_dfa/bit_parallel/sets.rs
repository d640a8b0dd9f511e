//! One step of a set of states, forwards or backwards.
//!
//! Most edges of the NFA lead to the next state or to their own, so one shift and two masks take all of those.
//! Any other edge is a *jump*. In a narrow set the likeliest jumps are *held*: a pass keeps their masks at
//! hand, and takes them at each step with no branch. The other jumps are only looked at when a state that
//! has one is live.

use core::array::from_fn;
use core::cell::Cell;
use core::hint::select_unpredictable;

use ofa_common::nfa::{Fixed, JUMP_BYTES, Jump, held_jumps};

use super::tables::BitParallelTables;

/// A bit for each state.
pub(super) type Set<const W: usize> = [u64; W];

pub(super) fn and<const W: usize>(a: Set<W>, b: Set<W>) -> Set<W> {
    from_fn(|word| a[word] & b[word])
}

pub(super) fn or<const W: usize>(a: Set<W>, b: Set<W>) -> Set<W> {
    from_fn(|word| a[word] | b[word])
}

pub(super) fn any<const W: usize>(set: Set<W>) -> bool {
    set.iter().fold(0, |any, word| any | word) != 0
}

pub(super) fn has<const W: usize>(set: &Set<W>, state: usize) -> bool {
    set[state / 64 % W] >> (state % 64) & 1 != 0
}

/// All ones if `bits` has any.
fn mask_if_any(bits: u64) -> u64 {
    u64::from(bits != 0).wrapping_neg()
}

/// The edges that every step takes, with no branch.
pub(super) struct HeldEdges<const W: usize> {
    shifts: Set<W>,
    loops: Set<W>,
    /// The sources and the targets of each held jump.
    jumps: [[Set<W>; 2]; held_jumps(1)],
}

impl<const W: usize> HeldEdges<W> {
    /// The states that `from` leads to by these edges.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn follow(&self, from: Set<W>) -> Set<W> {
        let moving = and(from, self.shifts);
        let carry = |word: usize| if word == 0 { 0 } else { moving[word - 1] >> 63 };
        let mut to =
            from_fn(|word| moving[word] << 1 | carry(word) | from[word] & self.loops[word]);
        for &[sources, targets] in &self.jumps[..held_jumps(W)] {
            let is_taken = any(and(from, sources));
            to = from_fn(|word| to[word] | select_unpredictable(is_taken, targets[word], 0));
        }
        to
    }
}

/// The tables, read for sets of `W` words. [`Fixed`] says what the sets that it keeps are.
pub(super) struct Stepper<'a, const W: usize> {
    pub tables: &'a BitParallelTables,
    sets: &'a [[[u8; 8]; W]],
    jumps: &'a [[u8; JUMP_BYTES]],
    shifts: Set<W>,
    loops: Set<W>,
    pub jumpers: Set<W>,
    pub starts: Set<W>,
    pub accepts: Set<W>,
    /// The last states that jumped, and their targets. In a run of input, the same states jump at each step.
    last_jump: Cell<[Set<W>; 2]>,
}

impl<'a, const W: usize> Stepper<'a, W> {
    pub fn new(tables: &'a BitParallelTables) -> Self {
        let sets: &[[[u8; 8]; W]] = tables.sets.as_chunks().0.as_chunks().0;
        assert!(sets.len() > Fixed::count(W));
        let set = |index: Fixed| from_fn(|word| u64::from_le_bytes(sets[index as usize][word]));
        Self {
            tables,
            sets,
            jumps: tables.jumps.as_chunks().0,
            shifts: set(Fixed::Shifts),
            loops: set(Fixed::Loops),
            jumpers: set(Fixed::Jumpers),
            starts: set(Fixed::Starts),
            accepts: set(Fixed::Accepts),
            last_jump: Cell::new([[0; W]; 2]),
        }
    }

    /// The set with this index in the table.
    pub fn set(&self, index: usize) -> Set<W> {
        let set = &self.sets[index];
        from_fn(|word| u64::from_le_bytes(set[word]))
    }

    /// The states that take this symbol.
    pub fn taking(&self, symbol: usize) -> Set<W> {
        self.set(Fixed::count(W) + symbol)
    }

    /// Whether the pattern has assertions.
    pub fn has_looks(&self) -> bool {
        self.tables.sides.len() != 0
    }

    /// The index of the set of assertions that hold between two symbols. The set after it has the starts,
    /// with all that they lead to through those assertions.
    pub fn between(&self, before: usize, after: usize) -> usize {
        self.tables.sides.get(2 * before) + self.tables.sides.get(2 * after + 1)
    }

    /// Loads the edges that every step takes.
    pub fn held(&self) -> HeldEdges<W> {
        let set = |index: usize| {
            if index < 2 * held_jumps(W) { self.set(Fixed::Held as usize + index) } else { [0; W] }
        };
        HeldEdges {
            shifts: self.shifts,
            loops: self.loops,
            jumps: from_fn(|jump| [set(2 * jump), set(2 * jump + 1)]),
        }
    }

    /// Adds to `to` the states that `from` leads to by the jumps that are not held. It may add those of held
    /// jumps too.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn jump(&self, from: Set<W>, mut to: Set<W>) -> Set<W> {
        if self.tables.first_jumps.len() == 0 {
            for jump in self.jumps.iter().map(Jump::decode) {
                let taken = mask_if_any(from[usize::from(jump.from_word) % W] & jump.from);
                to[usize::from(jump.to_word) % W] |= jump.to & taken;
            }
            return to;
        }
        let jumpers = and(from, self.jumpers);
        let [last, _] = self.last_jump.get();
        if any::<W>(from_fn(|word| jumpers[word] ^ last[word])) {
            self.jump_from(jumpers);
        }
        or(to, self.last_jump.get()[1])
    }

    /// Works out where these states jump to, and keeps that in `last_jump`.
    #[inline(never)]
    fn jump_from(&self, jumpers: Set<W>) {
        let mut to = [0; W];
        for (word, mut left) in jumpers.into_iter().enumerate() {
            while left != 0 {
                let first = self.tables.first_jumps.get(64 * word + left.trailing_zeros() as usize);
                let from = Jump::decode(&self.jumps[first]).from;
                let has_same_sources =
                    |jump: &Jump| jump.from == from && usize::from(jump.from_word) == word;
                for jump in
                    self.jumps[first..].iter().map(Jump::decode).take_while(has_same_sources)
                {
                    to[usize::from(jump.to_word) % W] |= jump.to;
                }
                left &= !from;
            }
        }
        self.last_jump.set([jumpers, to]);
    }

    /// The states that lead to one of `to`.
    pub fn predecessors(&self, to: Set<W>) -> Set<W> {
        let carry = |word: usize| to.get(word + 1).map_or(0, |next| next << 63);
        let mut from: Set<W> = from_fn(|word| {
            (to[word] >> 1 | carry(word)) & self.shifts[word] | to[word] & self.loops[word]
        });
        for jump in self.jumps.iter().map(Jump::decode) {
            let taken = mask_if_any(to[usize::from(jump.to_word) % W] & jump.to);
            from[usize::from(jump.from_word) % W] |= jump.from & taken;
        }
        from
    }

    /// Adds all that `states` lead to through the assertions in `untried`, which are those that hold.
    #[inline(never)]
    pub fn past_looks(&self, mut states: Set<W>, mut untried: Set<W>) -> Set<W> {
        let held = self.held();
        while any(and(states, untried)) {
            let passed = and(states, untried);
            untried = from_fn(|word| untried[word] & !passed[word]);
            states = or(states, self.jump(passed, held.follow(passed)));
        }
        states
    }

    /// Adds the assertions that hold between two symbols and lead to one of `states`, directly or through
    /// each other.
    #[inline(never)]
    pub fn with_looks(&self, mut states: Set<W>, before: usize, after: usize) -> Set<W> {
        let mut untried = self.set(self.between(before, after));
        while any(untried) {
            let passed = and(self.predecessors(states), untried);
            if !any(passed) {
                break;
            }
            untried = from_fn(|word| untried[word] & !passed[word]);
            states = or(states, passed);
        }
        states
    }
}

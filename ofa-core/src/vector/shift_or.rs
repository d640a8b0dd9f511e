//! Builds the tables of the shift-or pass, which finds the windows of many sequences at once, as Hyperscan's
//! FDR does.
//!
//! The windows are sorted into eight buckets. A shift-or over pairs of bytes says which buckets may have a
//! window at a position, and a hash of the bits that the bucket's windows all test gives the *slot* with
//! those to compare. *Sieves* are smaller tables that fit in registers, and stand in for the shift-or where
//! the CPU has AVX-512. The runtime's `ShiftOr` describes the layout.

use std::ops::Range;

use ofa_common::keys::{
    BUCKETS, PAIR_ENTRY_BYTES, SIEVED_BYTES, SIEVED_PAIRS, Sieve, WINDOW_BYTES, Window,
    sieve_index, slot,
};

use super::sequences::Sequence;
use crate::alphabet::text_model::{self, COMMON_VALUES, TextModel};
use crate::base::byte_set::ByteSet;
use crate::base::ids::to_u32;
use crate::base::sort::Sort;

/// The sizes of the table of pairs for few windows. Each entry has the most windows, and how many bits of a
/// pair's second byte the table then tells apart.
const SMALL_TABLES: [(usize, u32); 3] = [(8, 0), (32, 2), (96, 3)];
/// The bits of the second byte for more windows than that, which make a table of 64 KiB.
const MOST_SECOND_BITS: u32 = 4;
/// A bucket can end where the windows change their lengths, and at this many evenly spaced places.
const CUTS: usize = 24;
/// There are at least this many slots for each window, so that most false candidates find an empty one.
const SLOTS_PER_WINDOW: usize = 2;

/// If the sieves are expected to pass more than this share of positions, looking those up takes longer than
/// the shift-or does.
const BLUNT_SIEVES: f64 = 0.005;
/// The bit that tells a small letter of ASCII from its capital.
const CASE_BIT: u8 = 0x20;
/// How many comparisons with a window cost as much as finding their slot.
const COMPARISONS_PER_LOOK_UP: f64 = 4.0;

/// The tables of one shift-or pass.
#[derive(Clone, Debug)]
pub struct ShiftOr {
    pub pairs: Vec<u8>,
    pub sieves: Vec<Sieve>,
    pub masks: [u64; BUCKETS],
    pub slots: Vec<u32>,
    pub slot_bits: u8,
    /// The windows in the order of their slots, each with the index of its sequence.
    pub windows: Vec<(Window, usize)>,
    /// How many buckets are in use.
    pub buckets: usize,
    /// The estimated share of positions at which some bucket passes.
    pub rate: f64,
}

/// The bits in which all members of a class agree, and the value of those bits.
pub struct SharedBits {
    pub mask: u8,
    value: u8,
}

pub fn shared_bits(class: ByteSet) -> SharedBits {
    let first = class.iter().next().unwrap_or(0);
    let mut mask = u8::MAX;
    for byte in class.iter() {
        mask &= !(byte ^ first);
        if mask == 0 {
            break;
        }
    }
    SharedBits { mask, value: first & mask }
}

/// The byte that a class spells, with the case bit set, if the class is *literal*: it has one byte, or two
/// that differ only in that bit.
pub fn literal_byte(class: ByteSet) -> Option<u8> {
    let SharedBits { mask, value } = (class.len() <= 2).then(|| shared_bits(class))?;
    (mask | CASE_BIT == u8::MAX).then_some(value | CASE_BIT)
}

/// A window, with what decides its bucket.
struct Entry<'a> {
    index: usize,
    sequence: &'a [ByteSet],
    window: Window,
    /// How many of the window's first classes are literal, and so can be hashed.
    hashed: usize,
}

impl<'a> Entry<'a> {
    /// The entries for these sequences, in the order in which they are cut into buckets.
    fn all(sequences: &'a [Sequence]) -> Vec<Self> {
        let sorted = |(index, sequence): (usize, &'a Sequence)| {
            let mut window = Window { mask: 0, value: 0 };
            for SharedBits { mask, value } in sequence.iter().rev().copied().map(shared_bits) {
                window = Window {
                    mask: window.mask << 8 | u64::from(mask),
                    value: window.value << 8 | u64::from(value),
                };
            }
            let hashed = sequence.iter().map_while(|&class| literal_byte(class)).count();
            Self { index, sequence, window, hashed }
        };
        let mut all: Vec<_> = sequences.iter().enumerate().map(sorted).collect();
        // Windows that begin alike share pairs, so they go together.
        all.order_by_key(|it| (it.lengths(), it.window.value.swap_bytes()));
        all
    }

    /// The lengths of the hashed part and of the whole. A bucket is only as sharp as its shortest of each.
    fn lengths(&self) -> (usize, usize) {
        (self.hashed, self.sequence.len())
    }

    /// The class at an offset. Past the end of the window, any byte passes.
    fn class(&self, offset: usize) -> ByteSet {
        self.sequence.get(offset).copied().unwrap_or(ByteSet::ALL)
    }
}

impl ShiftOr {
    /// The pass for sequences that are no longer than a window. In long input, only the first `wanted` of
    /// them have to be found.
    pub fn new(sequences: &[Sequence], wanted: usize, model: &TextModel) -> Self {
        let all = Entry::all(sequences);
        let (cuts, rate) = into_buckets(&all, model);
        let buckets: Vec<_> = cuts.into_iter().map(|range| &all[range]).collect();
        Self {
            pairs: pairs(&buckets, all.len()),
            sieves: sieves(&buckets, wanted, model),
            rate,
            ..Self::of_buckets(&buckets)
        }
    }

    /// Tables that are only asked about a single position. They have no pairs, and few buckets to look up.
    pub fn without_pairs(sequences: &[Sequence]) -> Self {
        let all = Entry::all(sequences);
        let rank = |it: &Entry<'_>| it.hashed.div_ceil(2).min(2);
        Self::of_buckets(&all.chunk_by(|a, b| rank(a) == rank(b)).collect::<Vec<_>>())
    }

    /// The hash table of these buckets, with no pairs and no sieves.
    fn of_buckets(buckets: &[&[Entry<'_>]]) -> Self {
        let count: usize = buckets.iter().map(|bucket| bucket.len()).sum();
        let slot_bits = (SLOTS_PER_WINDOW * count).next_power_of_two().ilog2().to_le_bytes()[0];
        let mut masks = [0; BUCKETS];
        let mut placed = Vec::new();
        for (bucket, windows) in buckets.iter().enumerate() {
            let mask = windows.iter().fold(u64::MAX, |mask, it| mask & it.window.mask);
            masks[bucket] = mask;
            placed.extend(
                windows.iter().map(|it| (slot(it.window.value & mask, bucket, slot_bits), it)),
            );
        }
        placed.order_by_key(|it| it.0);
        let mut slots = vec![0; 1 + (1 << slot_bits)];
        for (slot, _) in &placed {
            slots[slot + 1] += 1;
        }
        (1..slots.len()).for_each(|slot| slots[slot] += slots[slot - 1]);
        let windows = placed.into_iter().map(|(_, it)| (it.window, it.index)).collect();
        Self {
            pairs: Vec::new(),
            sieves: Vec::new(),
            masks,
            slots,
            slot_bits,
            windows,
            buckets: buckets.len(),
            rate: 0.0,
        }
    }
}

/// The table of the shift-or, for `count` windows in all. An entry has a bit for each offset and bucket,
/// which is clear if the pair passes there.
fn pairs(buckets: &[&[Entry<'_>]], count: usize) -> Vec<u8> {
    let small = SMALL_TABLES.into_iter().find(|&(most, _)| count <= most);
    let seconds = 1 << small.map_or(MOST_SECOND_BITS, |(_, bits)| bits);
    // The bits of the offsets and buckets that each pair passes, and in `anywhere` those that all pairs pass.
    let mut passing = vec![0u64; seconds << 8];
    let mut anywhere = 0;
    for (bucket, windows) in buckets.iter().enumerate() {
        for offset in 0..WINDOW_BYTES {
            let bit = 1 << (8 * (WINDOW_BYTES - 1 - offset) + bucket);
            if windows.iter().any(|it| it.sequence.len() <= offset) {
                anywhere |= bit;
                continue;
            }
            let mut firsts = vec![ByteSet::EMPTY; seconds];
            for window in *windows {
                let mut low_nibbles =
                    window.class(offset + 1).rows().into_iter().fold(0, |all, row| all | row);
                while low_nibbles != 0 {
                    let firsts = &mut firsts[low_nibbles.trailing_zeros() as usize % seconds];
                    *firsts = firsts.union(window.sequence[offset]);
                    low_nibbles &= low_nibbles - 1;
                }
            }
            for (second, firsts) in firsts.into_iter().enumerate() {
                firsts.iter().for_each(|first| passing[second << 8 | usize::from(first)] |= bit);
            }
        }
    }
    let mut table = vec![0; PAIR_ENTRY_BYTES * passing.len() + WINDOW_BYTES];
    for (entry, passing) in table.chunks_exact_mut(PAIR_ENTRY_BYTES).zip(passing) {
        entry[WINDOW_BYTES..].copy_from_slice(&(!(passing | anywhere)).to_le_bytes());
    }
    table
}

/// The sieves of the first bytes, and then those of the pairs. There are none if they would pass too much.
fn sieves(buckets: &[&[Entry<'_>]], wanted: usize, model: &TextModel) -> Vec<Sieve> {
    // The index of a pair has only the low bits of each byte.
    let low_bits =
        |class: ByteSet| class.iter().map(|byte| ByteSet::of(byte & 0x1F)).collect::<ByteSet>();
    let mut sieves = vec![[0; _]; SIEVED_BYTES + SIEVED_PAIRS];
    let mut rate = 0.0;
    for (bucket, windows) in buckets.iter().enumerate() {
        let windows = || windows.iter().filter(|it| it.index < wanted);
        let mut own_rate = 1.0;
        for (offset, sieve) in sieves[..SIEVED_BYTES].iter_mut().enumerate() {
            let class: ByteSet = windows().map(|it| it.class(offset)).collect();
            class
                .iter()
                .for_each(|byte| sieve[usize::from(byte) % size_of::<Sieve>()] |= 1 << bucket);
            own_rate *= model.chance(class);
        }
        for (offset, sieve) in sieves[SIEVED_BYTES..].iter_mut().enumerate() {
            // For each first byte, the second ones.
            let mut seconds = [ByteSet::EMPTY; 0x20];
            for window in windows() {
                let own = low_bits(window.class(offset + 1));
                for first in low_bits(window.class(offset)).iter().map(usize::from) {
                    seconds[first] = seconds[first].union(own);
                }
            }
            for (first, seconds) in (0..).zip(seconds) {
                seconds.iter().for_each(|second| sieve[sieve_index(first, second)] |= 1 << bucket);
            }
            let passing = sieve.iter().filter(|&&entry| entry >> bucket & 1 != 0).count();
            own_rate *= f64::from(to_u32(passing)) / f64::from(to_u32(sieve.len()));
        }
        rate += own_rate;
    }
    if rate < BLUNT_SIEVES { sieves } else { Vec::new() }
}

/// For each offset, the chance that a pair of the input is none of those that some windows have there.
#[derive(Clone, Copy)]
struct Misses([f64; WINDOW_BYTES]);

impl Misses {
    const ALWAYS: Self = Self([1.0; _]);

    fn of(window: &Entry<'_>, model: &TextModel) -> Self {
        let chances: Vec<_> = window.sequence.iter().map(|&class| model.chance(class)).collect();
        let chance = |offset: usize| chances.get(offset).copied().unwrap_or(1.0);
        Self(std::array::from_fn(|offset| 1.0 - chance(offset) * chance(offset + 1)))
    }

    /// The misses of the windows of both.
    fn and(self, other: Self) -> Self {
        Self(std::array::from_fn(|offset| self.0[offset] * other.0[offset]))
    }

    /// The share of positions at which the pairs at all offsets pass.
    fn passing_rate(self) -> f64 {
        text_model::rate_of_pairs(self.0.iter().map(|miss| 1.0 - miss).product())
    }
}

/// Cuts the sorted windows into buckets, so that the fewest look-ups and comparisons are expected. Returns
/// the buckets, and that cost for each position.
fn into_buckets(all: &[Entry<'_>], model: &TextModel) -> (Vec<Range<usize>>, f64) {
    let is_cut = |&at: &usize| {
        at % all.len().div_ceil(CUTS) == 0 || all[at - 1].lengths() != all[at].lengths()
    };
    let cuts: Vec<_> = (0..all.len()).filter(is_cut).chain([all.len()]).collect();
    let of_piece = |ends: &[usize]| {
        all[ends[0]..ends[1]]
            .iter()
            .fold(Misses::ALWAYS, |misses, it| misses.and(Misses::of(it, model)))
    };
    let pieces: Vec<_> = cuts.windows(2).map(of_piece).collect();
    // The cost of a bucket from each cut to each later one.
    let costs_from = |from: usize| -> Vec<f64> {
        let slots = (0..all[cuts[from]].hashed).fold(1.0, |slots, _| slots * COMMON_VALUES);
        let mut misses = Misses::ALWAYS;
        let cost = |(piece, &end): (&Misses, &usize)| {
            misses = misses.and(*piece);
            misses.passing_rate()
                * (1.0 + f64::from(to_u32(end - cuts[from])) / slots / COMPARISONS_PER_LOOK_UP)
        };
        pieces[from..].iter().zip(&cuts[from + 1..]).map(cost).collect()
    };
    let costs: Vec<_> = (0..pieces.len()).map(costs_from).collect();

    // Dynamic programming: for each cut, the cheapest buckets up to it. Each round allows one more bucket.
    let mut best = vec![(Vec::new(), f64::INFINITY); cuts.len()];
    best[0].1 = 0.0;
    for _ in 0..BUCKETS {
        for to in (1..cuts.len()).rev() {
            for from in 0..to {
                let cost = best[from].1 + costs[from][to - from - 1];
                if cost < best[to].1 {
                    best[to] = (best[from].0.clone(), cost);
                    best[to].0.push(cuts[from]..cuts[to]);
                }
            }
        }
    }
    best.pop().unwrap_or_default()
}

//! The tables of the runtime's `ShiftOr`, which says what they are.

use std::ops::Range;

use ofa_common::keys::{
    BUCKETS, PAIR_ENTRY_BYTES, SIEVED_BYTES, SIEVED_PAIRS, Sieve, WINDOW_BYTES, Window,
    sieve_index, slot,
};

use super::sequences::Sequence;
use crate::alphabet::text_model::TextModel;
use crate::base::byte_set::ByteSet;
use crate::base::ids::to_u32;
use crate::base::sort::Sort;

/// Up to so many windows get a table that tells so many bits of a pair's second byte apart. More get four bits,
/// which makes 64 KiB.
const SMALL_TABLES: [(usize, u32); 3] = [(8, 0), (32, 2), (96, 3)];
const MOST_SECOND_BITS: u32 = 4;
/// Buckets are cut where the windows change their kind, and at so many other places.
const CUTS: usize = 24;
/// There are at least so many slots for each window, so that most false candidates find none.
const SLOTS_PER_WINDOW: usize = 2;
/// About so many values of a byte are common in a text.
const COMMON_VALUES: f64 = 12.0;
/// If the sieves are expected to pass more positions than this, looking those up takes longer than the shift-or does.
const BLUNT_SIEVES: f64 = 0.005;
/// It tells a small letter of ASCII from its capital.
pub const CASE_BIT: u8 = 0x20;

#[derive(Clone, Debug)]
pub struct ShiftOr {
    pub pairs: Vec<u8>,
    pub sieves: Vec<Sieve>,
    pub masks: [u64; BUCKETS],
    pub slots: Vec<u32>,
    pub slot_bits: u8,
    /// By their slots, each with the index of its sequence.
    pub windows: Vec<(Window, usize)>,
    /// How many buckets are in use.
    pub buckets: usize,
    /// The estimated share of positions at which some bucket passes.
    pub rate: f64,
}

/// The bits that the members of a class share, and their values.
pub fn shared_bits(class: ByteSet) -> (u8, u8) {
    let first = class.iter().next().unwrap_or(0);
    let mut mask = u8::MAX;
    for byte in class.iter() {
        mask &= !(byte ^ first);
        if mask == 0 {
            break;
        }
    }
    (mask, first & mask)
}

/// The byte that a class stands for, in small letters, if it has one alone or in both cases.
pub fn narrow_byte(class: ByteSet) -> Option<u8> {
    let (mask, value) = (class.len() <= 2).then(|| shared_bits(class))?;
    (mask | CASE_BIT == u8::MAX).then_some(value | CASE_BIT)
}

/// A window, with what decides its bucket.
struct Sorted<'a> {
    index: usize,
    sequence: &'a [ByteSet],
    window: Window,
    /// How many of its first bytes are narrow, and so can be hashed.
    hashed: usize,
}

impl<'a> Sorted<'a> {
    fn all(sequences: &'a [Sequence]) -> Vec<Self> {
        let sorted = |(index, sequence): (usize, &'a Sequence)| {
            let mut window = Window { mask: 0, value: 0 };
            for (mask, value) in sequence.iter().rev().copied().map(shared_bits) {
                window = Window {
                    mask: window.mask << 8 | u64::from(mask),
                    value: window.value << 8 | u64::from(value),
                };
            }
            let hashed = sequence.iter().map_while(|&class| narrow_byte(class)).count();
            Self { index, sequence, window, hashed }
        };
        let mut all: Vec<_> = sequences.iter().enumerate().map(sorted).collect();
        // Windows that begin alike share pairs, so they go together.
        all.order_by_key(|it| (it.kind(), it.window.value.swap_bytes()));
        all
    }

    fn kind(&self) -> (usize, usize) {
        (self.hashed, self.sequence.len())
    }

    fn class(&self, offset: usize) -> ByteSet {
        self.sequence.get(offset).copied().unwrap_or(ByteSet::ALL)
    }
}

impl ShiftOr {
    /// No sequence is longer than a window. In long input, only the first `wanted` of them have to be found.
    pub fn new(sequences: &[Sequence], wanted: usize, model: &TextModel) -> Self {
        let all = Sorted::all(sequences);
        let (cuts, rate) = cut(&all, model);
        let buckets: Vec<_> = cuts.into_iter().map(|range| &all[range]).collect();
        Self {
            pairs: pairs(&buckets, all.len()),
            sieves: sieves(&buckets, wanted, model),
            rate,
            ..Self::of_buckets(&buckets)
        }
    }

    /// One that is only asked about a single position. It has no pairs, and few buckets to look up.
    pub fn without_pairs(sequences: &[Sequence]) -> Self {
        let all = Sorted::all(sequences);
        let rank = |it: &Sorted<'_>| it.hashed.div_ceil(2).min(2);
        Self::of_buckets(&all.chunk_by(|a, b| rank(a) == rank(b)).collect::<Vec<_>>())
    }

    fn of_buckets(buckets: &[&[Sorted<'_>]]) -> Self {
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

fn pairs(buckets: &[&[Sorted<'_>]], count: usize) -> Vec<u8> {
    let small = SMALL_TABLES.into_iter().find(|&(most, _)| count <= most);
    let seconds = 1 << small.map_or(MOST_SECOND_BITS, |(_, bits)| bits);
    // Both have a bit for each offset and bucket that passes: with one pair, and with any.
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
                let mut halves =
                    window.class(offset + 1).rows().into_iter().fold(0, |all, row| all | row);
                while halves != 0 {
                    let firsts = &mut firsts[halves.trailing_zeros() as usize % seconds];
                    *firsts = firsts.union(window.sequence[offset]);
                    halves &= halves - 1;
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

/// The tables of the first bytes, and then those of the pairs. There are none if they would pass too much.
fn sieves(buckets: &[&[Sorted<'_>]], wanted: usize, model: &TextModel) -> Vec<Sieve> {
    // Of each byte, an index has only the low bits.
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

    fn of(window: &Sorted<'_>, model: &TextModel) -> Self {
        let chances: Vec<_> = window.sequence.iter().map(|&class| model.chance(class)).collect();
        let chance = |offset: usize| chances.get(offset).copied().unwrap_or(1.0);
        Self(std::array::from_fn(|offset| 1.0 - chance(offset) * chance(offset + 1)))
    }

    fn and(self, other: Self) -> Self {
        Self(std::array::from_fn(|offset| self.0[offset] * other.0[offset]))
    }

    /// Neighbouring pairs share a byte, so they pass together more often than by chance.
    fn passing_rate(self) -> f64 {
        let by_chance: f64 = self.0.iter().map(|miss| 1.0 - miss).product();
        by_chance.sqrt() * by_chance.sqrt().sqrt()
    }
}

/// Cuts the windows into buckets so that the fewest are expected to be compared, and gives that number for a position.
fn cut(all: &[Sorted<'_>], model: &TextModel) -> (Vec<Range<usize>>, f64) {
    let is_cut =
        |&at: &usize| at % all.len().div_ceil(CUTS) == 0 || all[at - 1].kind() != all[at].kind();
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
            misses.passing_rate() * (1.0 + f64::from(to_u32(end - cuts[from])) / slots / 4.0)
        };
        pieces[from..].iter().zip(&cuts[from + 1..]).map(cost).collect()
    };
    let costs: Vec<_> = (0..pieces.len()).map(costs_from).collect();

    // For each cut, the best way to it in as many buckets as there have been rounds, or fewer.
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

//! The tables of the runtime's `Literals`, which says what they are.

use ofa_format::literals::{ATOM_BYTES, BUCKETS, FOLD, last_bytes, slot};

use super::atom::Atom;
use crate::base::ids::word;
use crate::base::sort::Sort;

/// The table of pairs then takes 32 KiB at most.
const MOST_SYMBOLS: usize = 64;
/// Buckets are cut where the length changes, and at so many other places.
const CUTS: usize = 24;
/// The pairs at one place of so many atoms make up half of a text.
const HALF_OF_PAIRS: f64 = 250.0;

pub struct Literals {
    pub symbols: Vec<usize>,
    pub columns: usize,
    pub pairs: Vec<u64>,
    pub fresh: u64,
    pub grams: [u8; BUCKETS],
    pub slots: Vec<u32>,
    pub slot_bits: u8,
    /// By their slots.
    pub atoms: Vec<Atom>,
}

impl Literals {
    pub(super) fn new(mut atoms: Vec<Atom>) -> Self {
        // Atoms that end alike share pairs, so they go together.
        atoms.order_by_key(|atom| (atom.len(), atom.0.swap_bytes()));
        atoms.dedup();
        let symbols = symbols(&atoms);
        let columns = 1 + symbols.iter().copied().max().unwrap_or(0);
        let slot_bits = (2 * atoms.len()).max(1).next_power_of_two().ilog2().to_le_bytes()[0];
        let (mut passing, mut anywhere, mut fresh) = (vec![0u64; columns * columns], 0, 0);
        let (mut grams, mut placed) = ([1; BUCKETS], Vec::new());
        for (bucket, atoms) in buckets(&atoms).into_iter().enumerate() {
            let (gram, bit) = (atoms[0].len(), |distance: usize| 1 << (8 * distance + bucket));
            let tested = usize::from(gram - 1).max(1);
            grams[bucket] = gram;
            anywhere |= (tested..ATOM_BYTES).map(bit).sum::<u64>();
            fresh |= (1..gram.into()).map(bit).sum::<u64>();
            for &atom in atoms {
                let back: Vec<_> = atom.bytes().map(|byte| symbols[usize::from(byte)]).collect();
                for distance in 0..tested {
                    for row in back.get(distance + 1).map_or(0..columns, |&row| row..row + 1) {
                        passing[row * columns + back[distance]] |= bit(distance);
                    }
                }
                placed.push((slot(atom.0 & last_bytes(gram), slot_bits), atom));
            }
        }
        placed.order();
        let mut slots = vec![0; 1 + (1 << slot_bits)];
        for (slot, _) in &placed {
            slots[slot + 1] += 1;
        }
        (1..slots.len()).for_each(|slot| slots[slot] += slots[slot - 1]);
        let pairs = passing.into_iter().map(|bits| !(bits | anywhere)).collect();
        let atoms = placed.into_iter().map(|(_, atom)| atom).collect();
        Self { symbols, columns, pairs, fresh, grams, slots, slot_bits, atoms }
    }
}

/// 0 is for the bytes that no atom has. If there are too many others, some share a symbol.
fn symbols(atoms: &[Atom]) -> Vec<usize> {
    let (mut symbols, mut count) = (vec![0; 256], 0);
    atoms.iter().flat_map(|atom| atom.bytes()).for_each(|byte| symbols[usize::from(byte)] = 1);
    for symbol in symbols.iter_mut().filter(|symbol| **symbol != 0) {
        (*symbol, count) = (1 + count % (MOST_SYMBOLS - 1), count + 1);
    }
    (0..=u8::MAX).map(|byte| symbols[usize::from(byte | FOLD)]).collect()
}

/// Cuts atoms that are sorted by length so that the fewest positions are expected to pass.
fn buckets(atoms: &[Atom]) -> Vec<&[Atom]> {
    let is_cut = |&at: &usize| {
        at % atoms.len().div_ceil(CUTS) == 0 || atoms[at - 1].len() != atoms[at].len()
    };
    let cuts: Vec<_> = (0..atoms.len()).filter(is_cut).chain([atoms.len()]).collect();
    let passing = |first: usize, end: usize| {
        let count = f64::from(word(end - first));
        let pair = count / (count + HALF_OF_PAIRS);
        (2..atoms[first].len())
            .fold(if atoms[first].len() == 1 { pair.sqrt() } else { pair }, |all, _| all * pair)
    };
    // For each cut, the best way to it in as many buckets as there have been rounds, or fewer.
    let mut best: Vec<(f64, Vec<&[Atom]>)> = vec![(f64::INFINITY, Vec::new()); cuts.len()];
    best[0].0 = 0.0;
    for _ in 0..BUCKETS {
        for to in (1..cuts.len()).rev() {
            for from in 0..to {
                let cost = best[from].0 + passing(cuts[from], cuts[to]);
                if cost < best[to].0 {
                    best[to] =
                        (cost, [&best[from].1[..], &[&atoms[cuts[from]..cuts[to]]]].concat());
                }
            }
        }
    }
    best.pop().map(|way| way.1).unwrap_or_default()
}

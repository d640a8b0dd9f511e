//! What a trie is expected to cost as `match` code, counted in reads.
//!
//! A read is cheap, and a branch that the CPU guesses wrong is dear. So a root may read its last
//! few symbols at once and branch once on them all, though the first alone would often have done.

use rustc_hash::FxHashMap;

use crate::alphabet::Alphabet;
use crate::alphabet::text_model;
use crate::base::ids::{TrieId, to_u32};
use crate::base::limits;
use crate::ofa::trie::{Trie, Tries};

const MISPREDICTION: f64 = 16.0;
/// The table of a wide root numbers its arms with bytes.
const MAX_ARMS: usize = 256;

/// Tries, each with the chance of getting there.
type Shares = Vec<(TrieId, f64)>;

pub struct Costs {
    chances: Vec<f64>,
    known: FxHashMap<TrieId, f64>,
}

impl Costs {
    pub fn new(alphabet: &Alphabet) -> Self {
        Self { chances: text_model::symbol_chances(alphabet), known: FxHashMap::default() }
    }

    /// The least cost of a root with these children, and the width that has it.
    pub fn of_root(&mut self, tries: &Tries<'_>, children: &[u32], widest: usize) -> (f64, usize) {
        let mut shares = Shares::new();
        self.spread(&mut shares, children, 1.0);
        let mut best = (self.branch(tries, &shares, 1), 1);
        for width in (2..=widest)
            .take_while(|&width| children.len().pow(to_u32(width)) <= limits::WIDE_ROOT_CELLS)
        {
            for (trie, chance) in std::mem::take(&mut shares) {
                match tries.get(trie) {
                    Trie::Node(children) => self.spread(&mut shares, children, chance),
                    Trie::Leaf(_) => add(&mut shares, trie, chance),
                }
            }
            if shares.len() > MAX_ARMS {
                break;
            }
            let cost = self.branch(tries, &shares, width);
            if cost < best.0 {
                best = (cost, width);
            }
        }
        best
    }

    fn spread(&self, shares: &mut Shares, children: &[u32], chance: f64) {
        for (symbol, &child) in children.iter().enumerate() {
            add(shares, TrieId(child), chance * self.chances.get(symbol).unwrap_or(&0.0));
        }
    }

    /// The cost of reading `width` symbols, branching on them, and all that follows.
    fn branch(&mut self, tries: &Tries<'_>, shares: &Shares, width: usize) -> f64 {
        let likeliest = shares.iter().map(|share| share.1).fold(0.0, f64::max);
        let below: f64 =
            shares.iter().map(|&(trie, chance)| chance * self.of_trie(tries, trie)).sum();
        // A wide root that does not stay jumps through a table, which is a second guess.
        let guesses = if width > 1 && shares.len() > 2 { 1.5 } else { 1.0 };
        1.0 + f64::from(to_u32(width)) + guesses * MISPREDICTION * (1.0 - likeliest) + below
    }

    fn of_trie(&mut self, tries: &Tries<'_>, trie: TrieId) -> f64 {
        let Trie::Node(children) = tries.get(trie) else { return 0.0 };
        let cost =
            self.known.get(&trie).copied().unwrap_or_else(|| self.of_root(tries, children, 1).0);
        self.known.insert(trie, cost);
        cost
    }
}

fn add(shares: &mut Shares, trie: TrieId, chance: f64) {
    match shares.iter_mut().find(|share| share.0 == trie) {
        Some(share) => share.1 += chance,
        None => shares.push((trie, chance)),
    }
}

//! What a trie is expected to cost as `match` code, counted in reads.
//!
//! A read is cheap, and a mispredicted branch is costly. So a root may read the last few symbols of its
//! window at once and branch once on them all, though the first alone would often have done. Their number is
//! the root's *width*.

use rustc_hash::FxHashMap;

use crate::alphabet::Alphabet;
use crate::alphabet::text_model;
use crate::base::ids::{TrieId, to_u32};
use crate::base::limits;
use crate::ofa::trie::{Trie, Tries};

/// The cost of a mispredicted branch.
const MISPREDICTION: f64 = 16.0;
/// A wide root with more than two arms first tests whether it stays, and then jumps through a table. That
/// counts as this many branches.
const TABLE_BRANCHES: f64 = 1.5;
/// The table of a wide root numbers its arms with bytes.
const MAX_ARMS: usize = 256;

/// The tries that a branch leads to, each with the chance of going there.
type Arms = Vec<(TrieId, f64)>;

/// The cheapest form of a root.
#[derive(Clone, Copy)]
pub struct RootCost {
    pub cost: f64,
    pub width: usize,
}

/// Works out the expected costs of tries, and remembers them.
pub struct Costs {
    /// The chance of each symbol.
    chances: Vec<f64>,
    known: FxHashMap<TrieId, f64>,
}

impl Costs {
    pub fn new(alphabet: &Alphabet) -> Self {
        Self { chances: text_model::symbol_chances(alphabet), known: FxHashMap::default() }
    }

    /// The cheapest form of a root with these children, among the widths up to `widest`.
    pub fn of_root(&mut self, tries: &Tries<'_>, children: &[u32], widest: usize) -> RootCost {
        let mut arms = Arms::new();
        self.spread(&mut arms, children, 1.0);
        let mut best = RootCost { cost: self.branch(tries, &arms, 1), width: 1 };
        for width in (2..=widest)
            .take_while(|&width| children.len().pow(to_u32(width)) <= limits::WIDE_ROOT_CELLS)
        {
            for (trie, chance) in std::mem::take(&mut arms) {
                match tries.get(trie) {
                    Trie::Node(children) => self.spread(&mut arms, children, chance),
                    Trie::Leaf(_) => add(&mut arms, trie, chance),
                }
            }
            if arms.len() > MAX_ARMS {
                break;
            }
            let cost = self.branch(tries, &arms, width);
            if cost < best.cost {
                best = RootCost { cost, width };
            }
        }
        best
    }

    /// Adds the children of a node to the arms. The node itself is reached with `chance`.
    fn spread(&self, arms: &mut Arms, children: &[u32], chance: f64) {
        for (symbol, &child) in children.iter().enumerate() {
            add(arms, TrieId(child), chance * self.chances.get(symbol).unwrap_or(&0.0));
        }
    }

    /// The cost of reading `width` symbols, branching on them, and all that follows.
    fn branch(&mut self, tries: &Tries<'_>, arms: &Arms, width: usize) -> f64 {
        let likeliest = arms.iter().map(|arm| arm.1).fold(0.0, f64::max);
        let below: f64 =
            arms.iter().map(|&(trie, chance)| chance * self.of_trie(tries, trie)).sum();
        let branches = if width > 1 && arms.len() > 2 { TABLE_BRANCHES } else { 1.0 };
        1.0 + f64::from(to_u32(width)) + branches * MISPREDICTION * (1.0 - likeliest) + below
    }

    fn of_trie(&mut self, tries: &Tries<'_>, trie: TrieId) -> f64 {
        let Trie::Node(children) = tries.get(trie) else { return 0.0 };
        let cost =
            self.known.get(&trie).copied().unwrap_or_else(|| self.of_root(tries, children, 1).cost);
        self.known.insert(trie, cost);
        cost
    }
}

/// Adds to the chance of the arm for `trie`, which may be new.
fn add(arms: &mut Arms, trie: TrieId, chance: f64) {
    match arms.iter_mut().find(|arm| arm.0 == trie) {
        Some(arm) => arm.1 += chance,
        None => arms.push((trie, chance)),
    }
}

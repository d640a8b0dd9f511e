//! Compiles a flat NFA to sets of bits, one for each of its states.

use ofa_common::nfa::{Fixed, Jump, held_jumps};

use super::graph::{Graph, Way};
use super::thompson::State;
use crate::alphabet::{self, Alphabet, text_model};
use crate::base::ids::{Interner, to_u32};
use crate::base::limits;
use crate::base::sort::Sort;

/// Making up to so many jumps at each step is quicker than finding out which are due.
const FEW_JUMPS: usize = 8;

/// The runtime's `BitParallelTables` says what these are.
pub struct BitParallelNfa {
    /// The words of each set.
    pub words: usize,
    pub sets: Vec<u64>,
    pub sides: Vec<u32>,
    pub jumps: Vec<Jump>,
    pub first_jumps: Vec<u32>,
}

impl BitParallelNfa {
    /// `None` if it has too many jumps. The graph has no look-arounds.
    pub fn new(graph: &Graph, alphabet: &Alphabet) -> Option<Self> {
        let words = graph.states.len().div_ceil(64).next_power_of_two();
        let mut nfa = Self {
            words,
            sets: vec![0; (Fixed::count(words) + alphabet.end() + 1) * words],
            sides: Vec::new(),
            jumps: Vec::new(),
            first_jumps: vec![0; 64 * words],
        };
        // The states that jump from one word to the same states.
        let (mut kin, mut sources) =
            (Interner::<usize, (usize, Vec<usize>)>::default(), Vec::new());
        let (chances, mut jumps) = (text_model::symbol_chances(alphabet), Vec::new());
        for (bit, (state, ways)) in graph.states.iter().zip(&graph.ways).enumerate() {
            let mut chance = 0.0;
            match *state {
                State::Step(set, _) => {
                    for &symbol in alphabet.symbols(set) {
                        nfa.insert(Fixed::count(words) + symbol, bit);
                        chance += chances[symbol];
                    }
                }
                State::Match(_) => nfa.insert(Fixed::Accepts as usize, bit),
                _ => nfa.insert(Fixed::Looks as usize, bit),
            }
            let mut targets: Vec<_> = ways.iter().map(|way| way.to).collect();
            for (set, target) in [(Fixed::Shifts, bit + 1), (Fixed::Loops, bit)] {
                if targets.extract_if(.., |found| *found == target).count() > 0 {
                    nfa.insert(set as usize, bit);
                }
            }
            if !targets.is_empty() {
                targets.order();
                jumps.push((targets.clone(), bit, chance));
                let index = kin.intern(&(bit / 64, targets));
                sources.resize(kin.len(), Vec::new());
                sources[index].push(bit);
            }
        }
        for way in graph.start() {
            nfa.insert(Fixed::Starts as usize, way.to);
        }
        nfa.hold(jumps);
        for ((_, targets), sources) in kin.values().iter().zip(&sources) {
            nfa.jump(sources, targets);
        }
        nfa.assertions(graph, alphabet);
        if nfa.jumps.len() <= FEW_JUMPS {
            nfa.first_jumps.clear();
        }
        (nfa.jumps.len() <= limits::JUMPS_PER_WORD * words).then_some(nfa)
    }

    fn insert(&mut self, set: usize, bit: usize) {
        self.sets[set * self.words + bit / 64] |= 1 << (bit % 64);
    }

    /// Sorts jumps, each with its targets, its source and its chance, into the held and the others.
    fn hold(&mut self, mut jumps: Vec<(Vec<usize>, usize, f64)>) {
        jumps.order_by(|a, b| a.0.cmp(&b.0));
        let mut alike: Vec<_> = jumps
            .chunk_by(|a, b| a.0 == b.0)
            .map(|all| (all, all.iter().map(|jump| jump.2).sum::<f64>()))
            .collect();
        alike.order_by(|a, b| b.1.total_cmp(&a.1));
        for (rank, (all, _)) in alike.into_iter().enumerate() {
            let mut sources = Fixed::Jumpers as usize;
            if rank < held_jumps(self.words) {
                sources = Fixed::Held as usize + 2 * rank;
                all[0].0.iter().for_each(|&target| self.insert(sources + 1, target));
            }
            for jump in all {
                self.insert(sources, jump.1);
            }
        }
    }

    fn jump(&mut self, sources: &[usize], targets: &[usize]) {
        let mask = |bits: &[usize]| bits.iter().fold(0, |mask, bit| mask | 1 << (bit % 64));
        let word_of = |bits: &[usize]| (bits[0] / 64).to_le_bytes()[0];
        for &bit in sources {
            self.first_jumps[bit] = to_u32(self.jumps.len());
        }
        for targets in targets.chunk_by(|a, b| a / 64 == b / 64) {
            self.jumps.push(Jump {
                from: mask(sources),
                to: mask(targets),
                from_word: word_of(sources),
                to_word: word_of(targets),
            });
        }
    }

    /// Adds two sets for each pair of views: the assertions that hold between them, and the starts
    /// with all that those lead to.
    fn assertions(&mut self, graph: &Graph, alphabet: &Alphabet) {
        let look = |(bit, state): (usize, &State)| {
            if let State::Look(look, _) = *state { Some((bit, look)) } else { None }
        };
        let looks: Vec<_> = graph.states.iter().enumerate().filter_map(look).collect();
        if looks.is_empty() {
            return;
        }
        let ((befores, of_before), (afters, of_after)) =
            (alphabet::distinct(&alphabet.before), alphabet::distinct(&alphabet.after));
        let first = self.sets.len() / self.words;
        self.sets.resize((first + 2 * befores.len() * afters.len()) * self.words, 0);
        let pairs =
            befores.iter().flat_map(|&before| afters.iter().map(move |&after| (before, after)));
        for (set, (before, after)) in (first..).step_by(2).zip(pairs) {
            let mut is_untried = vec![false; graph.states.len()];
            for &(bit, _) in looks.iter().filter(|(_, look)| look.holds(before, after)) {
                self.insert(set, bit);
                is_untried[bit] = true;
            }
            let mut reached = graph.start().iter().collect::<Vec<_>>();
            while let Some(&Way { to: bit, .. }) = reached.pop() {
                self.insert(set + 1, bit);
                if std::mem::take(&mut is_untried[bit]) {
                    reached.extend(&graph.ways[bit]);
                }
            }
        }
        let sides = of_before
            .iter()
            .zip(of_after)
            .flat_map(|(before, after)| [first + 2 * before * afters.len(), 2 * after]);
        self.sides = sides.map(to_u32).collect();
    }
}

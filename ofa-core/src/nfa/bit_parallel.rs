//! Compiles a flat NFA to a bit-parallel one, in which each state is a bit and a step is a few operations on
//! words.
//!
//! A transition to the next state is a shift, and one to the same state is a mask. Any other is a *jump*. The
//! likeliest jumps are *held*: the runtime makes them at every step, with no branch.

use ofa_common::nfa::{Fixed, Jump, held_jumps};

use super::graph::{Graph, Transition};
use super::thompson::State;
use crate::alphabet::{self, Alphabet, text_model};
use crate::base::ids::{Interner, to_u32};
use crate::base::limits;
use crate::base::sort::Sort;

/// Making up to this many jumps at each step is quicker than finding out which are due.
const FEW_JUMPS: usize = 8;

/// The tables of a bit-parallel NFA. The runtime's `BitParallelTables` describes their layout.
pub struct BitParallelNfa {
    /// How many 64-bit words a set of states takes.
    pub words: usize,
    pub sets: Vec<u64>,
    pub sides: Vec<u32>,
    pub jumps: Vec<Jump>,
    pub first_jumps: Vec<u32>,
}

/// A state that has jumps.
struct Jumper {
    bit: usize,
    /// The states that it jumps to, ascending.
    targets: Vec<usize>,
    /// The chance that it takes a symbol of the input.
    chance: f64,
}

impl BitParallelNfa {
    /// Compiles a flat graph with no look-arounds, unless it has too many jumps.
    pub fn new(graph: &Graph, alphabet: &Alphabet) -> Option<Self> {
        let words = graph.states.len().div_ceil(64).next_power_of_two();
        let mut nfa = Self {
            words,
            sets: vec![0; (Fixed::count(words) + alphabet.end() + 1) * words],
            sides: Vec::new(),
            jumps: Vec::new(),
            first_jumps: vec![0; 64 * words],
        };
        // States of one word that have the same targets share their jumps. `sources` has the states of each
        // group.
        let mut groups = Interner::<usize, (usize, Vec<usize>)>::default();
        let mut sources = Vec::new();
        let mut jumpers = Vec::new();
        let chances = text_model::symbol_chances(alphabet);
        for (bit, (state, transitions)) in graph.states.iter().zip(&graph.transitions).enumerate() {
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
            let mut targets: Vec<_> = transitions.iter().map(|transition| transition.to).collect();
            for (set, target) in [(Fixed::Shifts, bit + 1), (Fixed::Loops, bit)] {
                if targets.extract_if(.., |found| *found == target).count() > 0 {
                    nfa.insert(set as usize, bit);
                }
            }
            if !targets.is_empty() {
                targets.order();
                jumpers.push(Jumper { bit, targets: targets.clone(), chance });
                let index = groups.intern(&(bit / 64, targets));
                sources.resize(groups.len(), Vec::new());
                sources[index].push(bit);
            }
        }
        for transition in graph.start() {
            nfa.insert(Fixed::Starts as usize, transition.to);
        }
        nfa.hold_likeliest(jumpers);
        for ((_, targets), sources) in groups.values().iter().zip(&sources) {
            nfa.add_jumps(sources, targets);
        }
        nfa.add_assertions(graph, alphabet);
        if nfa.jumps.len() <= FEW_JUMPS {
            nfa.first_jumps.clear();
        }
        (nfa.jumps.len() <= limits::JUMPS_PER_WORD * words).then_some(nfa)
    }

    /// Adds a state to the set with this index.
    fn insert(&mut self, set: usize, bit: usize) {
        self.sets[set * self.words + bit / 64] |= 1 << (bit % 64);
    }

    /// Groups the jumpers by their targets. The likeliest groups are held, and the rest go in
    /// [`Fixed::Jumpers`].
    fn hold_likeliest(&mut self, mut jumpers: Vec<Jumper>) {
        jumpers.order_by(|a, b| a.targets.cmp(&b.targets));
        let mut groups: Vec<_> = jumpers
            .chunk_by(|a, b| a.targets == b.targets)
            .map(|group| (group, group.iter().map(|jumper| jumper.chance).sum::<f64>()))
            .collect();
        groups.order_by(|(_, a), (_, b)| b.total_cmp(a));
        for (rank, (group, _)) in groups.into_iter().enumerate() {
            let mut sources = Fixed::Jumpers as usize;
            if rank < held_jumps(self.words) {
                sources = Fixed::Held as usize + 2 * rank;
                group[0].targets.iter().for_each(|&target| self.insert(sources + 1, target));
            }
            for jumper in group {
                self.insert(sources, jumper.bit);
            }
        }
    }

    /// Adds a jump from `sources`, which lie in one word, to each word that has some of `targets`.
    fn add_jumps(&mut self, sources: &[usize], targets: &[usize]) {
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

    /// Adds two sets for each pair of views before and after a position. The first has the assertions that
    /// hold there. The second has the starts, and all states that they reach through those assertions.
    fn add_assertions(&mut self, graph: &Graph, alphabet: &Alphabet) {
        let look = |(bit, state): (usize, &State)| {
            if let State::Look(look, _) = *state { Some((bit, look)) } else { None }
        };
        let looks: Vec<_> = graph.states.iter().enumerate().filter_map(look).collect();
        if looks.is_empty() {
            return;
        }
        let (befores, of_before) = alphabet::distinct(&alphabet.before);
        let (afters, of_after) = alphabet::distinct(&alphabet.after);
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
            while let Some(&Transition { to: bit, .. }) = reached.pop() {
                self.insert(set + 1, bit);
                if std::mem::take(&mut is_untried[bit]) {
                    reached.extend(&graph.transitions[bit]);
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

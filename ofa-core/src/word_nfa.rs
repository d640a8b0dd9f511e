//! Compiles an NFA to sets of bits, one for each state that takes a symbol, asserts or accepts.
//!
//! The states are numbered in the order of the pattern, so most edges lead to the next bit.

use ofa_format::nfa::{Fixed, Jump, MAX_WORDS, Way, held_jumps};

use crate::alphabet::{self, Alphabet};
use crate::ids::{Id, Interner, NfaId, word};
use crate::nfa::{Nfa, State};
use crate::syntax::Expr;
use crate::{limits, prior};

/// Making up to so many jumps at each step is quicker than finding out which are due.
const FEW_JUMPS: usize = 8;

/// The runtime's `WordTables` says what these are.
pub struct WordNfa {
    #[cfg_attr(not(feature = "inspect"), allow(dead_code))]
    pub states: usize,
    /// The words of each set.
    pub words: usize,
    pub sets: Vec<u64>,
    pub sides: Vec<u32>,
    pub jumps: Vec<Jump>,
    pub first_jumps: Vec<u32>,
    pub ways: Vec<u32>,
    pub members: usize,
}

/// Whether the order of preference can be told state by state. A loop that an assertion alone can
/// go round has to know which states it has passed.
pub fn takes(expr: &Expr) -> bool {
    !expr.has(&|part| match part {
        Expr::Around(..) => true,
        Expr::Repeat(repeat, body) => {
            repeat.max.is_none()
                && body.can_be_empty()
                && body.has(&|part| matches!(part, Expr::Look(_)))
        }
        _ => false,
    })
}

/// `None` if the NFA is too large.
pub fn compile(nfa: &Nfa, alphabet: &Alphabet) -> Option<WordNfa> {
    let is_kept =
        |&id: &usize| matches!(nfa.states[id], State::Step(..) | State::Look(..) | State::Match(_));
    let kept: Vec<usize> = (0..nfa.states.len()).rev().filter(is_kept).collect();
    let words =
        Some(kept.len().div_ceil(64).next_power_of_two()).filter(|&words| words <= MAX_WORDS)?;
    let mut bits = vec![0; nfa.states.len()];
    kept.iter().enumerate().for_each(|(bit, &id)| bits[id] = bit);

    let columns = alphabet.end() + 1;
    let mut builder = Builder {
        nfa,
        bits,
        visited: vec![0; nfa.states.len()],
        tag_lists: Interner::default(),
        lists: Vec::new(),
        built: WordNfa {
            states: kept.len(),
            words,
            sets: vec![0; (Fixed::count(words) + columns) * words],
            sides: Vec::new(),
            jumps: Vec::new(),
            first_jumps: vec![0; 64 * words],
            ways: vec![0; 64 * words + 1],
            members: 0,
        },
    };
    // The states that jump from one word to the same states.
    let (mut kin, mut sources) = (Interner::<usize, (usize, Vec<usize>)>::default(), Vec::new());
    let (chances, mut jumps, mut past_looks) =
        (prior::symbol_chances(alphabet), Vec::new(), vec![Vec::new(); kept.len()]);
    for (bit, &id) in kept.iter().enumerate() {
        let next = match nfa.states[id] {
            State::Step(set, next) => {
                alphabet
                    .symbols(set)
                    .iter()
                    .for_each(|symbol| builder.insert(Fixed::count(words) + symbol, bit));
                next
            }
            State::Look(_, next) => {
                builder.insert(Fixed::Looks as usize, bit);
                next
            }
            State::Match(member) => {
                builder.insert(Fixed::Accepts as usize, bit);
                builder.built.ways[bit] = member.0;
                builder.built.members = builder.built.members.max(member.index() + 1);
                continue;
            }
            _ => unreachable!("no other state is kept"),
        };
        let mut targets = builder.ways(bit, next)?;
        if let State::Look(..) = nfa.states[id] {
            past_looks[bit].clone_from(&targets);
        }
        for (set, target) in [(Fixed::Shifts, bit + 1), (Fixed::Loops, bit)] {
            if targets.extract_if(.., |found| *found == target).count() > 0 {
                builder.insert(set as usize, bit);
            }
        }
        if !targets.is_empty() {
            targets.sort_unstable();
            let chance = match nfa.states[id] {
                State::Step(set, _) => {
                    alphabet.symbols(set).iter().map(|&symbol| chances[symbol]).sum()
                }
                _ => 0.0,
            };
            jumps.push((targets.clone(), bit, chance));
            let index = kin.intern(&(bit / 64, targets));
            sources.resize(kin.len(), Vec::new());
            sources[index].push(bit);
        }
    }
    let starts = builder.ways(64 * words, nfa.start)?;
    for &bit in &starts {
        builder.insert(Fixed::Starts as usize, bit);
    }
    builder.hold(jumps);
    kin.values()
        .iter()
        .zip(&sources)
        .for_each(|((_, targets), sources)| builder.jump(sources, targets));
    builder.assertions(&kept, alphabet, &starts, &past_looks);
    builder.finish()
}

struct Builder<'a> {
    nfa: &'a Nfa,
    /// The bit of each state that has one.
    bits: Vec<usize>,
    /// For each state, one more than the last list whose ways passed it.
    visited: Vec<usize>,
    tag_lists: Interner<usize, Vec<u32>>,
    /// The ways of all lists, each a bit and the index of its tags, if it has any.
    lists: Vec<(usize, Option<usize>)>,
    built: WordNfa,
}

impl Builder<'_> {
    fn insert(&mut self, set: usize, bit: usize) {
        self.built.sets[set * self.built.words + bit / 64] |= 1 << (bit % 64);
    }

    /// Lists the ways from `from` under the number `list`, and gives the bits that they lead to.
    fn ways(&mut self, list: usize, from: NfaId) -> Option<Vec<usize>> {
        let first = self.lists.len();
        self.built.ways[list] = word(64 * self.built.words + 1 + first);
        let (mut stack, mut tags) = (vec![(from, 0)], Vec::new());
        while let Some((id, depth)) = stack.pop() {
            if std::mem::replace(&mut self.visited[id.index()], list + 1) == list + 1 {
                continue;
            }
            tags.truncate(depth);
            match self.nfa.states[id.index()] {
                State::Split(first, second) => stack.extend([(second, depth), (first, depth)]),
                State::Tag(tag, next) => {
                    tags.push(tag.0);
                    stack.push((next, depth + 1));
                }
                _ => self.lists.push((
                    self.bits[id.index()],
                    (depth > 0).then(|| self.tag_lists.intern(&tags)),
                )),
            }
        }
        (self.lists.len() <= limits::WAYS)
            .then(|| self.lists[first..].iter().map(|way| way.0).collect())
    }

    /// Sorts jumps, each with its targets, its source and its chance, into the held and the others.
    fn hold(&mut self, mut jumps: Vec<(Vec<usize>, usize, f64)>) {
        jumps.sort_by(|a, b| a.0.cmp(&b.0));
        let mut alike: Vec<_> = jumps
            .chunk_by(|a, b| a.0 == b.0)
            .map(|all| (all, all.iter().map(|jump| jump.2).sum::<f64>()))
            .collect();
        alike.sort_by(|a, b| b.1.total_cmp(&a.1));
        for (rank, (all, _)) in alike.into_iter().enumerate() {
            let mut sources = Fixed::Jumpers as usize;
            if rank < held_jumps(self.built.words) {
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
            self.built.first_jumps[bit] = word(self.built.jumps.len());
        }
        for targets in targets.chunk_by(|a, b| a / 64 == b / 64) {
            self.built.jumps.push(Jump {
                from: mask(sources),
                to: mask(targets),
                from_word: word_of(sources),
                to_word: word_of(targets),
            });
        }
    }

    /// Adds two sets for each pair of views: the assertions that hold between them, and the starts
    /// with all that those lead to.
    fn assertions(
        &mut self,
        kept: &[usize],
        alphabet: &Alphabet,
        starts: &[usize],
        past_looks: &[Vec<usize>],
    ) {
        let look = |(bit, &id): (usize, &usize)| {
            if let State::Look(look, _) = self.nfa.states[id] { Some((bit, look)) } else { None }
        };
        let looks: Vec<_> = kept.iter().enumerate().filter_map(look).collect();
        if looks.is_empty() {
            return;
        }
        let ((befores, of_before), (afters, of_after)) =
            (alphabet::distinct(&alphabet.before), alphabet::distinct(&alphabet.after));
        let first = self.built.sets.len() / self.built.words;
        self.built.sets.resize((first + 2 * befores.len() * afters.len()) * self.built.words, 0);
        let pairs =
            befores.iter().flat_map(|&before| afters.iter().map(move |&after| (before, after)));
        for (set, (before, after)) in (first..).step_by(2).zip(pairs) {
            let mut is_untried = vec![false; kept.len()];
            for &(bit, _) in looks.iter().filter(|(_, look)| look.holds(before, after)) {
                self.insert(set, bit);
                is_untried[bit] = true;
            }
            let mut reached = starts.to_vec();
            while let Some(bit) = reached.pop() {
                self.insert(set + 1, bit);
                if std::mem::take(&mut is_untried[bit]) {
                    reached.extend(&past_looks[bit]);
                }
            }
        }
        let sides = of_before
            .iter()
            .zip(of_after)
            .flat_map(|(before, after)| [first + 2 * before * afters.len(), 2 * after]);
        self.built.sides = sides.map(word).collect();
    }

    fn finish(mut self) -> Option<WordNfa> {
        let (mut places, mut tags) = (Vec::new(), Vec::new());
        for list in self.tag_lists.values() {
            places.push(self.built.ways.len() + self.lists.len() + tags.len());
            tags.push(word(list.len()));
            tags.extend(list);
        }
        let ways = self
            .lists
            .iter()
            .map(|&(bit, list)| word(Way::new(bit, list.map_or(0, |list| places[list])).0));
        let fits = self.built.jumps.len() <= limits::JUMPS_PER_WORD * self.built.words
            && tags.len() <= limits::WAYS;
        self.built.ways.extend(ways.chain(tags));
        if self.built.jumps.len() <= FEW_JUMPS {
            self.built.first_jumps.clear();
        }
        fits.then_some(self.built)
    }
}

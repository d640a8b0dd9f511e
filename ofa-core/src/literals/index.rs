//! Picks each member's keys and conditions.
//!
//! What many rules of a table name is common in its input, so an atom counts as the more frequent the
//! more often the table has it.

use ofa_format::literals::{Entry, Meaning};
use rustc_hash::FxHashMap;

use super::atom::{Atom, Chances};
use super::required::{Clause, Extractor, Reach};
use super::tables::Literals;
use crate::alphabet::prior::Prior;
use crate::base::ids::{Id, Interner, Member, word};
use crate::base::sort::Sort;
use crate::syntax::{Expr, Sets};

/// A member whose keys would be more frequent than this has none.
const COMMONEST_KEYS: f64 = 0.03;
const COMMONEST_CONDITION: f64 = 0.002;
/// A member has so many conditions, of so many atoms each.
const CONDITIONS: usize = 3;
const CONDITION_ATOMS: usize = 32;
/// A run costs twice as much if it has to begin so many bytes before its key. It counts up to the second:
/// with more, `first` takes half as long again on the browsers of `rules`.
const DOUBLING_REACH: usize = 16;
const LONG_REACH: usize = 256;
/// The commonest conditions have a bit of their own, and the others share the rest.
const OWN_BITS: usize = 32;

pub struct Index {
    pub literals: Literals,
    /// For each of its atoms.
    pub meanings: Vec<Meaning>,
    pub entries: Vec<Entry>,
    /// For each member that has keys, what lies before their ends.
    pub reaches: Vec<Option<Reach>>,
}

/// A clause, with an atom for each of its strings.
struct Choice {
    atoms: Vec<Atom>,
    reach: Reach,
    /// By spelling alone, and as the table suggests.
    rate: f64,
    weight: f64,
}

impl Choice {
    fn new(clause: &Clause, chances: &Chances, uses: &FxHashMap<Atom, u32>) -> Self {
        let weight = |atom: Atom| chances.rate(atom).sqrt() * f64::from(uses[&atom]);
        let picks = clause.iter().filter_map(|literal| {
            let weighed = Atom::all_in(&literal.text).map(|(atom, end)| (weight(atom), atom, end));
            let (_, atom, end) = weighed.min_by(|a, b| a.0.total_cmp(&b.0))?;
            Some((atom, literal.before.then_text(&literal.text[..end])))
        });
        let (mut atoms, reaches): (Vec<_>, Vec<_>) = picks.unzip();
        atoms.order();
        atoms.dedup();
        Self {
            reach: reaches.into_iter().reduce(Reach::or).expect("a clause has a string"),
            rate: atoms.iter().map(|&atom| chances.rate(atom)).sum(),
            weight: atoms.iter().map(|&atom| weight(atom)).sum(),
            atoms,
        }
    }

    fn cost(&self) -> f64 {
        let reach = self.reach.width.max.map_or(LONG_REACH, |max| max.min(LONG_REACH));
        self.weight * f64::from(word(DOUBLING_REACH + reach))
    }
}

impl Index {
    pub fn new(exprs: &[&Expr], sets: &Sets) -> Self {
        let chances = &Chances::new(&Prior::new(exprs, sets));
        let clauses: Vec<_> =
            exprs.iter().map(|expr| Extractor { sets, chances }.clauses(expr)).collect();
        let (mut uses, mut conditions) = (FxHashMap::default(), Interner::<usize, _>::default());
        for literal in clauses.iter().flatten().flatten() {
            Atom::all_in(&literal.text).for_each(|(atom, _)| *uses.entry(atom).or_default() += 1);
        }
        let (mut keyed, mut reaches) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        let (mut needs, mut weights) = (vec![Vec::new(); exprs.len()], Vec::new());
        for (member, clauses) in clauses.iter().enumerate() {
            let mut choices: Vec<_> =
                clauses.iter().map(|it| Choice::new(it, chances, &uses)).collect();
            choices.retain(|choice| choice.rate < COMMONEST_KEYS);
            choices.order_by(|a, b| a.cost().total_cmp(&b.cost()));
            reaches.push(choices.first().map(|key| key.reach));
            let Some((key, others)) = choices.split_first_mut() else { continue };
            key.atoms.iter().for_each(|&atom| keyed.entry(atom).or_default().push(member));
            others.order_by(|a, b| a.weight.total_cmp(&b.weight));
            let is_telling = |it: &&Choice| {
                it.rate < COMMONEST_CONDITION
                    && it.atoms.len() <= CONDITION_ATOMS
                    && it.atoms != key.atoms
            };
            for condition in others.iter().filter(is_telling).take(CONDITIONS) {
                needs[member].push(conditions.intern(&condition.atoms));
                weights.resize(conditions.len(), condition.weight);
            }
        }

        let (bits, mut met) = (bits(&weights), FxHashMap::<_, u64>::default());
        for (atoms, bit) in conditions.values().iter().zip(&bits) {
            for &atom in atoms {
                *met.entry(atom).or_default() |= bit;
            }
        }
        let literals = Literals::new(keyed.keys().chain(met.keys()).copied().collect());
        let mut entries = Vec::new();
        let meanings = literals.atoms.iter().map(|atom| {
            let first = word(entries.len());
            entries.extend(keyed.get(atom).into_iter().flatten().map(|&member| Entry {
                needs: needs[member].iter().fold(0, |needs, &condition| needs | bits[condition]),
                member: word(member),
            }));
            Meaning {
                met: met.get(atom).copied().unwrap_or(0),
                entries: [first, word(entries.len())],
            }
        });
        Self { meanings: meanings.collect(), literals, entries, reaches }
    }

    /// Adds entries for members that are to run whatever the input holds, and gives their bounds.
    pub fn list(&mut self, is_listed: impl Fn(Member, Option<Reach>) -> bool) -> [u32; 2] {
        let first = word(self.entries.len());
        let members =
            (0..self.reaches.len()).filter(|&it| is_listed(Member::new(it), self.reaches[it]));
        self.entries.extend(members.map(|member| Entry { needs: 0, member: word(member) }));
        [first, word(self.entries.len())]
    }
}

/// The bit of each condition. One that shares its bit only rules out less.
fn bits(weights: &[f64]) -> Vec<u64> {
    let (mut order, mut bits) = ((0..weights.len()).collect::<Vec<_>>(), vec![0; weights.len()]);
    order.order_by(|&a, &b| weights[b].total_cmp(&weights[a]));
    for (rank, condition) in order.into_iter().enumerate() {
        bits[condition] = 1 << rank.min(OWN_BITS + rank % (64 - OWN_BITS));
    }
    bits
}

//! Splits all bytes, or all characters, into the classes that some sets tell apart.

use ofa_common::text::Common;

use super::common::Mask;
use crate::base::limits::{self, Work};
use crate::syntax::{CharSet, Set};

/// A column of a transition table.
pub type Symbol = usize;

/// A byte, or characters that no set divides.
type Atom = usize;

/// The atoms that follow the single bytes.
pub enum Wide {
    None,
    /// The classes of the runtime's table.
    Common,
    /// Ranges of characters, by their first code points.
    Ranges(Vec<u32>),
}

pub struct Partition {
    pub wide: Wide,
    classes: Vec<usize>,
    /// For each class, the class that its members in the current set move to.
    heirs: Vec<usize>,
    work: Work,
}

impl Partition {
    pub fn of_bytes() -> Self {
        Self::new(Wide::None, 0x100)
    }

    /// `has_words` says that word characters are to be told from others too.
    pub fn of_chars(sets: &[&Set], has_words: bool) -> Self {
        if sets.iter().all(|set| Mask::of(set.bounds()).is_some()) {
            return Self::new(Wide::Common, 0x80 + Common::COUNT);
        }
        let words = if has_words { CharSet::named(r"\w").bounds } else { Vec::new() };
        let mut starts =
            ascending(sets.iter().map(|set| set.bounds()).chain([&words[..], &[0x80]]));
        starts.pop_if(|start| *start == CharSet::END);
        let atoms = 0x80 + starts.len();
        Self::new(Wide::Ranges(starts), atoms)
    }

    fn new(wide: Wide, atoms: usize) -> Self {
        Self {
            wide,
            classes: vec![0; atoms],
            heirs: vec![0],
            work: Work::new(limits::ANALYSIS_WORK),
        }
    }

    pub fn len(&self) -> usize {
        self.classes.len()
    }

    pub fn single_bytes(&self) -> std::ops::RangeInclusive<u8> {
        0..=if matches!(self.wide, Wide::None) { u8::MAX } else { 0x7F }
    }

    /// The atoms of a set, unless the work is spent.
    pub fn atoms(&mut self, set: &Set) -> Option<Vec<Atom>> {
        let mut atoms: Vec<Atom> = set.single_bytes().iter().map(usize::from).collect();
        self.add_wide(set.bounds(), &mut atoms);
        self.work.spend(atoms.len());
        (!self.work.is_spent()).then_some(atoms)
    }

    /// The atoms of the word characters outside ASCII.
    pub fn word_atoms(&mut self) -> Option<Vec<Atom>> {
        let mut atoms = Vec::new();
        match self.wide {
            Wide::Common => atoms.extend(Mask::WORD.classes().map(|class| 0x80 + class)),
            _ => self.add_wide(&CharSet::named(r"\w").bounds, &mut atoms),
        }
        (!self.work.is_spent()).then_some(atoms)
    }

    fn add_wide(&mut self, bounds: &[u32], atoms: &mut Vec<Atom>) {
        let starts = match &self.wide {
            _ if bounds.is_empty() => return,
            Wide::Ranges(starts) => starts.as_slice(),
            _ => {
                return atoms.extend(
                    Mask::of(bounds).into_iter().flat_map(Mask::classes).map(|class| 0x80 + class),
                );
            }
        };
        let first = starts.partition_point(|&start| start < bounds[0]);
        let mut index = first;
        for &[start, end] in bounds.as_chunks().0 {
            while index < starts.len() && starts[index] < end {
                if starts[index] >= start {
                    atoms.push(0x80 + index);
                }
                index += 1;
            }
        }
        self.work.spend(index - first);
    }

    /// Parts these atoms from all others.
    pub fn refine(&mut self, atoms: &[Atom]) {
        let first_new = self.heirs.len();
        for &atom in atoms {
            let class = self.classes[atom];
            if self.heirs[class] < first_new {
                self.heirs[class] = self.heirs.len();
                self.heirs.push(0);
            }
            self.classes[atom] = self.heirs[class];
        }
    }

    /// The symbol of each atom, and the first atom of each symbol.
    pub fn symbols(&self) -> (Vec<Symbol>, Vec<Atom>) {
        let mut of_class = vec![None; self.heirs.len()];
        let mut examples = Vec::new();
        let symbols = self.classes.iter().enumerate().map(|(atom, &class)| {
            *of_class[class].get_or_insert_with(|| {
                examples.push(atom);
                examples.len() - 1
            })
        });
        (symbols.collect(), examples)
    }
}

/// The distinct bounds of some lists. Large classes share most of theirs, so marking beats sorting.
fn ascending<'a>(lists: impl Iterator<Item = &'a [u32]>) -> Vec<u32> {
    let (mut marks, mut bounds) = (vec![0u64; CharSet::END as usize / 64 + 1], Vec::new());
    for list in lists {
        for &bound in list {
            let (word, bit) = (&mut marks[bound as usize / 64], 1 << (bound % 64));
            if *word & bit == 0 {
                *word |= bit;
                bounds.push(bound);
            }
        }
    }
    // The stable sort merges the runs that are already in order.
    #[expect(clippy::stable_sort_primitive)]
    bounds.sort();
    bounds
}

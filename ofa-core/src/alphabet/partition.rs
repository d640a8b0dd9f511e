//! Splits all bytes, or all characters, into the classes that some sets tell apart.

use super::Symbol;
use crate::limits::{self, Work};
use crate::syntax::{CharSet, Set};

/// A byte, or a range of characters that no set divides.
type Atom = usize;

pub struct Partition {
    /// The atoms below this are single bytes.
    last_byte: u8,
    /// The first code point of each further atom.
    starts: Vec<u32>,
    classes: Vec<usize>,
    /// For each class, the class that its members in the current set move to.
    heirs: Vec<usize>,
    work: Work,
}

impl Partition {
    pub fn of_bytes() -> Self {
        Self::new(u8::MAX, Vec::new())
    }

    pub fn of_chars<'a>(sets: impl Iterator<Item = &'a Set>) -> Self {
        let mut starts = vec![0x80];
        for set in sets {
            starts.extend_from_slice(set.wide_ranges().as_flattened());
        }
        // The stable sort merges the runs that are already in order.
        #[expect(clippy::stable_sort_primitive)]
        starts.sort();
        starts.dedup();
        starts.pop_if(|start| *start == CharSet::END);
        Self::new(0x7F, starts)
    }

    fn new(last_byte: u8, starts: Vec<u32>) -> Self {
        let classes = vec![0; usize::from(last_byte) + 1 + starts.len()];
        Self { last_byte, starts, classes, heirs: vec![0], work: Work::new(limits::ANALYSIS_WORK) }
    }

    pub fn len(&self) -> usize {
        self.classes.len()
    }

    pub fn single_bytes(&self) -> impl Iterator<Item = u8> + use<> {
        0..=self.last_byte
    }

    /// The atoms of a set, unless the work is spent.
    pub fn atoms(&mut self, set: &Set) -> Option<Vec<Atom>> {
        let mut atoms: Vec<Atom> = set.single_bytes().iter().map(usize::from).collect();
        let (first_wide, ranges) = (usize::from(self.last_byte) + 1, set.wide_ranges());
        let starts = self.starts.as_slice();
        let first = ranges.first().map_or(0, |range| starts.partition_point(|&s| s < range[0]));
        let mut index = first;
        for &[start, end] in ranges {
            while index < starts.len() && starts[index] < end {
                if starts[index] >= start {
                    atoms.push(first_wide + index);
                }
                index += 1;
            }
        }
        self.work.spend(atoms.len() + index - first);
        (!self.work.is_spent()).then_some(atoms)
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

    /// The runs of characters outside ASCII that share a symbol, if this is about characters.
    pub fn runs(&self, of_atom: &[Symbol]) -> Option<Vec<(u32, Symbol)>> {
        let wide = &of_atom[usize::from(self.last_byte) + 1..];
        let mut runs: Vec<_> = self.starts.iter().copied().zip(wide.iter().copied()).collect();
        runs.dedup_by_key(|run| run.1);
        (!runs.is_empty()).then_some(runs)
    }
}

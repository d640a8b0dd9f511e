//! Splits all bytes, or all characters, into the classes that some sets tell apart.
//!
//! This is partition refinement. It works on *atoms*, which no set divides, so that its cost does not depend
//! on the number of characters. All atoms start in one class, and each set splits the classes that it cuts.

use ofa_common::text::Common;

use super::common::Mask;
use super::usage::Usage;
use crate::base::limits::{self, Work};
use crate::syntax::{CharSet, Set, Sets};

/// A column of a transition table.
pub type Symbol = usize;

/// The index of a single byte, or of some characters that no set divides. The single bytes come first.
type Atom = usize;

/// The atoms for the characters outside ASCII, which are numbered from 0x80.
pub enum WideAtoms {
    /// The alphabet is one of bytes.
    None,
    /// The classes of the runtime's table.
    Common,
    /// Ranges of characters, by their first code points.
    Ranges(Vec<u32>),
}

/// A partition of the atoms into classes.
pub struct Partition {
    pub wide: WideAtoms,
    /// The class of each atom.
    classes: Vec<usize>,
    /// For each class, the new class that its atoms moved to when it was last split.
    moves_to: Vec<usize>,
    work: Work,
}

impl Partition {
    pub fn of_bytes() -> Self {
        Self::new(WideAtoms::None, 0x100)
    }

    /// A partition of the characters, with atoms that are fine enough for `sets` and for the assertions of
    /// `usage`.
    pub fn of_chars(usage: &Usage, sets: &Sets) -> Self {
        let sets: Vec<_> = usage.sets.iter().map(|&set| &sets[set]).collect();
        if sets.iter().all(|set| Mask::of(set.bounds()).is_some()) {
            return Self::new(WideAtoms::Common, 0x80 + Common::COUNT);
        }
        let words = if usage.needs_unicode() { CharSet::named(r"\w").bounds } else { Vec::new() };
        let mut starts =
            ascending(sets.iter().map(|set| set.bounds()).chain([&words[..], &[0x80]]));
        starts.pop_if(|start| *start == CharSet::END);
        let atoms = 0x80 + starts.len();
        Self::new(WideAtoms::Ranges(starts), atoms)
    }

    fn new(wide: WideAtoms, atoms: usize) -> Self {
        Self {
            wide,
            classes: vec![0; atoms],
            moves_to: vec![0],
            work: Work::new(limits::ANALYSIS_WORK),
        }
    }

    /// The number of atoms.
    pub fn len(&self) -> usize {
        self.classes.len()
    }

    /// The bytes that are atoms by themselves.
    pub fn single_bytes(&self) -> std::ops::RangeInclusive<u8> {
        0..=if matches!(self.wide, WideAtoms::None) { u8::MAX } else { 0x7F }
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
            WideAtoms::Common => atoms.extend(Mask::WORD.classes().map(|class| 0x80 + class)),
            _ => self.add_wide(&CharSet::named(r"\w").bounds, &mut atoms),
        }
        (!self.work.is_spent()).then_some(atoms)
    }

    /// Adds the atoms of the characters outside ASCII that lie within `bounds`.
    fn add_wide(&mut self, bounds: &[u32], atoms: &mut Vec<Atom>) {
        let starts = match &self.wide {
            _ if bounds.is_empty() => return,
            WideAtoms::Ranges(starts) => starts.as_slice(),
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

    /// Splits each class into the atoms that are among these, and the rest.
    pub fn refine(&mut self, atoms: &[Atom]) {
        let first_new = self.moves_to.len();
        for &atom in atoms {
            let class = self.classes[atom];
            if self.moves_to[class] < first_new {
                self.moves_to[class] = self.moves_to.len();
                self.moves_to.push(0);
            }
            self.classes[atom] = self.moves_to[class];
        }
    }

    /// Numbers the classes as symbols. Returns the symbol of each atom, and the first atom of each symbol.
    pub fn symbols(&self) -> (Vec<Symbol>, Vec<Atom>) {
        let mut of_class = vec![None; self.moves_to.len()];
        let mut first_atoms = Vec::new();
        let symbols = self.classes.iter().enumerate().map(|(atom, &class)| {
            *of_class[class].get_or_insert_with(|| {
                first_atoms.push(atom);
                first_atoms.len() - 1
            })
        });
        (symbols.collect(), first_atoms)
    }
}

/// The distinct bounds of some lists, ascending. Large classes share most of their bounds, so a bitmap drops
/// the duplicates before the sort.
fn ascending<'a>(lists: impl Iterator<Item = &'a [u32]>) -> Vec<u32> {
    let mut marks = vec![0u64; CharSet::END as usize / 64 + 1];
    let mut bounds = Vec::new();
    for list in lists {
        for &bound in list {
            let word = &mut marks[bound as usize / 64];
            let bit = 1 << (bound % 64);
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

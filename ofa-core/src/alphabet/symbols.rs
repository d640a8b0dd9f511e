//! An alphabet, and how it is built. Two bytes or characters share a symbol if no set and no assertion of the
//! pattern tells them apart.

use ofa_common::nfa::Toward;
use ofa_common::text::Side;
use rustc_hash::FxHashMap;

use super::chars::{Chars, Classes};
use super::partition::{Partition, Symbol, WideAtoms};
use super::usage::{SeenAs, Usage};
use crate::base::ids::SetId;
use crate::base::options::Haystack;
use crate::syntax::{Look, Sets, View};

/// Most symbols in an alphabet of characters. A symbol has to fit in a byte, beside the end of input, the
/// skip symbol and the runtime's mark for a byte that needs decoding.
const MAX_CHAR_SYMBOLS: usize = 250;

/// The symbols that the automata of one pattern read.
#[derive(Debug)]
pub struct Alphabet {
    pub haystack: Haystack,
    /// The symbol of each byte, or of each ASCII byte if there are `chars`.
    pub bytes: Vec<Symbol>,
    /// The symbols outside ASCII, if the units are characters.
    pub chars: Option<Chars>,
    /// What assertions see before a position, by the symbol that lies there. The edge of the input comes
    /// last.
    pub before: Vec<View>,
    /// What assertions see after a position, by the symbol that lies there. The edge of the input comes last.
    pub after: Vec<View>,
    /// The symbols that make up each set.
    symbols: FxHashMap<SetId, Vec<Symbol>>,
}

impl Alphabet {
    pub(super) fn of_bytes(usage: &Usage, sets: &Sets, haystack: Haystack) -> Option<Self> {
        Some(Self::build(Partition::of_bytes(), usage, sets, haystack)?.0)
    }

    pub(super) fn of_chars(usage: &Usage, sets: &Sets, haystack: Haystack) -> Option<Self> {
        let partition = Partition::of_chars(usage, sets);
        let (mut alphabet, sides) = Self::build(partition, usage, sets, haystack)?;
        if haystack == Haystack::Bytes {
            alphabet.add_invalid_symbols(usage, &sides);
        }
        (alphabet.end() <= MAX_CHAR_SYMBOLS).then_some(alphabet)
    }

    /// Adds the symbols for bytes that are not valid UTF-8. `sides` has the side of each symbol so far.
    fn add_invalid_symbols(&mut self, usage: &Usage, sides: &[Side]) {
        let seen_as = usage.seen_as();
        let first = self.end();
        let mut symbol = |seen: Side| {
            let before = View::of(seen_as[seen as usize].before);
            let end = self.end();
            (first..end).find(|&symbol| self.before[symbol] == before).unwrap_or_else(|| {
                self.before.insert(end, before);
                self.after.insert(end, View::of(seen_as[Side::Invalid as usize].after));
                end
            })
        };
        let invalid = symbol(Side::Invalid);
        let is_word = |side| matches!(side, Side::AsciiWord | Side::UnicodeWord);
        let seen =
            sides.iter().map(|&side| if is_word(side) { Side::UnicodeWord } else { Side::Other });
        let trailing = seen.map(symbol).collect();
        if let Some(chars) = &mut self.chars {
            chars.invalid = invalid;
            chars.trailing = trailing;
        }
    }

    /// Refines the partition into an alphabet. Returns that, and the side of the first atom of each symbol.
    fn build(
        mut partition: Partition,
        usage: &Usage,
        sets: &Sets,
        haystack: Haystack,
    ) -> Option<(Self, Vec<Side>)> {
        let seen_as = usage.seen_as();
        let mut sides: Vec<_> = partition.single_bytes().map(Side::of_byte).collect();
        sides.resize(partition.len(), Side::Other);
        if usage.needs_unicode() {
            for atom in partition.word_atoms()? {
                sides[atom] = Side::UnicodeWord;
            }
        }
        refine_by_sides(&mut partition, &sides, &seen_as);
        let mut members = Vec::new();
        for &set in &usage.sets {
            let atoms = partition.atoms(&sets[set])?;
            partition.refine(&atoms);
            members.push(atoms);
        }

        let (of_atom, first_atoms) = partition.symbols();
        let symbols = usage.sets.iter().zip(members).map(|(&set, mut atoms)| {
            atoms.retain(|&atom| first_atoms[of_atom[atom]] == atom);
            (set, atoms.into_iter().map(|atom| of_atom[atom]).collect())
        });
        let sides: Vec<_> = first_atoms.iter().map(|&atom| sides[atom]).collect();
        let views = sides.iter().chain([&Side::Edge]).map(|&side| seen_as[side as usize]);
        let (before, after) =
            views.map(|seen| (View::of(seen.before), View::of(seen.after))).unzip();
        let (bytes, wide) = of_atom.split_at(partition.single_bytes().len());
        let classes = match partition.wide {
            WideAtoms::None => None,
            WideAtoms::Common => Some(Classes::Common(wide.to_vec())),
            WideAtoms::Ranges(starts) => {
                let mut runs: Vec<_> = starts.into_iter().zip(wide.iter().copied()).collect();
                runs.dedup_by_key(|run| run.1);
                Some(Classes::Own(runs))
            }
        };
        let chars = classes.map(|classes| Chars { classes, invalid: 0, trailing: Vec::new() });
        let mut alphabet = Self {
            haystack,
            bytes: bytes.to_vec(),
            chars,
            before,
            after,
            symbols: symbols.collect(),
        };
        alphabet.mark_neighbours(&usage.looks);
        Some((alphabet, sides))
    }

    /// Gives the view of each symbol the bit of each one-unit look-around whose set holds that symbol.
    fn mark_neighbours(&mut self, looks: &[Look]) {
        for &look in looks {
            if let Look::Neighbour { toward, set, bit, .. } = look {
                let views =
                    if toward == Toward::Ahead { &mut self.after } else { &mut self.before };
                self.symbols[&set].iter().for_each(|&symbol| views[symbol].sets |= 1 << bit);
            }
        }
    }

    /// The symbol for the edge of the input. The symbols of bytes and characters are all lower.
    pub fn end(&self) -> Symbol {
        self.before.len() - 1
    }

    /// The symbol that a scan reads on the later bytes of a character. It changes no state.
    pub fn skip(&self) -> Option<Symbol> {
        self.chars.as_ref().map(|_| self.end() + 1)
    }

    /// The symbols that make up a set.
    pub fn symbols(&self, set: SetId) -> &[Symbol] {
        &self.symbols[&set]
    }

    /// For each symbol, whether it can begin with a byte outside ASCII, in an alphabet of characters.
    pub fn wide_symbols(&self) -> Vec<bool> {
        let mut is_wide = vec![false; self.end()];
        if let Some(chars) = &self.chars {
            chars.classes.symbols().into_iter().for_each(|symbol| is_wide[symbol] = true);
            if self.haystack == Haystack::Bytes {
                is_wide[chars.invalid..].fill(true);
            }
        }
        is_wide
    }
}

/// Splits apart the atoms that assertions tell apart. `sides` has the side of each atom.
fn refine_by_sides(partition: &mut Partition, sides: &[Side], seen_as: &[SeenAs]) {
    for side in Side::ALL {
        let seen = seen_as[side as usize];
        if seen != seen_as[Side::Other as usize] && side != Side::Edge {
            let is_alike = Side::ALL.map(|other| seen_as[other as usize] == seen);
            let atoms: Vec<_> =
                (0..sides.len()).filter(|&atom| is_alike[sides[atom] as usize]).collect();
            partition.refine(&atoms);
        }
    }
}

/// The distinct views in a list, and for each entry of the list its index among those.
pub fn distinct(views: &[View]) -> (Vec<View>, Vec<usize>) {
    let mut found = Vec::new();
    let index = |view: &View| {
        found.iter().position(|known| known == view).unwrap_or_else(|| {
            found.push(*view);
            found.len() - 1
        })
    };
    let indices = views.iter().map(index).collect();
    (found, indices)
}

//! An alphabet, and how it is built.

use ofa_common::nfa::Toward;
use ofa_common::text::Side;
use rustc_hash::FxHashMap;

use super::chars::{Chars, Classes};
use super::partition::{Partition, Symbol, Wide};
use super::usage::Usage;
use crate::base::ids::SetId;
use crate::base::options::Haystack;
use crate::syntax::{Look, Sets, View};

/// Leaves room in a byte for the end, the skip symbol and the runtime's "decode me".
const MAX_CHAR_SYMBOLS: usize = 250;

#[derive(Debug)]
pub struct Alphabet {
    pub haystack: Haystack,
    /// The symbol of each byte, or of each ASCII byte if there are `chars`.
    pub bytes: Vec<Symbol>,
    pub chars: Option<Chars>,
    /// How each symbol, and last the end of input, looks from the position after it.
    pub before: Vec<View>,
    /// The same, from the position before it.
    pub after: Vec<View>,
    symbols: FxHashMap<SetId, Vec<Symbol>>,
}

impl Alphabet {
    pub(super) fn of_bytes(usage: &Usage, sets: &Sets, haystack: Haystack) -> Option<Self> {
        Some(Self::build(Partition::of_bytes(), usage, sets, haystack)?.0)
    }

    pub(super) fn of_chars(usage: &Usage, sets: &Sets, haystack: Haystack) -> Option<Self> {
        let used: Vec<_> = usage.sets.iter().map(|&set| &sets[set]).collect();
        let partition = Partition::of_chars(&used, usage.needs_unicode());
        let (mut alphabet, sides) = Self::build(partition, usage, sets, haystack)?;
        if haystack == Haystack::Bytes {
            alphabet.add_invalid_symbols(usage, &sides);
        }
        (alphabet.end() <= MAX_CHAR_SYMBOLS).then_some(alphabet)
    }

    /// `sides` says what each symbol's characters are.
    fn add_invalid_symbols(&mut self, usage: &Usage, sides: &[Side]) {
        let (seen_as, first) = (usage.sides(), self.end());
        let mut symbol = |seen: Side| {
            let (before, end) = (View::of(seen_as[seen as usize].0), self.end());
            (first..end).find(|&symbol| self.before[symbol] == before).unwrap_or_else(|| {
                self.before.insert(end, before);
                self.after.insert(end, View::of(seen_as[Side::Invalid as usize].1));
                end
            })
        };
        let invalid = symbol(Side::Invalid);
        let is_word = |side| matches!(side, Side::AsciiWord | Side::UnicodeWord);
        let seen =
            sides.iter().map(|&side| if is_word(side) { Side::UnicodeWord } else { Side::Other });
        let trailing = seen.map(symbol).collect();
        if let Some(chars) = &mut self.chars {
            (chars.invalid, chars.trailing) = (invalid, trailing);
        }
    }

    /// The alphabet, and the side that an example of each symbol is.
    fn build(
        mut partition: Partition,
        usage: &Usage,
        sets: &Sets,
        haystack: Haystack,
    ) -> Option<(Self, Vec<Side>)> {
        let seen_as = usage.sides();
        let mut sides: Vec<_> = partition.single_bytes().map(Side::of_byte).collect();
        sides.resize(partition.len(), Side::Other);
        if usage.needs_unicode() {
            for atom in partition.word_atoms()? {
                sides[atom] = Side::UnicodeWord;
            }
        }
        for side in Side::ALL {
            if seen_as[side as usize] != seen_as[Side::Other as usize] && side != Side::Edge {
                let alike =
                    Side::ALL.map(|other| seen_as[other as usize] == seen_as[side as usize]);
                partition.refine(
                    &(0..sides.len())
                        .filter(|&atom| alike[sides[atom] as usize])
                        .collect::<Vec<_>>(),
                );
            }
        }
        let mut members = Vec::new();
        for &set in &usage.sets {
            let atoms = partition.atoms(&sets[set])?;
            partition.refine(&atoms);
            members.push(atoms);
        }

        let (of_atom, examples) = partition.symbols();
        let symbols = usage.sets.iter().zip(members).map(|(&set, mut atoms)| {
            atoms.retain(|&atom| examples[of_atom[atom]] == atom);
            (set, atoms.into_iter().map(|atom| of_atom[atom]).collect())
        });
        let sides: Vec<_> = examples.iter().map(|&atom| sides[atom]).collect();
        let views = sides.iter().chain([&Side::Edge]).map(|&side| seen_as[side as usize]);
        let (before, after) =
            views.map(|(before, after)| (View::of(before), View::of(after))).unzip();
        let (bytes, wide) = of_atom.split_at(partition.single_bytes().len());
        let classes = match partition.wide {
            Wide::None => None,
            Wide::Common => Some(Classes::Common(wide.to_vec())),
            Wide::Ranges(starts) => {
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
        for &look in &usage.looks {
            if let Look::Neighbour { toward, set, bit, .. } = look {
                let views = if toward == Toward::Ahead {
                    &mut alphabet.after
                } else {
                    &mut alphabet.before
                };
                alphabet.symbols[&set].iter().for_each(|&symbol| views[symbol].sets |= 1 << bit);
            }
        }
        Some((alphabet, sides))
    }

    /// The symbol for the edge of the input. Those of its contents are all lower.
    pub fn end(&self) -> Symbol {
        self.before.len() - 1
    }

    /// The symbol that a scan reads on the later bytes of a character. It changes no state.
    pub fn skip(&self) -> Option<Symbol> {
        self.chars.as_ref().map(|_| self.end() + 1)
    }

    pub fn symbols(&self, set: SetId) -> &[Symbol] {
        &self.symbols[&set]
    }

    /// For each symbol, whether it can begin with a byte which is no symbol by itself.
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

/// The distinct views in a list, and the index among them of each.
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

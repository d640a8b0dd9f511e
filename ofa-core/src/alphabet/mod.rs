//! Equivalence classes: the symbols that the automata read.
//!
//! A symbol stands for bytes where the byte automaton is small. With large Unicode classes it
//! stands for whole characters, so that `\w` is one step and not hundreds of states.

mod partition;

use rustc_hash::FxHashMap;

use self::partition::Partition;
use crate::Haystack;
use crate::ids::SetId;
use crate::syntax::{CharSet, Expr, Look, Lowering, Set, Sets, Side};

/// A class with more characters than this outside ASCII is large.
const SMALL_CLASS: usize = 64;
/// Leaves room in a byte for the end, the skip symbol and the runtime's "decode me".
const MAX_CHAR_SYMBOLS: usize = 250;

/// A column of a transition table.
pub type Symbol = usize;

#[derive(Debug)]
pub struct Alphabet {
    pub haystack: Haystack,
    /// The symbol of each byte, or of each ASCII byte if there are `chars`.
    pub bytes: Vec<Symbol>,
    pub chars: Option<Chars>,
    /// How each symbol, and last the end of input, looks from the position after it.
    pub before: Vec<Side>,
    /// The same, from the position before it.
    pub after: Vec<Side>,
    symbols: FxHashMap<SetId, Vec<Symbol>>,
}

/// The symbols outside ASCII.
#[derive(Debug)]
pub struct Chars {
    /// The first code point and the symbol of each run, ascending from U+0080.
    pub runs: Vec<(u32, Symbol)>,
    /// The symbol of a byte that is part of no character.
    pub invalid: Symbol,
    /// The same for a stray continuation byte, by the symbol of the character that it trails.
    /// Looking back from such a byte, the regex crate's Unicode assertions see that character.
    pub trailing: Vec<Symbol>,
}

/// Why patterns have no alphabet, and so no DFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// A Unicode word boundary needs whole characters, and something else needs single bytes.
    MixedUnits,
    TooLarge,
}

/// The sets and assertions that some expressions use.
#[derive(Default)]
struct Usage {
    sets: Vec<SetId>,
    looks: Vec<Look>,
}

impl Usage {
    fn of(exprs: &[Expr]) -> Self {
        let mut usage = Self::default();
        for expr in exprs {
            expr.walk(&mut |part| match part {
                Expr::Set(set) => usage.sets.push(*set),
                Expr::Look(look) if !usage.looks.contains(look) => usage.looks.push(*look),
                _ => {}
            });
        }
        usage.sets.sort_unstable();
        usage.sets.dedup();
        usage
    }

    /// The first side that no assertion here tells from `side`, in the place that `holds` puts it.
    fn canonical(&self, side: Side, holds: impl Fn(Look, Side, Side) -> bool) -> Side {
        let alike = |other: &Side| {
            self.looks.iter().all(|&look| {
                Side::ALL.iter().all(|&far| holds(look, side, far) == holds(look, *other, far))
            })
        };
        Side::ALL.into_iter().find(alike).unwrap_or(side)
    }

    /// For each side, its canonical form before and after a position.
    fn views(&self) -> [(Side, Side); 7] {
        Side::ALL.map(|side| {
            let before = self.canonical(side, Look::holds);
            (before, self.canonical(side, |look, near, far| look.holds(far, near)))
        })
    }
}

impl Alphabet {
    /// Chooses the alphabet for some patterns, and gives them rewritten in its units.
    pub fn choose(
        exprs: &[Expr],
        sets: &mut Sets,
        haystack: Haystack,
    ) -> Result<(Self, Vec<Expr>), Obstacle> {
        let usage = Usage::of(exprs);
        let empty_inside_char = exprs.iter().any(|e| e.matches_empty(Side::Invalid, Side::Invalid));
        let needs_chars = usage.looks.iter().any(|look| look.needs_unicode())
            || (empty_inside_char && haystack == Haystack::Text);
        let needs_bytes = usage.sets.iter().any(|&set| sets[set].has_raw_bytes())
            || (empty_inside_char && haystack == Haystack::Bytes);
        let has_large_class = usage.sets.iter().any(
            |&set| matches!(&sets[set], Set::Chars(chars) if chars.non_ascii_len() > SMALL_CLASS),
        );
        if needs_chars && needs_bytes {
            return Err(Obstacle::MixedUnits);
        }
        if needs_chars || (has_large_class && !needs_bytes) {
            match Self::of_chars(&usage, sets, haystack) {
                Some(alphabet) => return Ok((alphabet, exprs.to_vec())),
                None if needs_chars => return Err(Obstacle::TooLarge),
                None => {}
            }
        }
        let mut lowering = Lowering::new(sets);
        let lowered: Option<Vec<_>> = exprs.iter().map(|expr| lowering.lower(expr)).collect();
        let lowered = lowered.ok_or(Obstacle::TooLarge)?;
        let partition = Partition::of_bytes();
        let alphabet = Self::build(partition, &Usage::of(&lowered), sets, haystack, None);
        Ok((alphabet.ok_or(Obstacle::TooLarge)?.0, lowered))
    }

    fn of_chars(usage: &Usage, sets: &Sets, haystack: Haystack) -> Option<Self> {
        let word = usage.looks.iter().any(|look| look.needs_unicode());
        let word = word.then(|| Set::Chars(CharSet::word()));
        let partition = Partition::of_chars(usage.sets.iter().map(|&set| &sets[set]).chain(&word));
        let (mut alphabet, sides) = Self::build(partition, usage, sets, haystack, word.as_ref())?;
        if haystack == Haystack::Bytes {
            alphabet.add_invalid_symbols(usage, &sides);
        }
        (alphabet.end() <= MAX_CHAR_SYMBOLS).then_some(alphabet)
    }

    /// `sides` says what each symbol's characters are.
    fn add_invalid_symbols(&mut self, usage: &Usage, sides: &[Side]) {
        let views = usage.views();
        let first = self.end();
        let mut symbol = |seen: Side| {
            let (before, end) = (views[seen as usize].0, self.end());
            (first..end).find(|&symbol| self.before[symbol] == before).unwrap_or_else(|| {
                self.before.insert(end, before);
                self.after.insert(end, views[Side::Invalid as usize].1);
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
        word: Option<&Set>,
    ) -> Option<(Self, Vec<Side>)> {
        let views = usage.views();
        let mut sides: Vec<_> = partition.single_bytes().map(Side::of_byte).collect();
        sides.resize(partition.len(), Side::Other);
        for atom in word.map_or(Some(Vec::new()), |word| partition.atoms(word))? {
            if sides[atom] == Side::Other {
                sides[atom] = Side::UnicodeWord;
            }
        }
        for side in Side::ALL {
            let alike = |&atom: &usize| views[sides[atom] as usize] == views[side as usize];
            if !usage.looks.is_empty() && views[side as usize] != views[Side::Other as usize] {
                partition.refine(&(0..sides.len()).filter(alike).collect::<Vec<_>>());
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
        let views = examples.iter().map(|&atom| views[sides[atom] as usize]);
        let (before, after) = views.chain([(Side::Edge, Side::Edge)]).unzip();
        let alphabet = Self {
            haystack,
            bytes: of_atom[..partition.single_bytes().count()].to_vec(),
            chars: partition.runs(&of_atom).map(|runs| Chars {
                runs,
                invalid: 0,
                trailing: Vec::new(),
            }),
            before,
            after,
            symbols: symbols.collect(),
        };
        Some((alphabet, examples.iter().map(|&atom| sides[atom]).collect()))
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

    /// The symbols that can begin with a byte which is no symbol by itself.
    pub fn wide_symbols(&self) -> Vec<Symbol> {
        let Some(chars) = &self.chars else { return Vec::new() };
        let mut is_wide = vec![false; self.end()];
        for &(_, symbol) in &chars.runs {
            is_wide[symbol] = true;
        }
        if self.haystack == Haystack::Bytes {
            is_wide[chars.invalid..].fill(true);
        }
        (0..self.end()).filter(|&symbol| is_wide[symbol]).collect()
    }
}

impl Chars {
    /// The index of the run that holds a code point outside ASCII.
    pub fn run_of(&self, code: u32) -> usize {
        self.runs.partition_point(|&(start, _)| start <= code) - 1
    }
}

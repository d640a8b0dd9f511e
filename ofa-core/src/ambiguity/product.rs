//! Searches the product of two anchored DFAs, breadth first, for an input that gives some pair of results.
//!
//! A result holds positions, of which there are infinitely many. But it only matters here which of them are
//! equal, so they are numbered in the order in which a pair of walks holds them. That leaves finitely many
//! pairs.

use crate::alphabet::{Alphabet, Symbol};
use crate::base::error::printable;
use crate::base::ids::{Id, Interner, Member, StateId, Tag};
use crate::base::limits::{self, Work};
use crate::dfa::{DEAD, Dfa, Source};

/// The work of one step of a pair, beside that of its registers.
const STEP_WORK: usize = 20;

/// Stands for a position of the input. Two are equal if their positions are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Position(usize);

impl Position {
    /// The position before the symbol that is being read.
    const HERE: Self = Self(usize::MAX);
}

/// The last match that a walk has reported.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Outcome {
    pub member: Member,
    pub end: Position,
    tags: Vec<(Tag, Position)>,
}

/// The configuration of one DFA after some input.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Walk {
    state: StateId,
    registers: Vec<Option<Position>>,
    pub outcome: Option<Outcome>,
}

impl Walk {
    pub fn has_ended(&self) -> bool {
        self.state == DEAD
    }

    /// The walk after one more symbol.
    fn step(&self, dfa: &Dfa, symbol: Symbol) -> Self {
        let edge = dfa.row(self.state)[symbol];
        let value = |source| match source {
            Source::Unset => None,
            Source::Here => Some(Position::HERE),
            Source::Register(register) => self.registers[register.index()],
        };
        let mut next = Self { state: edge.next, ..self.clone() };
        if let Some(accept) = edge.accept.map(|accept| &dfa.accepts[accept.index()]) {
            let groups = accept.tags.iter().filter(|(tag, _)| *tag != Tag::END);
            next.outcome = Some(Outcome {
                member: accept.members[0],
                end: value(accept.end()).unwrap_or(Position::HERE),
                tags: groups.filter_map(|&(tag, source)| Some((tag, value(source)?))).collect(),
            });
        }
        for &(register, source) in edge.moves.iter().flat_map(|moves| &dfa.moves[moves.index()]) {
            next.registers[register.index()] = value(source);
        }
        if next.has_ended() {
            next.registers.fill(None);
        }
        next
    }

    /// Every position that the walk holds, in its registers and in its outcome.
    fn positions(&mut self) -> impl Iterator<Item = &mut Position> {
        let reported = self.outcome.iter_mut().flat_map(|Outcome { end, tags, .. }| {
            [end].into_iter().chain(tags.iter_mut().map(|(_, position)| position))
        });
        self.registers.iter_mut().flatten().chain(reported)
    }
}

/// An input on which the walks end as was asked.
pub struct Found {
    #[cfg_attr(not(feature = "derive"), allow(dead_code))]
    pub walks: [Walk; 2],
    /// The input, ready to be printed, if it can be spelt in ASCII and stands at the start of a text.
    pub example: Option<String>,
}

/// The search was given up at its limit on work.
pub struct TooMuchWork;

/// Finds a shortest input on which the two walks end so that `is_wanted` holds. A pair of walks is only
/// followed while `may_lead_there` does.
pub fn find_input(
    dfas: [&Dfa; 2],
    alphabet: &Alphabet,
    may_lead_there: &dyn Fn(&[Walk; 2]) -> bool,
    is_wanted: &mut dyn FnMut(&[Walk; 2]) -> bool,
) -> Result<Option<Found>, TooMuchWork> {
    let mut pairs = Interner::<usize, [Walk; 2]>::default();
    // For each pair, the input that first led to it, if that can be shown.
    let mut inputs = Vec::new();
    // The edge of the input is the last symbol, and the one to try first.
    let symbols = (0..=alphabet.end()).rev();
    for before in symbols.clone() {
        let start = |dfa: &Dfa| Walk {
            state: dfa.starts[before],
            registers: vec![None; dfa.registers],
            outcome: None,
        };
        let is_new = pairs.intern(&dfas.map(start)) == inputs.len();
        if is_new {
            inputs.push((before == alphabet.end()).then(String::new));
        }
    }

    let mut work = Work::new(limits::AMBIGUITY_WORK);
    let mut done = 0;
    while let Some(pair) = pairs.values().get(done).cloned() {
        for symbol in symbols.clone() {
            work.spend(STEP_WORK + dfas[0].registers + dfas[1].registers);
            let mut next = [pair[0].step(dfas[0], symbol), pair[1].step(dfas[1], symbol)];
            renumber(&mut next);
            if !may_lead_there(&next) {
                continue;
            }
            let is_known = pairs.intern(&next) < inputs.len();
            if is_known {
                continue;
            }
            let input = extended(inputs[done].clone(), symbol, alphabet);
            if next.iter().all(Walk::has_ended) && is_wanted(&next) {
                let example = input.map(|input| printable(input.chars()));
                return Ok(Some(Found { walks: next, example }));
            }
            inputs.push(input);
        }
        if work.is_spent() {
            return Err(TooMuchWork);
        }
        done += 1;
    }
    Ok(None)
}

/// Numbers the positions of a pair by first appearance, so that pairs with the same equalities are equal.
fn renumber(pair: &mut [Walk; 2]) {
    let mut seen = Vec::new();
    for position in pair.iter_mut().flat_map(Walk::positions) {
        let number = seen.iter().position(|known| known == position).unwrap_or(seen.len());
        if number == seen.len() {
            seen.push(*position);
        }
        *position = Position(number);
    }
}

/// The input with a character of this symbol after it. Letters and digits make the best examples.
fn extended(input: Option<String>, symbol: Symbol, alphabet: &Alphabet) -> Option<String> {
    let mut input = input?;
    if symbol != alphabet.end() {
        let mut bytes = (b'a'..=b'z').chain(b'0'..=b'9').chain(b' '..=b'~').chain(0..b' ');
        input.push(bytes.find(|&byte| alphabet.bytes[usize::from(byte)] == symbol)?.into());
    }
    Some(input)
}

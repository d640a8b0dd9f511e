//! The engines that plans refer to.

use ofa_format::nfa::Origin;
use ofa_format::plan::Parts;

use crate::alphabet::{Alphabet, Obstacle};
use crate::backtracker::Backtracker;
use crate::bits::Bits;
use crate::dfa::Dfa;
use crate::filter::Sieve;
use crate::ids::{Id, PartId};
use crate::nfa::Nfa;
use crate::ofa::Ofa;
use crate::openers::Openers;
use crate::options::{Haystack, Options};
use crate::syntax::Sets;
use crate::word_nfa::WordNfa;

/// In the compiler, a plan names each engine by its place in a [`Stock`].
#[derive(Clone, Copy)]
pub struct Built;

impl Parts for Built {
    type Sieve = PartId;
    type Openers = Option<PartId>;
    type Bits = PartId;
    type Machine = PartId;
    type Leftmost = PartId;
    type Walker = PartId;
    type Table = PartId;
    type Backtracker = PartId;
    type WordNfa = PartId;
    type ThreadNfa = PartId;
}

pub enum Part {
    Sieve(Box<Sieve>),
    Openers(Openers),
    Bits(Bits),
    Machine(Role, Box<Scanner>),
    /// An anchored DFA, as code or as a table.
    Walker(Role, Box<Dfa>, Form),
    Backtracker(Box<Backtracker>),
    WordNfa(Box<WordNfa>, Origin),
    ThreadNfa(Nfa, Origin),
}

/// What a DFA is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Every end.
    Ends,
    /// The first end of an anchored pattern.
    Tester,
    /// The first end of a looser pattern.
    Loose,
    /// The leftmost-first match at a position, with its groups.
    Walker,
    /// The same without them.
    PlainWalker,
    /// The end of the leftmost-first match.
    Leftmost,
    /// From the end of a match back to its start.
    Reverse,
}

/// How a machine is written out, and why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Match,
    /// A table, since rustc would be slow to compile it.
    LargeTable,
    /// A table, since few programs run it and all would compile it.
    SpareTable,
}

/// An OFA that scans for ends of matches.
pub struct Scanner {
    pub dfa: Dfa,
    pub ofa: Ofa,
    pub form: Form,
}

/// Why there is no DFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Absence {
    /// It has more states than this budget, or took too much work.
    OverBudget(usize),
    /// With its tags, it is too large to be written as code.
    TooManyTags,
    NoAlphabet(Obstacle),
    /// A look-around tests more than the character beside it.
    LookAround,
}

/// The engines of one macro call, and what they share.
pub struct Stock {
    pub haystack: Haystack,
    pub options: Options,
    pub sets: Sets,
    pub alphabet: Result<Alphabet, Obstacle>,
    pub parts: Vec<Part>,
    /// Why the first DFA that was wanted is missing, if one is.
    pub absence: Option<Absence>,
}

impl Stock {
    pub fn add(&mut self, part: Part) -> PartId {
        self.parts.push(part);
        PartId::new(self.parts.len() - 1)
    }

    pub fn part(&self, id: PartId) -> &Part {
        &self.parts[id.index()]
    }

    pub fn scanner(&self, id: PartId) -> &Scanner {
        let Part::Machine(_, scanner) = self.part(id) else {
            unreachable!("the plan names a machine")
        };
        scanner
    }

    pub fn walker(&self, id: PartId) -> &Dfa {
        let Part::Walker(_, dfa, _) = self.part(id) else {
            unreachable!("the plan names an anchored DFA")
        };
        dfa
    }

    pub fn word_nfa(&self, id: PartId) -> &WordNfa {
        let Part::WordNfa(nfa, _) = self.part(id) else {
            unreachable!("the plan names a word NFA")
        };
        nfa
    }

    pub fn sieve(&self, id: PartId) -> &Sieve {
        let Part::Sieve(sieve) = self.part(id) else { unreachable!("the plan names a sieve") };
        sieve
    }
}

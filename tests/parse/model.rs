//! Random patterns with look-around, as trees that are both printed and run. Nothing here is shared
//! with ofa.

use std::fmt;

use ofa_test_support::Rng;

/// Each class of the patterns is a union of these, so they stand for all characters.
pub const LETTERS: [char; 4] = ['a', 'b', 'é', '-'];

const CLASSES: &[&str] = &["a", "a", "b", "é", "-", "ab", "aé-", "abé", "abé-", "abé-"];

pub enum Tree {
    Class(&'static str),
    End,
    WordEdge,
    Around(Side, Sign, Box<Tree>),
    Both(Box<Tree>, Box<Tree>),
    Either(Box<Tree>, Box<Tree>),
    Optional(Box<Tree>),
    Loop(Box<Tree>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Ahead,
    Behind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Sign {
    Positive,
    Negative,
}

/// What is assumed of all that follows a text.
#[derive(Clone, Copy, PartialEq)]
pub enum Sequel {
    Nothing,
    Suits,
    Fails,
}

impl Tree {
    /// A look-around beside a loop, so that texts of any length can get far.
    pub fn random(rng: &mut Rng) -> Self {
        let around = Box::new(Self::around(rng, 3));
        let run = Box::new(Self::Loop(Box::new(Self::grow(rng, 1, Side::Ahead))));
        let core = match rng.u8(..4) {
            0 => Self::Both(run, around),
            1 => Self::Loop(Box::new(Self::Both(around, Box::new(Self::Class("abé-"))))),
            _ => Self::Both(around, run),
        };
        Self::Both(Box::new(core), Box::new(Self::grow(rng, 2, Side::Ahead)))
    }

    fn around(rng: &mut Rng, depth: usize) -> Self {
        let side = if rng.u8(..4) == 0 { Side::Behind } else { Side::Ahead };
        let sign = if rng.bool() { Sign::Positive } else { Sign::Negative };
        Self::Around(side, sign, Box::new(Self::grow(rng, depth, side)))
    }

    fn grow(rng: &mut Rng, depth: usize, side: Side) -> Self {
        let part = |rng: &mut Rng| Box::new(Self::grow(rng, depth - 1, side));
        match rng.u8(..if depth == 0 { 1 } else { 14 }) {
            1..=6 => Self::Both(part(rng), part(rng)),
            7 => Self::Either(part(rng), part(rng)),
            8 | 9 if side == Side::Ahead => Self::Loop(part(rng)),
            8..=10 => Self::Optional(part(rng)),
            11 | 12 => Self::around(rng, depth - 1),
            13 if rng.bool() => Self::End,
            13 => Self::WordEdge,
            _ => Self::Class(rng.choice(CLASSES).unwrap()),
        }
    }

    /// Whether some way through the tree reads all of the text.
    pub fn reads(&self, text: &[char], sequel: Sequel) -> bool {
        self.ends(text, 1, sequel) >> text.len() != 0
    }

    /// A set of positions has a bit for each.
    fn ends(&self, text: &[char], starts: u32, sequel: Sequel) -> u32 {
        let from = |tree: &Self, starts| tree.ends(text, starts, sequel);
        match self {
            Self::Both(first, second) => from(second, from(first, starts)),
            Self::Either(first, second) => from(first, starts) | from(second, starts),
            Self::Optional(body) => starts | from(body, starts),
            Self::Loop(body) => match starts | from(body, starts) {
                more if more == starts => starts,
                more => from(self, more),
            },
            _ => (0..=text.len())
                .filter(|at| starts >> at & 1 == 1)
                .filter_map(|at| self.step(text, at, sequel))
                .fold(0, |ends, end| ends | 1 << end),
        }
    }

    fn step(&self, text: &[char], at: usize, sequel: Sequel) -> Option<usize> {
        let is_word = |at| text.get(at).is_some_and(|&c: &char| c != '-');
        let holds = match self {
            _ if at == text.len() && sequel != Sequel::Nothing => sequel == Sequel::Suits,
            Self::Class(class) => return class.contains(*text.get(at)?).then_some(at + 1),
            Self::End => at == text.len(),
            Self::WordEdge => is_word(at.wrapping_sub(1)) != is_word(at),
            Self::Around(side, sign, body) => {
                let sequel = match (sign, sequel) {
                    (Sign::Negative, Sequel::Suits) => Sequel::Fails,
                    (Sign::Negative, Sequel::Fails) => Sequel::Suits,
                    _ => sequel,
                };
                let matches = match side {
                    Side::Ahead => body.ends(text, 1 << at, sequel) != 0,
                    Side::Behind => body.ends(text, (2 << at) - 1, sequel) >> at & 1 == 1,
                };
                matches == (*sign == Sign::Positive)
            }
            _ => unreachable!("it has parts"),
        };
        holds.then_some(at)
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Class(class) => write!(f, "[{class}]"),
            Self::End => f.write_str("$"),
            Self::WordEdge => f.write_str(r"\b"),
            Self::Around(side, sign, body) => {
                let side = if *side == Side::Behind { "<" } else { "" };
                write!(f, "(?{side}{}{body})", if *sign == Sign::Positive { '=' } else { '!' })
            }
            Self::Both(first, second) => write!(f, "{first}{second}"),
            Self::Either(first, second) => write!(f, "(?:{first}|{second})"),
            Self::Optional(body) => write!(f, "(?:{body})?"),
            Self::Loop(body) => write!(f, "(?:{body})*"),
        }
    }
}

//! Makes a tree.

use fastrand::Rng;

use super::tree::{Neighbour, Tree, Unit};
use crate::generate::pick;
use crate::spec::Haystack;

pub const CHARS: &[Unit] = &[
    Unit::Char("a", |c| c == 'a'),
    Unit::Char("a", |c| c == 'a'),
    Unit::Char("b", |c| c == 'b'),
    Unit::Char("b", |c| c == 'b'),
    Unit::Char("c", |c| c == 'c'),
    Unit::Char("é", |c| c == 'é'),
    Unit::Char("[ab]", |c| matches!(c, 'a' | 'b')),
    Unit::Char("[^a]", |c| c != 'a'),
    Unit::Char(".", |c| c != '\n'),
    Unit::Char(r"\w", char::is_alphanumeric),
    Unit::Char(r"\S", |c| !c.is_whitespace()),
    Unit::Char(r"\s", char::is_whitespace),
    Unit::Char("(?i:k)", |c| matches!(c, 'k' | 'K' | '\u{212A}')),
];
const BYTES: &[Unit] =
    &[Unit::Byte(r"(?-u:\xFF)", |byte| byte == 0xFF), Unit::Byte("(?s-u:.)", |_| true)];
pub const ASSERTIONS: &[Tree] = &[
    Tree::Assertion("^", |before, _| before == Neighbour::Edge),
    Tree::Assertion("$", |_, after| after == Neighbour::Edge),
    Tree::Assertion("(?m:^)", |before, _| {
        matches!(before, Neighbour::Edge | Neighbour::Char('\n'))
    }),
    Tree::Assertion("(?m:$)", |_, after| matches!(after, Neighbour::Edge | Neighbour::Char('\n'))),
    Tree::Assertion(r"\b", |before, after| is_word(before) != is_word(after)),
];
/// Several groups may have each, though ofa refuses that unless they exclude one another.
pub const NAMES: [&str; 2] = ["x", "y"];

fn is_word(neighbour: Neighbour) -> bool {
    matches!(neighbour, Neighbour::Char(c) if c.is_alphanumeric())
}

/// What a pattern may have beside the syntax of `regex`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    ShortArounds,
    Arounds,
    /// A look-behind tests one character.
    Aheads,
    /// All that ofa takes from PCRE2, and nothing that means something else there.
    Pcre2,
}

/// Whether a look-around may hold a group, and a look-behind have no bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Freedom {
    Limited,
    Unlimited,
}

/// Where a part of a pattern stands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Outside,
    Ahead,
    Behind,
}

pub struct Grower<'a> {
    rng: &'a mut Rng,
    haystack: Haystack,
    dialect: Dialect,
    /// That of each group, from group 0.
    pub names: Vec<Option<&'static str>>,
    pub arounds: usize,
    pub atomics: usize,
    pub freedom: Freedom,
    /// How often it has used that.
    pub liberties: usize,
    /// How many atomic groups lie around what is being made.
    atomic_depth: usize,
}

impl<'a> Grower<'a> {
    pub fn new(rng: &'a mut Rng, haystack: Haystack, dialect: Dialect) -> Self {
        Self {
            rng,
            haystack,
            dialect,
            names: vec![None],
            arounds: 0,
            atomics: 0,
            freedom: Freedom::Limited,
            liberties: 0,
            atomic_depth: 0,
        }
    }

    pub fn pattern(&mut self, depth: usize) -> Tree {
        self.sequence(depth, Place::Outside)
    }

    fn sequence(&mut self, depth: usize, place: Place) -> Tree {
        let count = self.rng.usize(1..=depth.max(1) + 1);
        Tree::Sequence((0..count).map(|_| self.item(depth, place)).collect())
    }

    fn item(&mut self, depth: usize, place: Place) -> Tree {
        let Some(depth) = depth.checked_sub(1) else { return self.unit() };
        if self.dialect == Dialect::Pcre2 && self.rng.bool() {
            return self.of_pcre2(depth, place);
        }
        match self.rng.u8(..16) {
            0..4 => {
                self.arounds += 1;
                let (behind, negated) = (self.rng.bool(), self.rng.bool());
                let place = if behind { Place::Behind } else { Place::Ahead };
                let body = if self.dialect == Dialect::ShortArounds
                    || (behind && self.dialect == Dialect::Aheads)
                    || self.rng.u8(..4) == 0
                {
                    self.unit()
                } else {
                    self.sequence(depth, place)
                };
                Tree::Around { behind, negated, body: Box::new(body) }
            }
            4..7 => {
                let (body, min) = (Box::new(self.item(depth, place)), self.rng.usize(..3));
                // Engines disagree on the passes of a loop that need not advance.
                let is_bounded =
                    !self.may_loop(place) || body.can_be_empty() || self.rng.u8(..3) == 0;
                self.liberties += usize::from(!is_bounded && place == Place::Behind);
                Tree::Repeat {
                    min,
                    max: is_bounded.then(|| min + self.rng.usize(1..=2)),
                    lazy: self.rng.u8(..3) == 0,
                    body,
                }
            }
            7 | 8 => Tree::Choice(
                (0..self.rng.usize(2..=3)).map(|_| self.sequence(depth, place)).collect(),
            ),
            9 | 10 | 12..=14 if self.freedom == Freedom::Unlimited && place != Place::Outside => {
                self.liberties += 1;
                self.group(depth, place)
            }
            9 | 10 if place == Place::Outside => self.group(depth, place),
            11 if self.rng.bool() => match (pick(self.rng, ASSERTIONS), self.dialect) {
                (Tree::Assertion("$" | "(?m:^)", _), Dialect::Pcre2) => end_of_text(),
                (assertion, _) => assertion.clone(),
            },
            _ => self.unit(),
        }
    }

    fn group(&mut self, depth: usize, place: Place) -> Tree {
        self.names.push(None);
        Tree::Group(self.names.len() - 1, Box::new(self.sequence(depth, place)))
    }

    fn may_loop(&self, place: Place) -> bool {
        place != Place::Behind || self.freedom == Freedom::Unlimited
    }

    fn of_pcre2(&mut self, depth: usize, place: Place) -> Tree {
        match self.rng.u8(..16) {
            0..4 => self.atomic(|this| this.sequence(depth + 1, place)),
            4..6 => self.atomic(|this| {
                Tree::Choice(
                    (0..this.rng.usize(2..=3)).map(|_| this.sequence(depth, place)).collect(),
                )
            }),
            6..9 => {
                let Tree::Atomic(repeat) = self.atomic(|this| this.repeat(depth, place, false))
                else {
                    unreachable!("it is atomic")
                };
                Tree::Spelt(format!("{repeat}+"), Box::new(Tree::Atomic(repeat)))
            }
            9..13 => {
                let lazy = self.rng.u8(..3) == 0;
                self.repeat(depth, place, lazy)
            }
            13 | 14 if place == Place::Outside => {
                let (name, group) = (*pick(self.rng, &NAMES), self.names.len());
                self.names.push(Some(name));
                let body = self.sequence(depth, place);
                Tree::Spelt(
                    format!("(?<{name}>{body})"),
                    Box::new(Tree::Group(group, Box::new(body))),
                )
            }
            _ => match self.rng.u8(..6) {
                0 => end_of_text(),
                1 | 2 => line_break(),
                3 => Tree::Unit(Unit::Char(r"\e", |c| c == '\x1B')),
                4 => Tree::Unit(Unit::Char(r"[\b{]", |c| matches!(c, '\x08' | '{'))),
                _ => Tree::Spelt("(?#(a|[)".into(), Box::new(Tree::Sequence(Vec::new()))),
            },
        }
    }

    fn atomic(&mut self, body: impl FnOnce(&mut Self) -> Tree) -> Tree {
        self.atomics += 1;
        self.atomic_depth += 1;
        let body = body(self);
        self.atomic_depth -= 1;
        Tree::Atomic(Box::new(body))
    }

    /// In its shortest spelling. Away from atomic groups, a loop that need not advance is as in `regex`.
    fn repeat(&mut self, depth: usize, place: Place, lazy: bool) -> Tree {
        let before = self.atomics;
        let body = if self.rng.u8(..3) == 0 {
            self.sequence(depth, place)
        } else {
            self.item(depth, place)
        };
        let may_loop = self.may_loop(place)
            && (!body.can_be_empty() || self.atomic_depth > 0 || self.atomics > before);
        let all = [
            ("?", 0, Some(1)),
            ("{,2}", 0, Some(2)),
            ("{1,3}", 1, Some(3)),
            ("{2}", 2, Some(2)),
            ("*", 0, None),
            ("*", 0, None),
            ("+", 1, None),
            ("+", 1, None),
            ("{2,}", 2, None),
        ];
        let (sign, min, max) = *pick(self.rng, if may_loop { &all } else { &all[..4] });
        let text =
            if matches!(body, Tree::Unit(_)) { body.to_string() } else { format!("(?:{body})") };
        Tree::Spelt(
            text + sign + if lazy { "?" } else { "" },
            Box::new(Tree::Repeat { min, max, lazy, body: Box::new(body) }),
        )
    }

    fn unit(&mut self) -> Tree {
        let is_raw = self.haystack == Haystack::Bytes && self.rng.u8(..12) == 0;
        Tree::Unit(*pick(self.rng, if is_raw { BYTES } else { CHARS }))
    }
}

const LINE_FEED: Tree = Tree::Unit(Unit::Char("", |c| c == '\n'));

fn end_of_text() -> Tree {
    let last = Tree::Repeat { min: 0, max: Some(1), lazy: false, body: Box::new(LINE_FEED) };
    let body = Box::new(Tree::Sequence(vec![last, ASSERTIONS[1].clone()]));
    Tree::Spelt(r"\Z".into(), Box::new(Tree::Around { behind: false, negated: false, body }))
}

fn line_break() -> Tree {
    let both = Tree::Sequence(vec![Tree::Unit(Unit::Char("", |c| c == '\r')), LINE_FEED]);
    let one = Tree::Unit(Unit::Char("", |c| {
        matches!(c, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
    }));
    Tree::Spelt(r"\R".into(), Box::new(Tree::Atomic(Box::new(Tree::Choice(vec![both, one])))))
}

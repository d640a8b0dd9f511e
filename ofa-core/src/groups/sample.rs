//! Tries a short text on a part of a pattern, with no automaton.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::syntax::{Expr, Set, Sets};

/// A text of ASCII with fewer than 64 bytes. Assertions are taken to hold in it.
#[derive(Clone, Copy)]
pub struct Sample<'a> {
    pub text: &'a str,
    pub place: Place,
    pub sets: &'a Sets,
}

/// Where in a match the text is sought.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Whole,
    /// Anywhere, but only where the pattern names each of its characters.
    SpeltInside,
}

impl Sample<'_> {
    pub fn is_in(self, expr: &Expr) -> bool {
        self.ends(expr, 1) >> self.text.len() != 0
    }

    /// A bit for each position in the text at which `expr` can end, if it begins at one of `starts`.
    fn ends(self, expr: &Expr, starts: u64) -> u64 {
        match expr {
            _ if starts == 0 => 0,
            Expr::Set(set) => self.step(&self.sets[*set], starts),
            Expr::Alternation(branches) => {
                branches.iter().fold(0, |ends, branch| ends | self.ends(branch, starts))
            }
            Expr::Repeat(repeat, body) => {
                // Further passes come to no new position.
                let enough = self.text.len() + 1;
                let min = repeat.min.min(enough);
                let mut ends = (0..min).fold(starts, |ends, _| self.ends(body, ends));
                let mut new = ends;
                for _ in 0..repeat.max.map_or(enough, |max| enough.min(max - repeat.min)) {
                    new = self.ends(body, new) & !ends;
                    ends |= new;
                }
                ends
            }
            _ => expr.children().iter().fold(starts, |ends, part| self.ends(part, ends)),
        }
    }

    fn step(self, set: &Set, starts: u64) -> u64 {
        let members = set.single_bytes();
        let bits = self.text.bytes().rev().map(|byte| u64::from(members.contains(byte)));
        let advanced = (starts & bits.fold(0, |bits, bit| bits << 1 | bit)) << 1;
        if self.place == Place::Whole {
            return advanced;
        }
        // Any character may stand before the text or after it.
        let outside = starts & (1 | 1 << self.text.len());
        if advanced != 0 && is_one_character(set) { advanced | outside } else { outside }
    }
}

/// Whether a set has one byte, or only the cases of one character.
pub fn is_one_character(set: &Set) -> bool {
    let Some(mut members) = set.to_class() else {
        return set.single_bytes().len() == 1;
    };
    let first = members.ranges().first().map(ClassUnicodeRange::start);
    let mut cases = ClassUnicode::new(first.map(|c| ClassUnicodeRange::new(c, c)));
    cases.case_fold_simple();
    members.difference(&cases);
    members.ranges().is_empty()
}

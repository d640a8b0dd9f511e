//! Makes the trees, inputs for them, and the right answers.

use super::meaning::{Groups, Way, ways};
use super::tree::{Neighbour, Tree, Unit};
use crate::generate::{NearMisses, alternating_haystack, pick};
use crate::query::{Answer, Item, Query};
use crate::spec::{Haystack, Patterns, Spec};
use fastrand::Rng;

const LETTERS: &[&str] = &["a", "a", "a", "b", "b", "c", " ", "\n", "1", "é", "☃", "K", "\u{212A}"];
const CHARS: &[Unit] = &[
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
    Unit::Char("(?i:k)", |c| matches!(c, 'K' | '\u{212A}')),
];
const BYTES: &[Unit] =
    &[Unit::Byte(r"(?-u:\xFF)", |byte| byte == 0xFF), Unit::Byte("(?s-u:.)", |_| true)];
const ASSERTIONS: &[Tree] = &[
    Tree::Assertion("^", |before, _| before == Neighbour::Edge),
    Tree::Assertion("$", |_, after| after == Neighbour::Edge),
    Tree::Assertion("(?m:^)", |before, _| {
        matches!(before, Neighbour::Edge | Neighbour::Char('\n'))
    }),
    Tree::Assertion("(?m:$)", |_, after| matches!(after, Neighbour::Edge | Neighbour::Char('\n'))),
    Tree::Assertion(r"\b", |before, after| is_word(before) != is_word(after)),
];
const OPTIONS: [&str; 7] =
    ["", "budget = 1", "", "simd = false", "", "budget = 8, simd = false", "lookahead = 3"];

fn is_word(neighbour: Neighbour) -> bool {
    matches!(neighbour, Neighbour::Char(c) if c.is_alphanumeric())
}

/// A generated pattern with look-around.
#[derive(Debug)]
pub struct Sample {
    /// Its macro call.
    pub spec: Spec,
    /// Whether every look-around tests one character, so that it can stream.
    pub is_short: bool,
    tree: Tree,
    groups: usize,
}

/// The same samples for the same seed.
pub fn samples(seed: u64, count: usize) -> Vec<Sample> {
    let mut rng = Rng::with_seed(seed);
    let sample = |index: usize| loop {
        let (haystack, is_short) = (alternating_haystack(index), index.is_multiple_of(3));
        let mut grower = Grower { rng: &mut rng, haystack, is_short, groups: 1, arounds: 0 };
        let tree = grower.sequence(3, Place::Outside);
        if grower.arounds > 0 {
            let spec = Spec::new(haystack, Patterns::One(tree.to_string()))
                .with_options(OPTIONS[index % OPTIONS.len()]);
            break Sample { spec, is_short, tree, groups: grower.groups };
        }
    };
    (0..count).map(sample).collect()
}

impl Sample {
    /// An input of so many characters.
    pub fn input(&self, rng: &mut Rng, length: usize) -> Vec<u8> {
        // Fewer kinds of letters make matches likelier.
        let letters = &LETTERS[..*pick(rng, &[5, 7, LETTERS.len()])];
        let letter = |_| match self.spec.haystack {
            Haystack::Bytes if rng.u8(..16) == 0 => &[0xFF][..],
            _ => pick(rng, letters).as_bytes(),
        };
        (0..length).flat_map(letter).copied().collect()
    }

    /// A unit to repeat, and an ending.
    pub fn near_misses(&self, rng: &mut Rng) -> NearMisses {
        let length = rng.usize(1..=3);
        NearMisses { unit: self.input(rng, length), ending: self.input(rng, 4) }
    }

    /// The queries about an input, each with its right answer.
    pub fn answers(&self, input: &[u8]) -> Vec<(Query, Answer)> {
        let from = |start| {
            let is_start = self.spec.haystack.is_boundary(input, start);
            if is_start {
                ways(&self.tree, input, (start, vec![None; self.groups]))
            } else {
                Vec::new()
            }
        };
        let all: Vec<Vec<Way>> = (0..=input.len()).map(from).collect();
        let find = |at: usize| {
            let (start, (end, groups)) =
                (at..all.len()).find_map(|start| Some((start, all[start].first()?)))?;
            Some([&[Some(start..*end)], &groups[1..]].concat())
        };
        let ends = |at: usize| {
            let ends: std::collections::BTreeSet<_> =
                all[at..].iter().flatten().map(|way| way.0).collect();
            ends.into_iter().map(Item::Number)
        };
        let span = |groups: &Groups| groups[0].clone().expect("group 0 is the match");
        let (mut matches, mut at) = (Vec::<Groups>::new(), 0);
        while let Some(groups) = find(at) {
            let end = span(&groups).end;
            at = if matches.last().is_some_and(|last| span(last).end == end) {
                at + 1
            } else {
                matches.push(groups);
                end
            };
        }

        let mut answers = vec![
            (Query::FindIter, matches.iter().map(span).map(Item::Span).collect()),
            (Query::CapturesIter, matches.into_iter().map(Item::Groups).collect()),
            (Query::EndsByNext, ends(0).collect()),
            (Query::IsFullMatch, vec![Item::Flag(all[0].iter().any(|way| way.0 == input.len()))]),
        ];
        if self.is_short && self.spec.haystack == Haystack::Bytes {
            answers.extend(
                [vec![1], vec![3, 0, 90]].map(|chunks| (Query::Stream(chunks), ends(0).collect())),
            );
        }
        for at in (0..=input.len()).step_by(1 + input.len() / 12) {
            answers.extend([
                (Query::IsMatchAt(at), vec![Item::Flag(find(at).is_some())]),
                (Query::ShortestMatchAt(at), ends(at).take(1).collect()),
                (Query::FindAt(at), find(at).iter().map(span).map(Item::Span).collect()),
                (Query::CapturesAt(at), Vec::from_iter(find(at).map(Item::Groups))),
            ]);
        }
        answers
    }
}

/// Where a part of a pattern stands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Outside,
    Ahead,
    Behind,
}

struct Grower<'a> {
    rng: &'a mut Rng,
    haystack: Haystack,
    is_short: bool,
    groups: usize,
    arounds: usize,
}

impl Grower<'_> {
    fn sequence(&mut self, depth: usize, place: Place) -> Tree {
        let count = self.rng.usize(1..=depth.max(1) + 1);
        Tree::Sequence((0..count).map(|_| self.item(depth, place)).collect())
    }

    fn item(&mut self, depth: usize, place: Place) -> Tree {
        let Some(depth) = depth.checked_sub(1) else { return self.unit() };
        match self.rng.u8(..16) {
            0..4 => {
                self.arounds += 1;
                let (behind, negated) = (self.rng.bool(), self.rng.bool());
                let place = if behind { Place::Behind } else { Place::Ahead };
                let body = if self.is_short || self.rng.u8(..4) == 0 {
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
                    place == Place::Behind || body.can_be_empty() || self.rng.u8(..3) == 0;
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
            9 | 10 if place == Place::Outside => {
                self.groups += 1;
                Tree::Group(self.groups - 1, Box::new(self.sequence(depth, place)))
            }
            11 if self.rng.bool() => pick(self.rng, ASSERTIONS).clone(),
            _ => self.unit(),
        }
    }

    fn unit(&mut self) -> Tree {
        let is_raw = self.haystack == Haystack::Bytes && self.rng.u8(..12) == 0;
        Tree::Unit(*pick(self.rng, if is_raw { BYTES } else { CHARS }))
    }
}

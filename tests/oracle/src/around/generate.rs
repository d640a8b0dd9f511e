//! Patterns, inputs for them, and the right answers.

use std::ops::Range;

use super::grow::{Dialect, Freedom, Grower, NAMES};
use super::meaning::{Groups, Way, last_spans, repetitions, ways};
use super::tree::Tree;
use crate::generate::{NearMisses, alternating_haystack, pick};
use crate::query::{Answer, Item, Query};
use crate::spec::{Haystack, Patterns, Spec};
use fastrand::Rng;

pub const LETTERS: &[&str] =
    &["a", "a", "a", "b", "b", "c", " ", "\n", "1", "é", "☃", "K", "\u{212A}"];
const PCRE2_LETTERS: &[&str] = &["a", "a", "b", "\r", "\n", "\r\n", "{", "\x1B", "\u{2028}"];
const OPTIONS: [&str; 7] =
    ["", "budget = 1", "", "simd = false", "", "budget = 8, simd = false", "lookahead = 3"];

/// A generated pattern with look-around.
#[derive(Debug)]
pub struct Sample {
    /// Its macro call.
    pub spec: Spec,
    tree: Tree,
    /// That of each group, from group 0.
    pub names: Vec<Option<&'static str>>,
    dialect: Dialect,
    freedom: Freedom,
}

/// The same samples for the same seed.
pub fn samples(seed: u64, count: usize) -> Vec<Sample> {
    let dialect = |index: usize| {
        if index.is_multiple_of(3) { Dialect::ShortArounds } else { Dialect::Arounds }
    };
    draw(seed, count, Freedom::Limited, dialect, |_, grower, _| grower.arounds > 0)
}

/// The same with atomic groups, and with the other syntax that is taken from PCRE2.
pub fn pcre2_samples(seed: u64, count: usize) -> Vec<Sample> {
    let is_wanted = |index: usize, grower: &Grower<'_>, tree: &Tree| {
        grower.atomics > 0
            && tree.to_string().len() <= 24 << (index % 3)
            && !has_clash(tree, &grower.names)
    };
    draw(seed, count, Freedom::Limited, |_| Dialect::Pcre2, is_wanted)
}

/// Samples with a group in a look-around, or with a look-behind that has no bound.
pub fn unlimited_samples(seed: u64, count: usize) -> Vec<Sample> {
    let dialect = |index: usize| if index % 6 < 2 { Dialect::Pcre2 } else { Dialect::Arounds };
    let is_wanted = |index: usize, grower: &Grower<'_>, tree: &Tree| {
        grower.liberties > 0
            && tree.to_string().len() <= 40 << (index % 3)
            && tree.has_no_group_in_a_varying_look_behind()
            && !has_clash(tree, &grower.names)
    };
    draw(seed, count, Freedom::Unlimited, dialect, is_wanted)
}

/// Samples with a group that is repeated, and with no group in a look-around.
pub fn list_samples(seed: u64, count: usize) -> Vec<Sample> {
    let dialect = |index: usize| if index % 6 < 2 { Dialect::Pcre2 } else { Dialect::Arounds };
    let is_wanted = |_, grower: &Grower<'_>, tree: &Tree| {
        (1..grower.names.len()).any(|group| tree.repeats_group(group))
            && !tree.repeats_a_group_that_never_reads()
            && tree.to_string().len() <= 70
            && !has_clash(tree, &grower.names)
    };
    draw(seed, count, Freedom::Limited, dialect, is_wanted)
}

/// Samples in which several groups share a name. ofa refuses those that [have a clash](Sample::has_clash).
pub fn shared_name_samples(seed: u64, count: usize) -> Vec<Sample> {
    let is_wanted = |index: usize, grower: &Grower<'_>, tree: &Tree| {
        let is_shared = |name| grower.names.iter().filter(|&&it| it == Some(name)).count() > 1;
        tree.to_string().len() <= 80
            && NAMES.into_iter().any(is_shared)
            && has_clash(tree, &grower.names) == (index % 4 >= 2)
    };
    draw(seed, count, Freedom::Limited, |_| Dialect::Pcre2, is_wanted)
}

/// Samples with a possessive repeat and nothing that `regex` refuses, but for a comment at the end.
/// Without that, `regex` reads them as repeats of repeats.
pub fn possessive_samples(seed: u64, count: usize) -> Vec<Sample> {
    let is_wanted = |_, grower: &Grower<'_>, tree: &Tree| {
        let text = tree.to_string();
        grower.atomics > 0 && text.len() <= 48 && is_taken_by_regex(&text)
    };
    draw(seed, count, Freedom::Limited, |_| Dialect::Pcre2, is_wanted)
}

fn is_taken_by_regex(pattern: &str) -> bool {
    regex_syntax::ast::parse::Parser::new().parse(pattern).is_ok()
}

/// Whether one match can have two groups of one name.
pub(super) fn has_clash(tree: &Tree, names: &[Option<&str>]) -> bool {
    NAMES.into_iter().any(|name| {
        let numbers: Vec<_> =
            (0..names.len()).filter(|&group| names[group] == Some(name)).collect();
        tree.most_groups_among(&numbers) > 1
    })
}

fn draw(
    seed: u64,
    count: usize,
    freedom: Freedom,
    dialect: fn(usize) -> Dialect,
    is_wanted: fn(usize, &Grower<'_>, &Tree) -> bool,
) -> Vec<Sample> {
    let mut rng = Rng::with_seed(seed);
    let sample = |index: usize| loop {
        let (haystack, dialect) = (alternating_haystack(index), dialect(index));
        let mut grower = Grower::new(&mut rng, haystack, dialect);
        grower.freedom = freedom;
        let tree = grower.pattern(3);
        if is_wanted(index, &grower, &tree) {
            let mut text = tree.to_string();
            // A repeat is only sure to be possessive in a pattern that `regex` refuses.
            if is_taken_by_regex(&text) {
                text += "(?#)";
            }
            let spec = Spec::new(haystack, Patterns::One(text))
                .with_options(OPTIONS[index % OPTIONS.len()]);
            break Sample { spec, tree, names: grower.names, dialect, freedom };
        }
    };
    (0..count).map(sample).collect()
}

impl Sample {
    /// Whether one match can have two groups of one name.
    pub fn has_clash(&self) -> bool {
        has_clash(&self.tree, &self.names)
    }

    /// Whether one match can pass through the group of this number more than once.
    pub fn repeats_group(&self, number: usize) -> bool {
        self.tree.repeats_group(number)
    }

    /// For the preferred way to match just this span, each span of each group from 1 on.
    pub fn repetitions(&self, input: &[u8], span: Range<usize>) -> Option<Vec<Vec<Range<usize>>>> {
        let (_, trail) = ways(&self.tree, input, (span.start, Vec::new()))
            .into_iter()
            .find(|way| way.0 == span.end)?;
        Some((1..self.names.len()).map(|group| repetitions(&trail, group).collect()).collect())
    }

    /// An input of so many characters.
    pub fn input(&self, rng: &mut Rng, length: usize) -> Vec<u8> {
        // Fewer kinds of letters make matches likelier.
        let letters = &LETTERS[..*pick(rng, &[5, 7, LETTERS.len()])];
        let letters = if self.dialect == Dialect::Pcre2 && rng.u8(..5) == 0 {
            PCRE2_LETTERS
        } else {
            letters
        };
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
            if is_start { ways(&self.tree, input, (start, Vec::new())) } else { Vec::new() }
        };
        let all: Vec<Vec<Way>> = (0..=input.len()).map(from).collect();
        let find = |at: usize| {
            let (start, (end, groups)) =
                (at..all.len()).find_map(|start| Some((start, all[start].first()?)))?;
            Some([vec![Some(start..*end)], last_spans(groups, self.names.len() - 1)].concat())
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

        let captures: Answer = matches.iter().cloned().map(Item::Groups).collect();
        let overlapping = (0..all.len()).filter_map(|start| Some(start..all[start].first()?.0));
        let mut answers = vec![
            (Query::FindIter, matches.iter().map(span).map(Item::Span).collect()),
            (Query::CapturesIter, captures.clone()),
            (Query::EndsByNext, ends(0).collect()),
            (Query::IsFullMatch, vec![Item::Flag(all[0].iter().any(|way| way.0 == input.len()))]),
        ];
        if self.freedom == Freedom::Unlimited {
            answers.push((Query::Overlapping(usize::MAX), overlapping.map(Item::Span).collect()));
        }
        if self.spec.haystack == Haystack::Bytes && self.freedom == Freedom::Unlimited {
            answers.extend(
                [vec![1], vec![3, 0, 9]]
                    .map(|chunks| (Query::MatchStream(chunks), captures.clone())),
            );
        }
        if self.spec.haystack == Haystack::Bytes {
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

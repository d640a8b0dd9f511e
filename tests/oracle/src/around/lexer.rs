//! Generated lexers, and a naive one that tries every member at each position.

use std::ops::Range;

use fastrand::Rng;

use super::generate::LETTERS;
use super::grow::{ASSERTIONS, CHARS, Dialect, Grower};
use super::meaning::ways;
use super::tree::{Tree, Unit};
use crate::generate::pick;
use crate::spec::Haystack;

/// A variant, or what is skipped.
#[derive(Debug)]
pub struct Rule {
    /// Its text.
    pub pattern: String,
    /// How many it has, apart from the whole match.
    pub groups: usize,
    /// Whether it gives no token. Those come last.
    pub is_skipped: bool,
    tree: Tree,
}

/// The number of a rule or none for an error, the span, and the groups from 1 on.
pub type Token = (Option<usize>, Range<usize>, Vec<Option<Range<usize>>>);

/// The same rules for the same seed. Some of them never win.
pub fn rules(seed: u64) -> Vec<Rule> {
    let mut rng = Rng::with_seed(seed);
    let count = rng.usize(1..=6);
    let rule = |index: usize| loop {
        let dialect = *pick(
            &mut rng,
            &[Dialect::ShortArounds, Dialect::Aheads, Dialect::Aheads, Dialect::Pcre2],
        );
        let (depth, ending) = (rng.usize(1..=3), rng.u8(..8));
        let mut grower = Grower::new(&mut rng, Haystack::Text, dialect);
        let tree = match (grower.pattern(depth), ending) {
            (tree, 0) => Tree::Sequence(vec![tree, far()]),
            (tree, 1 | 2) => Tree::Sequence(vec![
                tree,
                Tree::Around { behind: false, negated: ending == 1, body: Box::new(far()) },
            ]),
            (tree, _) => tree,
        };
        let pattern = tree.to_string() + if dialect == Dialect::Pcre2 { "(?#)" } else { "" };
        if !tree.can_be_empty() && pattern.len() < 70 {
            break Rule { pattern, groups: grower.names.len() - 1, is_skipped: index >= 4, tree };
        }
    };
    let rules = (0..count).map(rule).collect();
    if seed.is_multiple_of(2) { language(&mut rng, rules) } else { rules }
}

/// Keywords and a rule for names before the others, and blanks to skip after them.
fn language(rng: &mut Rng, others: Vec<Rule>) -> Vec<Rule> {
    let rule = |items, is_skipped| {
        let tree = Tree::Sequence(items);
        Rule { pattern: tree.to_string(), groups: 0, is_skipped, tree }
    };
    let many =
        |unit| Tree::Repeat { min: 1, max: None, lazy: false, body: Box::new(Tree::Unit(unit)) };
    let keyword = |_| {
        let boundaries = [rng.bool(), rng.bool()].map(|has| has.then(|| ASSERTIONS[4].clone()));
        let letters = (0..rng.usize(1..=4)).map(|_| Tree::Unit(*pick(rng, &CHARS[..6])));
        rule(
            boundaries[0].iter().cloned().chain(letters).chain(boundaries[1].clone()).collect(),
            false,
        )
    };
    let mut rules: Vec<_> = (0..5).map(keyword).collect();
    let letter = *pick(
        rng,
        &[
            Unit::Char("[a-z1]", |c| matches!(c, 'a'..='z' | '1')),
            Unit::Char(r"\w", char::is_alphanumeric),
        ],
    );
    rules.push(rule(vec![many(letter)], false));
    rules.extend(others.into_iter().take(rng.usize(..3)));
    rules.push(rule(vec![many(Unit::Char(r"\s", char::is_whitespace))], true));
    rules
}

/// It reads on through most input.
fn far() -> Tree {
    let body = Box::new(Tree::Unit(Unit::Char("[^1]", |c| c != '1')));
    Tree::Sequence(vec![
        Tree::Repeat { min: 0, max: None, lazy: false, body },
        Tree::Unit(Unit::Char("c", |c| c == 'c')),
    ])
}

/// A few letters, so many times, and then some others.
pub fn text(rng: &mut Rng, times: usize, others: usize) -> String {
    let (common, all) = (&LETTERS[..5], &LETTERS[..*pick(rng, &[5, 7, LETTERS.len()])]);
    let unit: String = (0..rng.usize(1..=2)).map(|_| *pick(rng, common)).collect();
    unit.repeat(times) + &(0..others).map(|_| *pick(rng, all)).collect::<String>()
}

/// What the lexer of these rules gives.
pub fn lex(rules: &[Rule], text: &str) -> Vec<Token> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(c) = text[at..].chars().next() {
        let own = |(index, rule): (usize, &Rule)| {
            let mut all =
                ways(&rule.tree, text.as_bytes(), (at, vec![None; 1 + rule.groups])).into_iter();
            Some((
                index,
                if rule.tree.has_lazy_repeat() { all.next() } else { all.max_by_key(|way| way.0) }?,
            ))
        };
        let token =
            match rules.iter().enumerate().rev().filter_map(own).max_by_key(|(_, way)| way.0) {
                Some((index, (end, groups))) => (Some(index), at..end, groups[1..].to_vec()),
                None => (None, at..at + c.len_utf8(), Vec::new()),
            };
        at = token.1.end;
        tokens.extend(token.0.is_none_or(|index| !rules[index].is_skipped).then_some(token));
    }
    tokens
}

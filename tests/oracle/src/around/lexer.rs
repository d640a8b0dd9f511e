//! Generated lexers, and a naive one that tries every member at each position.

use std::ops::Range;

use fastrand::Rng;

use super::generate::{LETTERS, has_clash};
use super::grow::{ASSERTIONS, CHARS, Dialect, Grower};
use super::meaning::{Way, last_spans, ways};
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
    /// What becomes of its matches.
    pub role: Role,
    tree: Tree,
}

/// What becomes of the matches of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// They are tokens.
    Token,
    /// They are skipped, and the rule is a variant.
    SkippedVariant,
    /// They are skipped, and the rule stands on the enum. These come last.
    Skip,
}

impl Rule {
    /// The end of its own match at `at`: the longest of those of its branches.
    pub fn end(&self, text: &str, at: usize) -> Option<usize> {
        let end = |branch: Tree| {
            let mut ends = from(&branch, text, at).into_iter().map(|way| way.0);
            if branch.has_lazy_repeat() { ends.next() } else { ends.max() }
        };
        branches(&self.tree).into_iter().filter_map(end).max()
    }

    /// Whether it has any way to match all of the text.
    pub fn can_match(&self, text: &str) -> bool {
        from(&self.tree, text, 0).iter().any(|way| way.0 == text.len())
    }

    /// Whether one match can pass through the group of this number more than once. No field takes such a group.
    pub fn repeats_group(&self, number: usize) -> bool {
        self.tree.repeats_group(number)
    }
}

fn from(tree: &Tree, text: &str, at: usize) -> Vec<Way> {
    ways(tree, text.as_bytes(), (at, Vec::new()))
}

/// The branches that are judged alone: those of a choice with a lazy repeat in it, unless that is
/// repeated or stands beside another lazy repeat.
fn branches(tree: &Tree) -> Vec<Tree> {
    match tree {
        Tree::Choice(all) if tree.has_lazy_repeat() => all.iter().flat_map(branches).collect(),
        Tree::Group(_, body) | Tree::Spelt(_, body) => branches(body),
        Tree::Sequence(items) if items.iter().filter(|it| it.has_lazy_repeat()).count() == 1 => {
            let with = |branch: Tree| {
                let item =
                    |it: &Tree| if it.has_lazy_repeat() { branch.clone() } else { it.clone() };
                Tree::Sequence(items.iter().map(item).collect())
            };
            items.iter().filter(|it| it.has_lazy_repeat()).flat_map(branches).map(with).collect()
        }
        _ => vec![tree.clone()],
    }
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
            (tree, 3) if dialect != Dialect::Pcre2 => Tree::Choice(vec![tree, lazily_to_b()]),
            (tree, _) => tree,
        };
        let pattern = tree.to_string() + if dialect == Dialect::Pcre2 { "(?#)" } else { "" };
        if !tree.can_be_empty() && pattern.len() < 70 && !has_clash(&tree, &grower.names) {
            let groups = grower.names.len() - 1;
            let role = match index {
                4.. => Role::Skip,
                _ if rng.u8(..6) == 0 => Role::SkippedVariant,
                _ => Role::Token,
            };
            break Rule { pattern, groups, role, tree };
        }
    };
    let rules = (0..count).map(rule).collect();
    if seed.is_multiple_of(2) { language(&mut rng, rules) } else { rules }
}

/// Keywords and a rule for names before the others, and blanks to skip after them.
fn language(rng: &mut Rng, others: Vec<Rule>) -> Vec<Rule> {
    let rule = |items, role| {
        let tree = Tree::Sequence(items);
        Rule { pattern: tree.to_string(), groups: 0, role, tree }
    };
    let many =
        |unit| Tree::Repeat { min: 1, max: None, lazy: false, body: Box::new(Tree::Unit(unit)) };
    let keyword = |_| {
        let boundaries = [rng.bool(), rng.bool()].map(|has| has.then(|| ASSERTIONS[4].clone()));
        let letters = (0..rng.usize(1..=4)).map(|_| Tree::Unit(*pick(rng, &CHARS[..6])));
        rule(
            boundaries[0].iter().cloned().chain(letters).chain(boundaries[1].clone()).collect(),
            Role::Token,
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
    rules.push(rule(vec![many(letter)], Role::Token));
    rules.extend(others.into_iter().take(rng.usize(..3)));
    rules.push(rule(vec![many(Unit::Char(r"\s", char::is_whitespace))], Role::Skip));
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

/// A branch whose longest match is seldom the one that it prefers.
fn lazily_to_b() -> Tree {
    let body = Box::new(Tree::Unit(CHARS[6]));
    let gap = Tree::Repeat { min: 0, max: None, lazy: true, body };
    Tree::Sequence(vec![Tree::Unit(CHARS[0]), gap, Tree::Unit(CHARS[2])])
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
        let own = |(index, rule): (usize, &Rule)| Some((index, rule.end(text, at)?));
        let token = match rules.iter().enumerate().rev().filter_map(own).max_by_key(|it| it.1) {
            Some((index, end)) => {
                let rule = &rules[index];
                let way = from(&rule.tree, text, at).into_iter().find(|way| way.0 == end);
                (
                    Some(index),
                    at..end,
                    last_spans(&way.expect("a branch has got there").1, rule.groups),
                )
            }
            None => (None, at..at + c.len_utf8(), Vec::new()),
        };
        at = token.1.end;
        tokens
            .extend(token.0.is_none_or(|index| rules[index].role == Role::Token).then_some(token));
    }
    tokens
}

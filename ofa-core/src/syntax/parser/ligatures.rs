//! Case folding of ligatures. Under Ruby's `(?i)`, one character can stand for several letters: `ß` for
//! `ss`, and `ﬁ` for `fi`.
//!
//! A set reads one character, so each such pair becomes an alternation of both spellings.

use std::sync::LazyLock;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::syntax::expr::Expr;
use crate::syntax::sets::{Set, Sets};

/// Most letters in a row whose ligatures may overlap, as in `ffi`. Their spellings multiply.
const LONGEST_OVERLAP: usize = 8;

/// A character that has several letters in the other case.
struct Ligature {
    character: char,
    capitals: Vec<char>,
}

static LIGATURES: LazyLock<Vec<Ligature>> = LazyLock::new(|| {
    let ligature = |character: char| Ligature {
        character,
        capitals: character.to_lowercase().flat_map(char::to_uppercase).collect(),
    };
    // A capital such as `ẞ` is found through its small letter.
    let has_no_small_letter = |&c: &char| c.to_lowercase().len() > 1 || c.to_lowercase().eq([c]);
    ('ß'..='ﬗ')
        .filter(has_no_small_letter)
        .map(ligature)
        .filter(|it| it.capitals.len() > 1)
        .collect()
});

/// What follows a character or a class.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Followed {
    /// A `*` or a `+`. The loop takes a ligature's letters one by one, if the class has them all.
    ByLoop,
    Otherwise,
}

/// The alternation of a character or a class with the letters of each ligature that it holds.
pub fn or_spelt_out(alone: Expr, followed: Followed, sets: &mut Sets) -> Expr {
    let Expr::Set(set) = alone else { return alone };
    let Some(class) = sets[set].to_class() else { return alone };
    let holds = |c: char| class.iter().any(|range| (range.start()..=range.end()).contains(&c));
    let is_needless = |capitals: &[char]| {
        followed == Followed::ByLoop && capitals.iter().all(|&letter| holds(letter))
    };
    let mut choices = vec![alone];
    for Ligature { character, capitals } in LIGATURES.iter() {
        if !holds(*character) || is_needless(capitals) {
            continue;
        }
        let letter = |&c: &char| Item { expr: in_any_case(c, sets), capital: Some(c) };
        let spelling = joined(capitals.iter().map(letter).collect(), sets);
        if !choices.contains(&spelling) {
            choices.push(spelling);
        }
    }
    Expr::alternation(choices)
}

fn in_any_case(character: char, sets: &mut Sets) -> Expr {
    let mut cases = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
    cases.case_fold_simple();
    Expr::Set(sets.intern(&Set::of_class(&cases)))
}

/// One part of a sequence.
pub struct Item {
    pub expr: Expr,
    /// The uppercase form, if the item is a single letter under Ruby's `(?i)`.
    pub capital: Option<char>,
}

/// The concatenation of the items. Where letters spell a ligature, that ligature matches too.
pub fn joined(items: Vec<Item>, sets: &mut Sets) -> Expr {
    if items.iter().all(|item| item.capital.is_none()) {
        return Expr::concat(items.into_iter().map(|item| item.expr));
    }
    let mut parts = Vec::new();
    let mut rest = &items[..];
    while !rest.is_empty() {
        let (overlap, later) = rest.split_at(overlap_len(rest));
        parts.push(spellings(overlap, sets));
        rest = later;
    }
    Expr::concat(parts)
}

/// The ligatures that the items start with.
fn ligatures(items: &[Item]) -> impl Iterator<Item = &'static Ligature> {
    LIGATURES.iter().filter(move |ligature| {
        let letters = items.iter().map(|item| item.capital).take(ligature.capitals.len());
        letters.eq(ligature.capitals.iter().copied().map(Some))
    })
}

/// How many items lie before the first place that no ligature spans.
fn overlap_len(items: &[Item]) -> usize {
    let mut end = 1;
    let mut at = 0;
    while at < end {
        end = ligatures(&items[at..]).map(|it| at + it.capitals.len()).fold(end, usize::max);
        at += 1;
    }
    end.min(LONGEST_OVERLAP)
}

/// Every spelling of the items, with letters or with ligatures.
fn spellings(items: &[Item], sets: &mut Sets) -> Expr {
    let Some((first, rest)) = items.split_first() else { return Expr::EMPTY };
    let mut choices = vec![Expr::concat([first.expr.clone(), spellings(rest, sets)])];
    for Ligature { character, capitals } in ligatures(items) {
        let ligature = in_any_case(*character, sets);
        choices.push(Expr::concat([ligature, spellings(&items[capitals.len()..], sets)]));
    }
    Expr::alternation(choices)
}

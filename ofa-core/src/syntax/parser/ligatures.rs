//! Under Ruby's `(?i)`, one character can stand for several letters: `ß` for `ss`, and `ﬁ` for `fi`.

use std::sync::LazyLock;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::syntax::expr::Expr;
use crate::syntax::sets::{Set, Sets};

/// Most letters in a row whose ligatures may overlap, as in `ffi`. Their spellings multiply.
const LONGEST_OVERLAP: usize = 8;

/// A character whose capital form has several letters.
struct Ligature {
    character: char,
    capitals: Vec<char>,
}

static LIGATURES: LazyLock<Vec<Ligature>> = LazyLock::new(|| {
    let characters = ('ß'..='ﬗ').filter(|c| c.to_uppercase().len() > 1);
    characters.map(|c| Ligature { character: c, capitals: c.to_uppercase().collect() }).collect()
});

/// One part of a sequence.
pub struct Item {
    pub expr: Expr,
    /// Its capital, if it is a letter that is written alone and ignores case as Ruby does.
    pub capital: Option<char>,
}

/// The items in a row, with each ligature as a choice beside its letters.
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

fn spellings(items: &[Item], sets: &mut Sets) -> Expr {
    let Some((first, rest)) = items.split_first() else { return Expr::EMPTY };
    let mut choices = vec![Expr::concat([first.expr.clone(), spellings(rest, sets)])];
    for Ligature { character, capitals } in ligatures(items) {
        let mut cases = ClassUnicode::new([ClassUnicodeRange::new(*character, *character)]);
        cases.case_fold_simple();
        let ligature = Expr::Set(sets.intern(&Set::of_class(&cases)));
        choices.push(Expr::concat([ligature, spellings(&items[capitals.len()..], sets)]));
    }
    Expr::alternation(choices)
}

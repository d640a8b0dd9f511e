//! Finds a variant that can win somewhere, but not on the texts that it was written for.
//!
//! After `[a-z]+`, `(?i)select` loses `select`, and `and|&&` loses `and`. After `\w+`, `-?[0-9]+` loses
//! `12`.
//!
//! Only a *general* variant counts as hiding such texts: one with a loop or a large class, as for names. A
//! variant that only lists texts may well be meant as a special case of a later list.

use super::cover::{Rivals, Verdict};
use crate::base::byte_set::ByteSet;
use crate::base::ids::{Id, Member};
use crate::base::options::Haystack;
use crate::syntax::{CharSet, Expr, Greed, Repeat, Set, Sets};

/// A class with more members than this stands for a kind of text, and is no list.
const LISTED_BYTES: usize = 8;
/// The letters outside ASCII that `(?i)` gives to `s` and to `k`.
const FOLDED_LETTERS: [u32; 2] = ['ſ' as u32, '\u{212A}' as u32];

/// A variant that loses texts to an earlier one, the `winner`.
pub struct Hidden {
    pub variant: usize,
    pub winner: usize,
    lost: Lost,
}

/// Which of its texts a variant loses.
#[derive(Clone, Copy)]
enum Lost {
    /// All of them, except those that Unicode adds.
    Ascii,
    /// One of the texts that the variant lists.
    Text,
    /// All that the variant matches without its optional parts.
    Core,
    /// The integers of a pattern for numbers.
    Integers,
    /// All the texts of a general branch.
    Branch,
    /// Some of what begins with fixed text, as `r[0-9]+` does.
    Prefixed,
}

impl Hidden {
    /// The error message. `label` gives what the message calls a variant.
    pub fn message(&self, label: impl Fn(usize) -> String) -> String {
        let variant = label(self.variant);
        let winner = label(self.winner);
        let (fault, remedy) = match self.lost {
            Lost::Ascii => (
                "can only win on text outside ASCII",
                "leave ASCII out of it, as `[\\d--0-9]` does",
            ),
            Lost::Text => ("lists a text on which it can never win", "leave that text out"),
            Lost::Integers => ("loses every integer", "make it need more than digits"),
            Lost::Branch => ("has a branch that can never win", "drop that branch"),
            Lost::Prefixed => ("loses some of its texts", "leave those out with a look-ahead"),
            Lost::Core => ("can only win with a part that is optional", "make that part required"),
        };
        format!(
            "{variant} {fault}: {winner} hides it\nhelp: put the more specific one first, or {remedy}"
        )
    }
}

/// The first variant that an earlier one hides. Of two variants that match a whole text, the earlier wins.
/// The variants have no groups.
pub fn find(variants: &[Expr], sets: &Sets, haystack: Haystack) -> Option<Hidden> {
    let can_hide = |expr: &Expr| is_general(expr, sets) && !expr.has(&may_pass_over);
    let general: Vec<_> = (0..variants.len()).filter(|&it| can_hide(&variants[it])).collect();
    let first_general = *general.first()?;

    // All that is compared needs one alphabet, so the expressions are collected first.
    let mut sets = sets.clone();
    let mut exprs = Vec::new();
    let mut add = |expr: &Expr| {
        exprs.push(expr.clone().whole());
        Member::new(exprs.len() - 1)
    };
    let describe = |&index: &usize| {
        let narrow = without_additions(&variants[index], &mut sets);
        GeneralVariant {
            index,
            all: add(&variants[index]),
            core: add(&core(&narrow)),
            has_prefix: has_prefix(&narrow, &sets),
            can_start_with_letter: narrow
                .items()
                .first()
                .is_some_and(|first| has_letters(first, &sets)),
        }
    };
    let general: Vec<_> = general.iter().map(describe).collect();
    let digits = CharSet::named(r"\d");
    let mut questions = Vec::new();
    for (variant, expr) in variants.iter().enumerate().skip(first_general + 1) {
        for Intended { texts, lost } in intended_texts(expr, &mut sets, &digits) {
            questions.push(Question { variant, texts: add(&texts), lost });
        }
    }
    if questions.is_empty() {
        return None;
    }

    let rivals = Rivals::new(&exprs, &mut sets, haystack)?;
    questions.into_iter().find_map(|question| {
        let mut earlier = general.iter().take_while(|it| it.index < question.variant);
        let winner = earlier.find(|it| it.hides(&question, &rivals))?;
        Some(Hidden { variant: question.variant, winner: winner.index, lost: question.lost })
    })
}

/// Some of the texts that a variant seems to have been written for.
struct Intended {
    texts: Expr,
    /// What an error says if an earlier variant takes them.
    lost: Lost,
}

/// Asks whether an earlier variant hides some [`Intended`] texts of `variant`.
struct Question {
    variant: usize,
    texts: Member,
    lost: Lost,
}

/// A variant that may hide later ones.
struct GeneralVariant {
    index: usize,
    /// The whole variant.
    all: Member,
    /// The variant without its optional parts.
    core: Member,
    has_prefix: bool,
    can_start_with_letter: bool,
}

impl GeneralVariant {
    fn hides(&self, question: &Question, rivals: &Rivals) -> bool {
        let covers =
            |outer: Member, inner: Member| rivals.cover(inner, &[outer]) == Verdict::Covered;
        let texts = question.texts;
        match question.lost {
            Lost::Ascii => covers(self.all, texts),
            Lost::Integers => self.can_start_with_letter && covers(self.all, texts),
            Lost::Text => rivals.overlap(texts, self.all),
            Lost::Prefixed => {
                !self.has_prefix && rivals.overlap(texts, self.all) && !covers(texts, self.core)
            }
            // An integer before a number whose fraction is optional is its special case.
            Lost::Core | Lost::Branch => covers(self.all, texts) && !covers(texts, self.core),
        }
    }
}

/// The kinds of texts that a variant should not lose, in the order in which a loss is reported.
fn intended_texts(variant: &Expr, sets: &mut Sets, digits: &CharSet) -> Vec<Intended> {
    let wide = variant.without_assertions();
    let has_assertions = wide != *variant;
    let mut narrow = wide.clone();
    narrow_sets(&mut narrow, sets, digits);
    let integers = integers(&narrow, sets);
    let branches = narrow.branches();

    let mut intended = Vec::new();
    let mut add = |texts: &Expr, lost| intended.push(Intended { texts: texts.clone(), lost });
    if narrow != wide {
        add(&narrow, Lost::Ascii);
    }
    for branch in branches {
        if !is_general(branch, sets) {
            add(branch, Lost::Text);
        }
    }
    for branch in branches {
        if !has_assertions && is_general(branch, sets) && has_prefix(branch, sets) {
            add(branch, Lost::Prefixed);
        }
    }
    for core in branches.iter().map(core) {
        if core != narrow && is_general(&core, sets) {
            add(&core, if branches.contains(&core) { Lost::Branch } else { Lost::Core });
        }
    }
    if !has_assertions && let Some(integers) = integers {
        add(&integers, Lost::Integers);
    }
    intended
}

/// A copy of `expr` without the parts that have a `?`.
fn core(expr: &Expr) -> Expr {
    expr.without(|part| matches!(part, Expr::Repeat(Repeat { min: 0, max: Some(1), .. }, _)))
}

/// A copy of `expr` without what Unicode adds to `\d`, and to letters under `(?i)`.
pub fn without_additions(expr: &Expr, sets: &mut Sets) -> Expr {
    let mut narrow = expr.clone();
    narrow_sets(&mut narrow, sets, &CharSet::named(r"\d"));
    narrow
}

/// Does the work of [`without_additions`] in place. `digits` is `\d`.
fn narrow_sets(expr: &mut Expr, sets: &mut Sets, digits: &CharSet) {
    let is_folded = |&[start, end]: &[u32; 2]| end == start + 1 && FOLDED_LETTERS.contains(&start);
    if let Expr::Set(set) = expr
        && let Set::Chars(chars) = &sets[*set]
        && !chars.ascii.is_empty()
        && chars.ranges().iter().all(|range| is_folded(range) || digits.ranges().contains(range))
    {
        *set = sets.intern(&Set::Bytes(chars.ascii));
    }
    expr.parts_mut().iter_mut().for_each(|part| narrow_sets(part, sets, digits));
}

/// `[0-9]+`, if `expr` seems to be for numbers: it has no letters and each of its items has digits, as with
/// `[0-9.]+`.
fn integers(expr: &Expr, sets: &mut Sets) -> Option<Expr> {
    let digits = ByteSet::range(b'0', b'9');
    let has_digits =
        |part: &Expr| matches!(part, Expr::Set(set) if sets[*set].single_bytes().meets(digits));
    let is_digit_or_run = |item: &&Expr| match item {
        Expr::Repeat(_, body) => has_digits(body),
        _ => has_digits(item),
    };
    let is_number = expr.items().iter().all(is_digit_or_run) && !has_letters(expr, sets);
    is_number
        .then(|| Expr::repeat(Expr::Set(sets.intern(&Set::Bytes(digits))), 1, None, Greed::Greedy))
}

fn has_letters(expr: &Expr, sets: &Sets) -> bool {
    let is_letter = |byte: u8| byte.is_ascii_alphabetic();
    expr.has(
        &|part| matches!(part, Expr::Set(set) if sets[*set].single_bytes().iter().any(is_letter)),
    )
}

/// Whether every match begins with one of a few characters, and goes on after that.
fn has_prefix(expr: &Expr, sets: &Sets) -> bool {
    matches!(expr.items().first(), Some(first @ Expr::Set(_)) if !is_general(first, sets))
        && expr.width_in_chars(sets).min > 1
}

/// Whether all the matches of some branch have one of a few characters in some place.
pub fn has_fixed_character(expr: &Expr, sets: &Sets) -> bool {
    match expr {
        Expr::Set(_) => !is_general(expr, sets),
        Expr::Concat(parts) | Expr::Alternation(parts) => {
            parts.iter().any(|part| has_fixed_character(part, sets))
        }
        _ => false,
    }
}

/// Whether `expr` has a loop or a large class, and so stands for a kind of text and is no list.
fn is_general(expr: &Expr, sets: &Sets) -> bool {
    expr.has(&|part| match part {
        Expr::Repeat(repeat, _) => repeat.max.is_none(),
        Expr::Set(set) => sets[*set].single_bytes().len() > LISTED_BYTES,
        _ => false,
    })
}

/// Whether `part` is lazy or an assertion. A variant with such a part may leave to a later variant a text
/// that it would match alone.
fn may_pass_over(part: &Expr) -> bool {
    match part {
        Expr::Repeat(repeat, _) => repeat.greed == Greed::Lazy,
        _ => matches!(part, Expr::Look(_) | Expr::Around(..)),
    }
}

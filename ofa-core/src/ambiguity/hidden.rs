//! Finds a variant that can win somewhere, but not on the texts that it was written for.
//!
//! After `[a-z]+`, `(?i)select` loses `select`, and `and|&&` loses `and`. After `\w+`, `-?[0-9]+` loses `12`. The variant that hides such
//! texts is a general one, as for names. One that only lists texts may well be a special case of a later list.

use super::cover::{Rivals, Verdict};
use crate::base::byte_set::ByteSet;
use crate::base::ids::{Id, Member};
use crate::base::options::Haystack;
use crate::syntax::{CharSet, Expr, Greed, Repeat, Set, Sets};

/// A class with more members than this stands for a kind of text, and is no list.
const LISTED_BYTES: usize = 8;
/// The letters outside ASCII that `(?i)` gives to `s` and to `k`.
const FOLDED_LETTERS: [u32; 2] = ['ſ' as u32, '\u{212A}' as u32];

pub struct Hidden {
    pub variant: usize,
    pub winner: usize,
    part: Part,
}

#[derive(Clone, Copy)]
enum Part {
    /// All of it, but for what Unicode adds.
    Ascii,
    /// One of the texts that it lists.
    Text,
    /// All that it matches without its optional parts.
    Core,
    /// The integers of a pattern for numbers.
    Integers,
    /// A general branch.
    Branch,
    /// Some of what begins with fixed text, as `r[0-9]+` does.
    Prefixed,
}

impl Hidden {
    /// `label` gives what a message calls a variant.
    pub fn message(&self, label: impl Fn(usize) -> String) -> String {
        let (variant, winner) = (label(self.variant), label(self.winner));
        let (fault, other_way) = match self.part {
            Part::Ascii => (
                "can only win on text outside ASCII",
                "leave ASCII out of it, as `[\\d--0-9]` does",
            ),
            Part::Text => ("lists a text on which it can never win", "leave that text out"),
            Part::Integers => ("loses every integer", "make it need more than digits"),
            Part::Branch => ("has a branch that can never win", "drop that branch"),
            Part::Prefixed => ("loses some of its texts", "leave those out with a look-ahead"),
            Part::Core => ("can only win with a part that is optional", "make that part required"),
        };
        format!(
            "{variant} {fault}: {winner} hides it\nhelp: put the more specific one first, or {other_way}"
        )
    }
}

/// The first such variant, where of two that match a whole text the earlier wins. They have no groups.
pub fn find(variants: &[Expr], sets: &Sets, haystack: Haystack) -> Option<Hidden> {
    let hides = |expr: &Expr| is_general(expr, sets) && !expr.has(&may_pass_over);
    let general: Vec<_> = (0..variants.len()).filter(|&it| hides(&variants[it])).collect();
    let mut sets = sets.clone();
    let mut exprs = Vec::new();
    let mut add = |expr: &Expr| {
        exprs.push(expr.clone().whole());
        Member::new(exprs.len() - 1)
    };
    let rival = |&index: &usize| {
        let narrow = without_additions(&variants[index], &mut sets);
        Rival {
            index,
            all: add(&variants[index]),
            core: add(&core(&narrow)),
            has_prefix: has_prefix(&narrow, &sets),
            takes_words: narrow.items().first().is_some_and(|first| has_letters(first, &sets)),
        }
    };
    let general: Vec<_> = general.iter().map(rival).collect();
    let digits = CharSet::named(r"\d");
    let mut questions = Vec::new();
    for (variant, expr) in variants.iter().enumerate().skip(general.first()?.index + 1) {
        let wide = expr.without_assertions();
        let mut narrow = wide.clone();
        narrow_sets(&mut narrow, &mut sets, &digits);
        let integers = integers(&narrow, &mut sets).filter(|_| wide == *expr);
        let branches = if let Expr::Alternation(all) = &narrow {
            &all[..]
        } else {
            std::slice::from_ref(&narrow)
        };
        let listed = branches.iter().filter(|it| !is_general(it, &sets)).map(|it| (it, Part::Text));
        let ascii = (narrow != wide).then_some((&narrow, Part::Ascii));
        let cores: Vec<_> =
            branches.iter().map(core).filter(|it| *it != narrow && is_general(it, &sets)).collect();
        let core = cores
            .iter()
            .map(|it| (it, if branches.contains(it) { Part::Branch } else { Part::Core }));
        let is_marked =
            |it: &&Expr| wide == *expr && is_general(it, &sets) && has_prefix(it, &sets);
        let listed = listed.chain(branches.iter().filter(is_marked).map(|it| (it, Part::Prefixed)));
        let integers = integers.iter().map(|it| (it, Part::Integers));
        for (expr, part) in ascii.into_iter().chain(listed).chain(core).chain(integers) {
            questions.push((add(expr), variant, part));
        }
    }
    questions.first()?;
    let rivals = Rivals::new(&exprs, &mut sets, haystack)?;
    let covers = |outer: Member, inner: Member| rivals.cover(inner, &[outer]) == Verdict::Covered;
    questions.into_iter().find_map(|(own, variant, part)| {
        let hides = |rival: &&Rival| match part {
            Part::Ascii => covers(rival.all, own),
            Part::Integers => rival.takes_words && covers(rival.all, own),
            Part::Text => rivals.overlap(own, rival.all),
            Part::Prefixed => {
                !rival.has_prefix && rivals.overlap(own, rival.all) && !covers(own, rival.core)
            }
            // An integer before a number whose fraction is optional is its special case.
            Part::Core | Part::Branch => covers(rival.all, own) && !covers(own, rival.core),
        };
        let winner = general.iter().take_while(|it| it.index < variant).find(hides)?;
        Some(Hidden { variant, winner: winner.index, part })
    })
}

/// A general variant, whole and without its optional parts.
struct Rival {
    index: usize,
    all: Member,
    core: Member,
    has_prefix: bool,
    takes_words: bool,
}

/// The same pattern without the parts that have a `?`.
fn core(expr: &Expr) -> Expr {
    fn clear(expr: &mut Expr) {
        if matches!(expr, Expr::Repeat(Repeat { min: 0, max: Some(1), .. }, _)) {
            *expr = Expr::EMPTY;
        }
        expr.parts_mut().iter_mut().for_each(clear);
    }
    let mut expr = expr.clone();
    clear(&mut expr);
    expr
}

/// The same pattern without what Unicode adds to letters under `(?i)` and to `\d`.
pub fn without_additions(expr: &Expr, sets: &mut Sets) -> Expr {
    let mut narrow = expr.clone();
    narrow_sets(&mut narrow, sets, &CharSet::named(r"\d"));
    narrow
}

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

/// The integers, if the pattern has no letters and each of its classes has digits, as with `[0-9.]+`.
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

/// Whether every match has one of a few characters in some place.
pub fn has_fixed_character(expr: &Expr, sets: &Sets) -> bool {
    expr.items().iter().any(|item| matches!(item, Expr::Set(_)) && !is_general(item, sets))
}

fn is_general(expr: &Expr, sets: &Sets) -> bool {
    expr.has(&|part| match part {
        Expr::Repeat(repeat, _) => repeat.max.is_none(),
        Expr::Set(set) => sets[*set].single_bytes().len() > LISTED_BYTES,
        _ => false,
    })
}

/// A pattern with such a part may leave a text that it matches alone to a later one.
fn may_pass_over(part: &Expr) -> bool {
    match part {
        Expr::Repeat(repeat, _) => repeat.greed == Greed::Lazy,
        _ => matches!(part, Expr::Look(_) | Expr::Around(..)),
    }
}

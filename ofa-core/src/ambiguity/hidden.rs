//! Finds a variant that can win somewhere, but not on the texts that it was written for.
//!
//! After `[a-z]+`, `(?i)select` loses `select`, and `and|&&` loses `and`. After `\w+`, `-?[0-9]+` loses `12`. The variant that hides such
//! texts is a general one, as for names. One that only lists texts may well be a special case of a later list.

use super::cover::{Rivals, Verdict};
use crate::base::ids::{Id, Member};
use crate::base::options::Haystack;
use crate::syntax::{CharSet, Expr, Greed, Repeat, Set, Sets, Width};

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
        }
    };
    let general: Vec<_> = general.iter().map(rival).collect();
    let digits = CharSet::named(r"\d");
    let mut questions = Vec::new();
    for (variant, expr) in variants.iter().enumerate().skip(general.first()?.index + 1) {
        let wide = expr.without_assertions();
        let mut narrow = wide.clone();
        narrow_sets(&mut narrow, &mut sets, &digits);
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
        for (expr, part) in ascii.into_iter().chain(listed).chain(core) {
            questions.push((add(expr), variant, part));
        }
    }
    questions.first()?;
    let rivals = Rivals::new(&exprs, &mut sets, haystack)?;
    let covers = |outer: Member, inner: Member| rivals.cover(inner, &[outer]) == Verdict::Covered;
    questions.into_iter().find_map(|(own, variant, part)| {
        let hides = |rival: &&Rival| match part {
            Part::Ascii => covers(rival.all, own),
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

/// Whether every match begins with one of a few characters, and goes on after that.
fn has_prefix(expr: &Expr, sets: &Sets) -> bool {
    matches!(expr.items().first(), Some(first @ Expr::Set(_)) if !is_general(first, sets))
        && expr.measure(sets, |_| Width { min: 1, max: Some(1) }).min > 1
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

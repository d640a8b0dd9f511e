//! Finds the texts that a small part of a pattern can match, with no automaton. Assertions are taken to
//! hold.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::syntax::{Expr, Set, Sets};

/// In a spelling, the placeholder for a part that has too many texts to list.
pub const OPEN: char = char::REPLACEMENT_CHARACTER;
/// Most members of a class that is listed.
const MOST_MEMBERS: usize = 6;
/// Most spellings that are listed for any part.
const MOST_SPELLINGS: usize = 64;

/// Whether `expr` matches a text of ASCII, which has fewer than 64 bytes.
pub fn can_match(expr: &Expr, text: &str, sets: &Sets) -> bool {
    ends(expr, text.as_bytes(), 1, sets) >> text.len() != 0
}

/// Whether `expr`, or its last part that is not white space, matches a text as in [`can_match`].
pub fn can_end_with(expr: &Expr, text: &str, sets: &Sets) -> bool {
    let is_end = |part: &Expr| can_end_with(part, text, sets);
    can_match(expr, text, sets)
        || match expr {
            Expr::Alternation(branches) => branches.iter().any(is_end),
            _ => {
                expr.children().iter().rfind(|part| !is_white_space(part, sets)).is_some_and(is_end)
            }
        }
}

/// Whether `expr` or any part of it matches a text as in [`can_match`].
pub fn has_part_for(expr: &Expr, text: &str, sets: &Sets) -> bool {
    expr.has(&|part| can_match(part, text, sets))
}

/// The positions in `text` at which `expr` can end, if it begins at one of `starts`. Each position is a
/// bit.
fn ends(expr: &Expr, text: &[u8], starts: u64, sets: &Sets) -> u64 {
    let after = |starts, part| ends(part, text, starts, sets);
    match expr {
        _ if starts == 0 => 0,
        Expr::Set(set) => {
            let members = sets[*set].single_bytes();
            let bits = text.iter().rev().map(|&byte| u64::from(members.contains(byte)));
            let before_a_member = bits.fold(0, |bits, bit| bits << 1 | bit);
            (starts & before_a_member) << 1
        }
        Expr::Alternation(branches) => branches.iter().fold(0, |all, it| all | after(starts, it)),
        Expr::Repeat(repeat, body) => {
            // Further passes come to no new position.
            let enough = text.len() + 1;
            let mut all = (0..repeat.min.min(enough)).fold(starts, |ends, _| after(ends, body));
            let mut new = all;
            for _ in 0..repeat.max.map_or(enough, |max| enough.min(max - repeat.min)) {
                new = after(new, body) & !all;
                all |= new;
            }
            all
        }
        _ => expr.children().iter().fold(starts, after),
    }
}

/// The different texts that `expr` matches, with no white space and in lowercase.
pub fn spellings(expr: &Expr, sets: &Sets) -> Vec<String> {
    let mut all: Vec<String> = match expr {
        _ if is_white_space(expr, sets) => vec![String::new()],
        Expr::Set(set) => members(&sets[*set]),
        Expr::Alternation(branches) => branches.iter().flat_map(|it| spellings(it, sets)).collect(),
        Expr::Repeat(repeat, body) if repeat.max == Some(1) => {
            spellings(body, sets).into_iter().chain([String::new()]).collect()
        }
        Expr::Repeat(..) => Vec::new(),
        _ => expr.children().iter().fold(vec![String::new()], |heads, part| {
            let tails = spellings(part, sets);
            let joined =
                heads.iter().flat_map(|head| tails.iter().map(move |tail| format!("{head}{tail}")));
            joined.take(MOST_SPELLINGS + 1).collect()
        }),
    };
    all.sort_unstable();
    all.dedup();
    if (1..=MOST_SPELLINGS).contains(&all.len()) { all } else { vec![OPEN.into()] }
}

/// The members of a set in lowercase, or none if there are too many.
fn members(set: &Set) -> Vec<String> {
    let Some(class) = set.to_class() else { return Vec::new() };
    let most = if is_one_character(set) { 1 } else { MOST_MEMBERS + 1 };
    let members = class.iter().flat_map(|range| range.start()..=range.end()).take(most);
    let members: Vec<_> = members.map(|c| c.to_lowercase().collect()).collect();
    if members.len() > MOST_MEMBERS { Vec::new() } else { members }
}

/// Whether `expr` matches no letter and no digit of ASCII, and is not for other scripts alone.
pub fn has_no_alphanumeric(expr: &Expr, sets: &Sets) -> bool {
    let is_text = |set: &Set| {
        let bytes = set.single_bytes();
        bytes.is_empty() || bytes.iter().any(|byte| byte.is_ascii_alphanumeric())
    };
    !expr.has(&|part| matches!(part, Expr::Set(set) if is_text(&sets[*set])))
}

/// Whether `expr` matches only white space.
pub fn is_white_space(expr: &Expr, sets: &Sets) -> bool {
    !expr.has(&|part| matches!(part, Expr::Set(set) if !is_blank(&sets[*set])))
}

fn is_blank(set: &Set) -> bool {
    set.to_class().is_some_and(|class| {
        class.iter().flat_map(|range| range.start()..=range.end()).all(char::is_whitespace)
    })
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

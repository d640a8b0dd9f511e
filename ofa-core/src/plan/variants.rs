//! The plan of a type that derives `Parse`: one pattern for all its variants.
//!
//! The first variant that matches wins. So an order in which one variant hides another is refused.

use std::cell::LazyCell;
use std::sync::Arc;

use ofa_common::nfa::Toward;

use super::choose::AllowedEngines;
use super::expected::Expectations;
use super::regex::Regex;
use super::span_groups::Lists;
use super::whole::Plan;
use crate::ambiguity::{self, Rivals, Verdict, hidden};
use crate::base::byte_set::ByteSet;
use crate::base::error::Error;
use crate::base::ids::{Id, Member};
use crate::base::library::Library;
use crate::base::options::{Haystack, Settings};
use crate::syntax::{Expr, Sets, Shared, Source, Syntax};
use crate::vector;

/// The pattern of a struct, or of one variant of an enum.
pub struct Variant<'a> {
    /// The name of the variant, for errors. A struct has none.
    pub name: Option<String>,
    /// The pattern as it was written.
    pub pattern: &'a str,
    /// What its references stand for.
    pub library: Option<Arc<Library>>,
}

impl Variant<'_> {
    /// What an error message calls the variant.
    fn label(&self) -> String {
        format!("variant `{}`", self.name.as_deref().unwrap_or_default())
    }
}

/// Where a match of a type's pattern may lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// The match spans the text, as for `parse`.
    Whole,
    /// The match may lie anywhere, as for `find_iter`.
    Anywhere,
}

/// A group that a field takes, by its number in the joined pattern.
pub struct FieldGroup<'a> {
    /// The number of the group.
    pub group: usize,
    /// The name of the field.
    pub field: &'a str,
    /// Whether the field takes every repetition.
    pub is_listed: bool,
}

/// What a type needs beside its two searches.
pub struct TypePlan {
    /// How every repetition of a group is found, if a field takes a list.
    pub lists: Option<Lists>,
    /// What the error for a text that does not match can say, unless the pattern is too large.
    pub expectations: Option<Expectations>,
}

impl TypePlan {
    pub fn new(
        variants: &[Variant<'_>],
        fields: &[FieldGroup<'_>],
        haystack: Haystack,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let mut sets = Sets::default();
        let syntax = Syntax::of_variants(parse_each(variants, haystack, &mut sets)?)?;
        let listed: Vec<_> = fields.iter().filter(|it| it.is_listed).map(|it| it.group).collect();
        let field_of = |group| fields.iter().find(|it| it.group == group).map(|it| it.field);
        Ok(Self {
            lists: (!listed.is_empty())
                .then(|| Lists::new(&syntax, &listed, &sets, haystack, settings)),
            expectations: Expectations::new(&syntax.expr, &field_of, sets, haystack, settings),
        })
    }
}

fn parse_each(
    variants: &[Variant<'_>],
    haystack: Haystack,
    sets: &mut Sets,
) -> Result<Vec<Syntax>, Error> {
    let mut shared = Shared::default();
    let mut syntaxes = Vec::new();
    for (index, Variant { pattern, library, .. }) in variants.iter().enumerate() {
        let source = Source { pattern, library: library.as_deref(), haystack };
        let syntax = ambiguity::parse_for_fields(source, sets, &mut shared);
        syntaxes.push(syntax.map_err(|error| error.in_member(index))?);
    }
    Ok(syntaxes)
}

/// Joins the variants into one pattern, checks their order, and plans that pattern.
pub fn plan(
    variants: &[Variant<'_>],
    extent: Extent,
    haystack: Haystack,
    settings: &Settings,
) -> Result<Plan<Regex>, Error> {
    let mut sets = Sets::default();
    let syntaxes = parse_each(variants, haystack, &mut sets)?;
    let exprs: Vec<_> = syntaxes.iter().map(|syntax| syntax.expr.without_groups()).collect();
    let mut syntax =
        Syntax::of_variants(syntaxes).map_err(|error| error.in_member(variants.len()))?;
    match extent {
        // A struct has only one pattern.
        _ if variants[0].name.is_none() => {}
        Extent::Whole => {
            check_each_can_win(variants, exprs.clone(), sets.clone(), haystack)?;
            if let Some(hidden) = hidden::find(&exprs, &sets, haystack) {
                return Err(
                    Error::new(hidden.message(|it| variants[it].label())).in_member(hidden.variant)
                );
            }
        }
        Extent::Anywhere => {
            check_none_is_cut_short(variants, &exprs, sets.clone(), haystack)?;
            check_no_text_is_cut(variants, &exprs, sets.clone(), haystack)?;
            check_no_word_is_cut(variants, &exprs, sets.clone(), haystack)?;
        }
    }
    if extent == Extent::Whole {
        syntax.expr = syntax.expr.whole();
    }
    Plan::of_tree(&syntax, sets, AllowedEngines::Needed, haystack, settings)
}

/// Refuses a variant that wins neither in `parse` nor in `find_iter`, as earlier ones match wherever it does.
///
/// A text of several lines does not count as a win if only a class such as `\s` lets it through. An earlier
/// `.+` then hides all that the variant is meant for.
fn check_each_can_win(
    variants: &[Variant<'_>],
    mut exprs: Vec<Expr>,
    mut sets: Sets,
    haystack: Haystack,
) -> Result<(), Error> {
    let all: Vec<_> = (0..variants.len()).map(Member::new).collect();
    let several_lines = Member::new(exprs.len());
    let pattern = if haystack == Haystack::Text { r"(?s).*\n.*" } else { r"(?s-u).*\n.*" };
    exprs.push(parse_own(pattern, &mut sets, haystack)?);

    let asks_for_lines: Vec<_> = exprs.iter().map(|expr| asks_for_lines(expr, &sets)).collect();

    let wholes: Vec<_> = exprs.iter().cloned().map(Expr::whole).collect();
    let Some(in_parse) = Rivals::new(&wholes, &mut sets, haystack) else { return Ok(()) };
    let in_find = LazyCell::new(|| Rivals::new(&exprs, &mut sets, haystack));
    let is_hidden = |variant: Member, earlier: &[Member]| {
        let unwanted = (!asks_for_lines[variant.index()]).then_some(several_lines);
        let rivals: Vec<_> = earlier.iter().copied().chain(unwanted).collect();
        let covers = |all: &Rivals| all.cover(variant, &rivals) == Verdict::Covered;
        covers(&in_parse) && in_find.as_ref().is_none_or(covers)
    };
    let Some(&hidden) = all.iter().find(|&&it| is_hidden(it, &all[..it.index()])) else {
        return Ok(());
    };

    let label = |variant: Member| variants[variant.index()].label();
    let help = "help: the first variant that matches wins; put the more specific one first";
    let fault = if is_hidden(hidden, &[]) {
        "matches nothing".to_owned()
    } else if let Some(&winner) = all[..hidden.index()].iter().find(|&&it| is_hidden(hidden, &[it]))
    {
        format!("can never win: {} hides it\n{help}", label(winner))
    } else {
        format!("can never win: the variants before it together hide it\n{help}")
    };
    Err(Error::new(format!("{} {fault}", label(hidden))).in_member(hidden.index()))
}

/// Refuses a variant that `find_iter` would never give, as an earlier one takes the start of each match.
///
/// There a match need not be whole, so `[0-9]+` hides a later `[0-9]+\.[0-9]+` and cuts its texts in two. An
/// earlier variant that ends in `.` is taken to be meant to take whatever comes.
fn check_none_is_cut_short(
    variants: &[Variant<'_>],
    exprs: &[Expr],
    mut sets: Sets,
    haystack: Haystack,
) -> Result<(), Error> {
    let mut all = exprs.to_vec();
    all.extend(exprs.iter().map(|expr| hidden::without_additions(expr, &mut sets)));
    let Some(rivals) = Rivals::new(&all, &mut sets, haystack) else { return Ok(()) };
    let mut earlier = Vec::new();
    for (index, expr) in exprs.iter().enumerate() {
        let narrow = Member::new(exprs.len() + index);
        let is_hidden_by = |others: &[Member]| rivals.cover(narrow, others) == Verdict::Covered;
        if !earlier.is_empty() && is_hidden_by(&earlier) {
            let winner = match earlier.iter().find(|&&it| is_hidden_by(&[it])) {
                Some(winner) => variants[winner.index()].label(),
                None => "an earlier variant".to_owned(),
            };
            let fault = format!(
                "`find_iter` would never give {}: {winner} takes the start of each of its matches\n\
                 help: put the longer one first, or end the shorter one with `\\b` or a look-ahead",
                variants[index].label()
            );
            return Err(Error::new(fault).in_member(index));
        }
        if !ends_in_wildcard(expr, &sets) {
            earlier.push(Member::new(index));
        }
    }
    Ok(())
}

/// Refuses a variant of which `find_iter` would cut some matches short, as `\d+` does to a later `-?\d+\.\d+`.
///
/// This only applies if the two share no text, so that `parse` cannot need their order. A variant without any
/// fixed character is taken to be meant for what the others leave.
fn check_no_text_is_cut(
    variants: &[Variant<'_>],
    exprs: &[Expr],
    mut sets: Sets,
    haystack: Haystack,
) -> Result<(), Error> {
    let pattern = if haystack == Haystack::Text { "(?s).+" } else { "(?s-u).+" };
    let more = parse_own(pattern, &mut sets, haystack)?;
    let wholes = exprs.iter().cloned().map(Expr::whole);
    let with_more = exprs.iter().map(|expr| Expr::concat([expr.clone(), more.clone()]).whole());
    let all: Vec<_> = wholes.chain(with_more).collect();
    let Some(rivals) = Rivals::new(&all, &mut sets, haystack) else { return Ok(()) };

    let mut earlier = Vec::new();
    for index in (0..exprs.len()).filter(|&index| !has_look_around(&exprs[index])) {
        let own = Member::new(index);
        let cuts = |other: &&Member| {
            let other_with_more = Member::new(exprs.len() + other.index());
            rivals.overlap(own, other_with_more) && !rivals.overlap(own, **other)
        };
        let may_cut = |other: &&Member| {
            let first_bytes = |expr| vector::edge_bytes(expr, &sets, Toward::Ahead);
            first_bytes(&exprs[other.index()]).meets(first_bytes(&exprs[index]))
        };
        if hidden::has_fixed_character(&exprs[index], &sets)
            && let Some(winner) = earlier.iter().filter(may_cut).find(cuts)
        {
            let fault = format!(
                "`find_iter` would cut some matches of {} short: {} takes their start\n\
                 help: put the longer one first, or end the shorter one with a look-ahead",
                variants[index].label(),
                variants[winner.index()].label()
            );
            return Err(Error::new(fault).in_member(index));
        }
        if !ends_in_wildcard(&exprs[index], &sets) {
            earlier.push(own);
        }
    }
    Ok(())
}

/// Refuses a keyword that `find_iter` would cut from the start of a later variant's word, as `let` from `letter`.
///
/// `parse` needs the keyword to come first, so the remedy is `\b` and not another order.
fn check_no_word_is_cut(
    variants: &[Variant<'_>],
    exprs: &[Expr],
    mut sets: Sets,
    haystack: Haystack,
) -> Result<(), Error> {
    let letters = parse_own("[0-9A-Z_a-z]+", &mut sets, haystack)?;
    let word_bytes = vector::edge_bytes(&letters, &sets, Toward::Ahead);
    let is_keyword = |index: &usize| {
        let expr = &exprs[*index];
        let last_ascii =
            vector::edge_bytes(expr, &sets, Toward::Behind).intersection(ByteSet::ASCII);
        expr.width(&sets).max.is_some()
            && !last_ascii.meets(word_bytes.complement())
            && !has_look_around(expr)
    };
    let keywords: Vec<_> = (0..exprs.len()).filter(is_keyword).collect();
    let is_open_ended = |index: &usize| exprs[*index].width(&sets).max.is_none();
    let general: Vec<_> = (0..exprs.len()).filter(is_open_ended).collect();

    let longer_words =
        keywords.iter().map(|&it| Expr::concat([exprs[it].clone(), letters.clone()]));
    let all: Vec<_> = exprs.iter().cloned().chain(longer_words).map(Expr::whole).collect();
    let Some(rivals) = Rivals::new(&all, &mut sets, haystack) else { return Ok(()) };
    for (rank, &keyword) in keywords.iter().enumerate() {
        let longer_word = Member::new(exprs.len() + rank);
        let is_cut =
            |&&later: &&usize| later > keyword && rivals.overlap(Member::new(later), longer_word);
        if let Some(&later) = general.iter().find(is_cut) {
            let fault = format!(
                "`find_iter` would give {} for the start of a longer word that {} matches\n\
                 help: end it with `\\b` for whole words, or with `(?=)` to cut them",
                variants[keyword].label(),
                variants[later].label()
            );
            return Err(Error::new(fault).in_member(keyword));
        }
    }
    Ok(())
}

/// Parses a pattern of the checks' own, which they set beside the variants.
fn parse_own(pattern: &str, sets: &mut Sets, haystack: Haystack) -> Result<Expr, Error> {
    let source = Source { pattern, library: None, haystack };
    Ok(ambiguity::parse(source, sets, &mut Shared::default())?.expr)
}

fn has_look_around(expr: &Expr) -> bool {
    expr.has(&|part| matches!(part, Expr::Around(..)))
}

/// Whether a pattern ends in a class that takes all printable ASCII, as `.` does.
fn ends_in_wildcard(expr: &Expr, sets: &Sets) -> bool {
    match expr {
        Expr::Set(set) => {
            let bytes = sets[*set].single_bytes();
            (b' '..=b'~').all(|byte| bytes.contains(byte))
        }
        Expr::Concat(items) => items.last().is_some_and(|last| ends_in_wildcard(last, sets)),
        Expr::Repeat(_, body) => ends_in_wildcard(body, sets),
        _ => false,
    }
}

/// Whether a pattern names a line end, or takes any character at all.
fn asks_for_lines(expr: &Expr, sets: &Sets) -> bool {
    expr.has(&|part| {
        let Expr::Set(set) = part else { return false };
        let bytes = sets[*set].single_bytes();
        let is_line_end = bytes.iter().all(|byte| b"\r\n".contains(&byte));
        bytes.contains(b'\n')
            && (is_line_end || bytes.intersection(ByteSet::ASCII) == ByteSet::ASCII)
    })
}

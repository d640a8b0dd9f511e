//! The plan of a type that derives `Parse`: one pattern for all its variants.

use std::cell::LazyCell;
use std::sync::Arc;

use super::single::Plan;
use crate::ambiguity::{self, Rivals, Verdict};
use crate::base::byte_set::ByteSet;
use crate::base::error::Error;
use crate::base::ids::{Id, Member};
use crate::base::library::Library;
use crate::base::options::{Haystack, Settings};
use crate::syntax::{Expr, Sets, Shared, Source, Syntax};

/// The pattern of a struct, or of one variant of an enum.
pub struct Variant<'a> {
    /// The name of the variant, for errors. A struct has none.
    pub name: Option<String>,
    /// The pattern as it was written.
    pub pattern: &'a str,
    /// What its references stand for.
    pub library: Option<Arc<Library>>,
}

/// Where a match of a type's pattern may lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// It spans the text, as for `parse`.
    Whole,
    /// It may lie anywhere, as for `find_iter`.
    Anywhere,
}

pub fn plan(
    variants: &[Variant<'_>],
    extent: Extent,
    haystack: Haystack,
    settings: &Settings,
) -> Result<Plan, Error> {
    let mut sets = Sets::default();
    let mut shared = Shared::default();
    let mut syntaxes = Vec::new();
    for (index, Variant { pattern, library, .. }) in variants.iter().enumerate() {
        let source = Source { pattern, library: library.as_deref(), haystack };
        let syntax = ambiguity::parse(source, &mut sets, &mut shared);
        syntaxes.push(syntax.map_err(|error| error.in_member(index))?);
    }
    // Each type has a plan for both extents, and one of them is enough to report a hidden variant.
    let exprs: Option<Vec<_>> = (extent == Extent::Whole)
        .then(|| syntaxes.iter().map(|syntax| syntax.expr.without_groups()).collect());
    let mut syntax =
        Syntax::of_variants(syntaxes).map_err(|error| error.in_member(variants.len()))?;
    if let Some(exprs) = exprs {
        check_each_can_win(variants, exprs, sets.clone(), haystack)?;
        syntax.expr = syntax.expr.whole();
    }
    Plan::of_tree(syntax, sets, haystack, settings)
}

/// A variant can win in `parse` or in `find_iter`, unless earlier ones match wherever it does. A text of several
/// lines does not count, if only a class such as `\s` lets it through: `.+` then hides all that is meant.
fn check_each_can_win(
    variants: &[Variant<'_>],
    mut exprs: Vec<Expr>,
    mut sets: Sets,
    haystack: Haystack,
) -> Result<(), Error> {
    if variants[0].name.is_none() {
        return Ok(());
    }
    let all: Vec<_> = (0..variants.len()).map(Member::new).collect();
    let several_lines = Member::new(exprs.len());
    let pattern = if haystack == Haystack::Text { r"(?s).*\n.*" } else { r"(?s-u).*\n.*" };
    let source = Source { pattern, library: None, haystack };
    exprs.push(ambiguity::parse(source, &mut sets, &mut Shared::default())?.expr);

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

    let label = |variant: Member| {
        format!("variant `{}`", variants[variant.index()].name.as_deref().unwrap_or_default())
    };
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

//! Reads patterns with look-around, which regex-syntax refuses, as groups with names of their own.

use regex_syntax::ast::parse::Parser;
use regex_syntax::ast::{self, Ast, ErrorKind, GroupKind, RepetitionKind};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Capture, Hir};

/// Begins the name of such a group.
const MARK: &str = "__around";

/// What a look-around asks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Around {
    pub is_behind: bool,
    pub is_negated: bool,
}

impl Around {
    /// The look-around that a group stands for.
    pub fn of(group: &Capture) -> Option<Self> {
        let name = group.name.as_deref()?.strip_prefix(MARK)?;
        Some(Self { is_behind: name.contains('b'), is_negated: name.contains('n') })
    }
}

/// Fails at a `+` after a repeat.
struct Possessive;

impl ast::Visitor for Possessive {
    type Output = ();
    type Err = ();

    fn finish(self) -> Result<(), ()> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), ()> {
        let Ast::Repetition(repeat) = ast else { return Ok(()) };
        let is_plus = repeat.op.kind == RepetitionKind::OneOrMore;
        if is_plus && matches!(*repeat.ast, Ast::Repetition(_)) { Err(()) } else { Ok(()) }
    }
}

/// The groups of look-arounds are numbered after all others. It does not read possessive repeats.
pub(crate) fn parse(pattern: &str, is_text: bool) -> Option<Hir> {
    let (marked, mut ast) = marked(pattern)?;
    if has_look_around(pattern) && ast::visit(&ast, Possessive).is_err() {
        return None;
    }
    let mut count = 0;
    for is_around in [false, true] {
        number(&mut ast, is_around, &mut count);
    }
    TranslatorBuilder::new().utf8(is_text).build().translate(&marked, &ast).ok()
}

/// How many groups a pattern with look-around has, with the whole match. As in PCRE2, and unlike in
/// `regex`, those count too that are repeated zero times at its end.
pub(crate) fn groups_beside_look_around(pattern: &str) -> Option<usize> {
    let (_, mut ast) = marked(pattern).filter(|_| has_look_around(pattern))?;
    let mut count = 0;
    number(&mut ast, false, &mut count);
    Some(1 + count as usize)
}

/// The pattern with a group for each look-around, and its tree.
fn marked(pattern: &str) -> Option<(String, Ast)> {
    let mut pattern = pattern.to_owned();
    loop {
        let span = match Parser::new().parse(&pattern) {
            Ok(ast) => return Some((pattern, ast)),
            Err(error) if *error.kind() == ErrorKind::UnsupportedLookAround => {
                error.span().start.offset..error.span().end.offset
            }
            Err(_) => return None,
        };
        let opener = &pattern[span.clone()];
        let behind = if opener.contains('<') { "b" } else { "" };
        let negated = if opener.ends_with('!') { "n" } else { "" };
        pattern.replace_range(span.clone(), &format!("(?<{MARK}{behind}{negated}{}>", span.start));
    }
}

fn number(ast: &mut Ast, is_around: bool, count: &mut u32) {
    let parts = match ast {
        Ast::Group(group) => {
            let index = match &mut group.kind {
                GroupKind::CaptureIndex(index) if !is_around => Some(index),
                GroupKind::CaptureName { name, .. } if name.name.starts_with(MARK) == is_around => {
                    Some(&mut name.index)
                }
                _ => None,
            };
            if let Some(index) = index {
                *count += 1;
                *index = *count;
            }
            std::slice::from_mut(&mut *group.ast)
        }
        Ast::Repetition(repeat) => std::slice::from_mut(&mut *repeat.ast),
        Ast::Concat(concat) => &mut concat.asts[..],
        Ast::Alternation(alternation) => &mut alternation.asts[..],
        _ => &mut [],
    };
    for part in parts {
        number(part, is_around, count);
    }
}

pub(crate) fn has_look_around(pattern: &str) -> bool {
    let parsed = Parser::new().parse(pattern);
    parsed.is_err_and(|error| *error.kind() == ErrorKind::UnsupportedLookAround)
}

/// Whether a look-around holds a group. This oracle only knows where the body of one matches.
pub fn has_group_in_look_around(pattern: &str) -> bool {
    fn visit(ast: &Ast, is_inside: bool) -> bool {
        match ast {
            Ast::Group(group) => {
                let is_around = matches!(&group.kind, GroupKind::CaptureName { name, .. } if name.name.starts_with(MARK));
                (is_inside && group.is_capturing() && !is_around)
                    || visit(&group.ast, is_inside || is_around)
            }
            Ast::Repetition(repeat) => visit(&repeat.ast, is_inside),
            Ast::Concat(all) => all.asts.iter().any(|it| visit(it, is_inside)),
            Ast::Alternation(all) => all.asts.iter().any(|it| visit(it, is_inside)),
            _ => false,
        }
    }
    marked(pattern).is_some_and(|(_, ast)| visit(&ast, false))
}

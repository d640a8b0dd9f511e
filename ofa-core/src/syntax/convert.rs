//! From regex-syntax's tree to ours.

use ofa_format::nfa::{Toward, Wanted};
use regex_syntax::hir::{Class, Hir, HirKind};

use super::around::{self, FIRST_INDEX};
use super::atomic::{Guards, Rewriter, is_atomic};
use super::expr::{Around, Expr, Greed, Repeat};
use super::factor;
use super::look::Look;
use super::parse::{Shared, to_hir};
use super::respell::{Kind, Opener, Respelt};
use super::sets::{Set, Sets};
use super::source::Source;
use super::width::Width;
use crate::base::byte_set::ByteSet;
use crate::base::error::Error;
use crate::base::limits;
use crate::base::sort::Sort;

/// A parsed pattern.
#[derive(Debug)]
pub struct Syntax {
    pub expr: Expr,
    /// The same before its atomic groups were rewritten, if it has any.
    unrewritten: Option<Expr>,
    /// The name of each group, from group 0.
    pub names: Vec<Option<String>>,
    /// How many groups take part in a match, if that never varies.
    pub static_groups: Option<usize>,
    /// Each look-around as it was written, and each atomic group that has become some.
    pub arounds: Vec<Written>,
}

#[derive(Clone, Debug)]
pub struct Written {
    pub opener: Opener,
    /// That of its body, or of its guards.
    pub width: Width,
    /// Whether it tests more than one character.
    pub is_long: bool,
}

impl Syntax {
    /// The tree that says which groups a match can lack. A user's types must not hang on what rewriting finds.
    pub fn as_written(&self) -> &Expr {
        self.unrewritten.as_ref().unwrap_or(&self.expr)
    }
}

pub fn parse(source: Source<'_>, sets: &mut Sets) -> Result<Syntax, Error> {
    parse_member(source, sets, &mut Shared::default())
}

pub fn parse_member(
    source: Source<'_>,
    sets: &mut Sets,
    shared: &mut Shared,
) -> Result<Syntax, Error> {
    let (hir, respelt) = to_hir(source, shared)?;
    let mut converter =
        Converter { sets, names: vec![None], respelt: respelt.as_ref(), arounds: Vec::new() };
    let mut expr = converter.convert(&hir)?;
    if expr.size() > limits::NFA_STATES {
        return Err(too_large());
    }
    let groups = match respelt {
        None => hir.properties().static_explicit_captures_len(),
        Some(_) => static_groups(&expr),
    };
    let unrewritten = converter.rewrite(&expr)?.map(|new| std::mem::replace(&mut expr, new));
    around::check_count(&expr)?;
    let Converter { names, mut arounds, .. } = converter;
    arounds.order_by_key(|written| written.opener.span.start);
    Ok(Syntax { expr, unrewritten, names, static_groups: groups.map(|groups| groups + 1), arounds })
}

pub fn too_large() -> Error {
    Error::new(format!(
        "over the size limit of {} states once repeats are written out\n\
         help: lower the repeat counts, or use `+` and check the length of the match",
        limits::NFA_STATES
    ))
}

fn static_groups(expr: &Expr) -> Option<usize> {
    let mut inner = expr.children().iter().map(static_groups);
    match expr {
        Expr::Alternation(_) => inner.reduce(|a, b| a.filter(|_| a == b))?,
        Expr::Repeat(repeat, _) if repeat.min == 0 => inner.next()?.filter(|&groups| groups == 0),
        Expr::Group(group, _) if !is_atomic(*group) => Some(inner.next()?? + 1),
        _ => inner.sum(),
    }
}

struct Converter<'a> {
    sets: &'a mut Sets,
    names: Vec<Option<String>>,
    respelt: Option<&'a Respelt<'a>>,
    arounds: Vec<Written>,
}

impl Converter<'_> {
    fn convert(&mut self, hir: &Hir) -> Result<Expr, Error> {
        Ok(match hir.kind() {
            HirKind::Empty => Expr::EMPTY,
            HirKind::Literal(literal) => self.literal(&literal.0),
            HirKind::Class(Class::Bytes(class)) => {
                let ranges = class.iter().map(|range| ByteSet::range(range.start(), range.end()));
                self.set(&Set::Bytes(ranges.fold(ByteSet::EMPTY, ByteSet::union)))
            }
            HirKind::Class(Class::Unicode(class)) => self.set(&Set::of_class(class)),
            HirKind::Look(look) => Expr::Look(Look::new(*look)),
            HirKind::Repetition(repetition) => {
                let body = self.convert(&repetition.sub)?;
                let repeat = Repeat {
                    min: repetition.min as usize,
                    max: repetition.max.map(|max| max as usize),
                    greed: if repetition.greedy { Greed::Greedy } else { Greed::Lazy },
                    always_advances: repetition.sub.properties().minimum_len() > Some(0)
                        && (self.respelt.is_none() || !body.can_be_empty()),
                };
                Expr::Repeat(repeat, Box::new(body))
            }
            HirKind::Capture(capture) if capture.index >= FIRST_INDEX => {
                let respelt = self.respelt.expect("only that has openers");
                let opener = &respelt.openers[(capture.index - FIRST_INDEX) as usize];
                let body = self.convert(&capture.sub)?;
                match opener.kind {
                    Kind::Atomic => Expr::Group(capture.index as usize, Box::new(body)),
                    Kind::Around(toward, wanted) => {
                        self.around((respelt, opener), (toward, wanted), body)?
                    }
                }
            }
            HirKind::Capture(capture) => {
                let group = capture.index as usize;
                self.names.resize(self.names.len().max(group + 1), None);
                self.names[group] = match self.respelt {
                    Some(respelt) => respelt.names[group - 1].clone(),
                    None => capture.name.as_deref().map(str::to_owned),
                };
                Expr::Group(group, Box::new(self.convert(&capture.sub)?))
            }
            HirKind::Concat(items) => Expr::concat(self.convert_all(items)?),
            HirKind::Alternation(branches) => {
                factor::alternation(self.convert_all(branches)?, self.sets)
            }
        })
    }

    fn convert_all(&mut self, hirs: &[Hir]) -> Result<Vec<Expr>, Error> {
        hirs.iter().map(|hir| self.convert(hir)).collect()
    }

    fn around(
        &mut self,
        (respelt, opener): (&Respelt<'_>, &Opener),
        (toward, wanted): (Toward, Wanted),
        body: Expr,
    ) -> Result<Expr, Error> {
        if body.size() > limits::NFA_STATES {
            return Err(too_large());
        }
        let width = body.width(self.sets);
        if toward == Toward::Behind && width.max.is_none() {
            let help = "give each repeat in it a limit, such as `{1,20}` for `+`, or match this text and capture what follows";
            return Err(respelt.error_at(opener, "a look-behind must have a bounded length", help));
        }
        self.arounds.push(Written {
            opener: opener.clone(),
            width,
            is_long: around::is_long(&body),
        });
        Ok(around::test(Around { toward, wanted, width }, body, self.sets))
    }

    /// The same without atomic groups, if it has any.
    fn rewrite(&mut self, expr: &Expr) -> Result<Option<Expr>, Error> {
        let Some(respelt) = self.respelt else { return Ok(None) };
        let Some(first) = respelt.openers.iter().position(|it| it.kind == Kind::Atomic) else {
            return Ok(None);
        };
        let refuse = |opener: Option<usize>, limit: &str| {
            let fault = format!(
                "as look-ahead, this atomic group or possessive repeat is over the {limit}"
            );
            let help =
                "make it an ordinary one, or keep only the part that must not give back atomic";
            respelt.error_at(&respelt.openers[opener.unwrap_or(first)], &fault, help)
        };
        let mut rewriter = Rewriter::new(self.sets);
        let rewritten = rewriter.run(expr).map_err(|opener| refuse(opener, "size limit"))?;
        let last = rewriter.guards.last().map(|guards| guards.opener);
        if rewritten.size() > limits::NFA_STATES {
            return Err(refuse(last, "size limit"));
        } else if around::nesting(&rewritten) > limits::AROUND_NESTING {
            return Err(refuse(last, &format!("nesting limit of {}", limits::AROUND_NESTING)));
        }
        let written = |Guards { opener, width, is_long }| Written {
            opener: respelt.openers[opener].clone(),
            width,
            is_long,
        };
        self.arounds.extend(rewriter.guards.into_iter().map(written));
        Ok(Some(rewritten))
    }

    fn literal(&mut self, bytes: &[u8]) -> Expr {
        let mut items = Vec::new();
        for chunk in bytes.utf8_chunks() {
            for c in chunk.valid().chars() {
                items.push(self.set(&Set::of_char(c)));
            }
            for &byte in chunk.invalid() {
                items.push(self.set(&Set::Bytes(ByteSet::of(byte))));
            }
        }
        Expr::concat(items)
    }

    fn set(&mut self, set: &Set) -> Expr {
        Expr::Set(self.sets.intern(set))
    }
}

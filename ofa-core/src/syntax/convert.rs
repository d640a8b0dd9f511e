//! From regex-syntax's tree to ours.

use ofa_format::nfa::{Toward, Wanted};
use regex_syntax::hir::{Class, Hir, HirKind};

use super::around::{FIRST_INDEX, Opener};
use super::expr::{Around, Expr, Greed, Repeat};
use super::factor;
use super::look::Look;
use super::parse::{Shared, to_hir};
use super::sets::{Set, Sets};
use crate::base::byte_set::ByteSet;
use crate::base::error::Error;
use crate::base::limits;
use crate::base::options::Haystack;

/// A parsed pattern.
#[derive(Debug)]
pub struct Syntax {
    pub expr: Expr,
    /// The name of each group, from group 0.
    pub names: Vec<Option<String>>,
    /// How many groups take part in a match, if that never varies.
    pub static_groups: Option<usize>,
    /// Each look-around as it was written, and whether it tests more than one character.
    pub arounds: Vec<Written>,
}

#[derive(Clone, Debug)]
pub struct Written {
    pub opener: Opener,
    #[cfg_attr(not(feature = "inspect"), allow(dead_code))]
    pub around: Around,
    pub is_long: bool,
}

pub fn parse(pattern: &str, haystack: Haystack, sets: &mut Sets) -> Result<Syntax, Error> {
    parse_member(pattern, haystack, sets, &mut Shared::default())
}

pub fn parse_member<'p>(
    pattern: &'p str,
    haystack: Haystack,
    sets: &mut Sets,
    shared: &mut Shared<'p>,
) -> Result<Syntax, Error> {
    let (hir, openers) = to_hir(pattern, haystack, shared)?;
    let mut converter =
        Converter { sets, names: vec![None], pattern, openers, arounds: Vec::new() };
    let expr = converter.convert(&hir)?;
    if expr.size() > limits::NFA_STATES {
        return Err(too_large());
    }
    let groups = match converter.openers[..] {
        [] => hir.properties().static_explicit_captures_len(),
        _ => static_groups(&expr),
    };
    let Converter { names, mut arounds, .. } = converter;
    arounds.sort_by_key(|written| written.opener.span.start);
    Ok(Syntax { expr, names, static_groups: groups.map(|groups| groups + 1), arounds })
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
        Expr::Group(..) => Some(inner.next()?? + 1),
        _ => inner.sum(),
    }
}

struct Converter<'a> {
    sets: &'a mut Sets,
    names: Vec<Option<String>>,
    pattern: &'a str,
    openers: Vec<Opener>,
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
                        && (self.openers.is_empty() || !body.can_be_empty()),
                };
                Expr::Repeat(repeat, Box::new(body))
            }
            HirKind::Capture(capture) if capture.index >= FIRST_INDEX => {
                let opener = self.openers[(capture.index - FIRST_INDEX) as usize].clone();
                let body = self.convert(&capture.sub)?;
                self.around(opener, body)?
            }
            HirKind::Capture(capture) => {
                let group = capture.index as usize;
                self.names.resize(self.names.len().max(group + 1), None);
                self.names[group] = capture.name.as_deref().map(str::to_owned);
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

    fn around(&mut self, opener: Opener, body: Expr) -> Result<Expr, Error> {
        if body.size() > limits::NFA_STATES {
            return Err(too_large());
        }
        let Opener { toward, wanted, .. } = opener;
        let around = Around { toward, wanted, width: body.width(self.sets) };
        if toward == Toward::Behind && around.width.max.is_none() {
            let help = "give each repeat in it a limit, such as `{1,20}` for `+`, or match this text and capture what follows";
            return Err(Error::at(
                self.pattern,
                opener.span,
                "a look-behind must have a bounded length",
                Some(help),
            ));
        }

        // Choices among neighbours and assertions are made outside, where a DFA can follow them.
        let branches = if let Expr::Alternation(branches) = &body {
            branches
        } else {
            std::slice::from_ref(&body)
        };
        let is_long = !branches.iter().all(|branch| matches!(branch, Expr::Set(_) | Expr::Look(_)));
        self.arounds.push(Written { opener, around, is_long });
        if is_long {
            return Ok(Expr::Around(around, Box::new(body)));
        }
        let mut tests: Vec<_> = branches
            .iter()
            .map(|branch| match branch {
                Expr::Look(look) if wanted == Wanted::NoMatch => Expr::Look(look.negated()),
                Expr::Look(_) => branch.clone(),
                _ => Expr::Around(
                    Around { width: branch.width(self.sets), ..around },
                    Box::new(branch.clone()),
                ),
            })
            .collect();
        Ok(match wanted {
            Wanted::Match if tests.len() == 1 => tests.remove(0),
            Wanted::Match => Expr::Alternation(tests),
            Wanted::NoMatch => Expr::concat(tests),
        })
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

//! The tree of a pattern that `regex` takes, by way of regex-syntax's own.
//!
//! regex-syntax simplifies as it builds its `Hir`, which decides some priorities and the number of
//! groups. Going through the same `Hir` keeps every answer equal to that of `regex`.

use regex_syntax::ast::{self, Ast, ClassSetItem, RepetitionKind, Span};
use regex_syntax::hir::{Hir, HirKind};

use super::classes::Classes;
use super::expr::{Expr, Greed, Repeat};
use super::sets::Sets;
use super::source::Source;
use super::span::offsets;
use super::translate::translate;
use super::tree::{self, RepeatWithPlus, Syntax};
use super::{factor, leaf};
use crate::base::error::Error;
use crate::base::limits;
use crate::base::sort::Sort;

/// A pattern that `regex` takes.
pub struct Accepted {
    ast: Ast,
    /// How many capturing groups were written.
    groups: usize,
    pub repeats_with_plus: Vec<RepeatWithPlus>,
}

/// Asks regex-syntax whether it takes the pattern. One that is over a limit is an error.
pub fn accept(pattern: &str) -> Result<Option<Accepted>, Error> {
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(limits::NESTING).build();
    match parser.parse(pattern) {
        Ok(ast) => {
            let survey =
                Survey { pattern, named_classes: 0, groups: 0, repeats_with_plus: Vec::new() };
            let Survey { groups, repeats_with_plus, .. } = ast::visit(&ast, survey)?;
            Ok(Some(Accepted { ast, groups, repeats_with_plus }))
        }
        Err(error) if matches!(error.kind(), ast::ErrorKind::NestLimitExceeded(_)) => {
            Err(tree::too_deep(pattern, offsets(error.span())))
        }
        Err(_) => Ok(None),
    }
}

impl Accepted {
    /// Builds the tree.
    pub fn into_syntax(
        self,
        source: Source<'_>,
        sets: &mut Sets,
        classes: &mut Classes,
    ) -> Result<Syntax, Error> {
        let hir = translate(source.pattern, &self.ast, source.haystack, classes)?;
        let mut converter = Converter { sets, names: vec![None] };
        let expr = converter.convert(&hir);
        tree::check_size(&expr)?;
        Ok(Syntax {
            expr,
            unrewritten: None,
            empty_loop: None,
            names: converter.names,
            written_groups: self.groups,
            static_groups: hir.properties().static_explicit_captures_len().map(|groups| groups + 1),
            arounds: Vec::new(),
            ambiguous_loop: None,
            name_clashes: Vec::new(),
            repeats_with_plus: self.repeats_with_plus,
        })
    }
}

/// Converts a `Hir` to an [`Expr`], and collects the names of the groups.
struct Converter<'a> {
    sets: &'a mut Sets,
    names: Vec<Option<String>>,
}

impl Converter<'_> {
    fn convert(&mut self, hir: &Hir) -> Expr {
        match hir.kind() {
            HirKind::Repetition(repetition) => {
                let repeat = Repeat {
                    min: repetition.min as usize,
                    max: repetition.max.map(|max| max as usize),
                    greed: if repetition.greedy { Greed::Greedy } else { Greed::Lazy },
                    always_advances: repetition.sub.properties().minimum_len() > Some(0),
                };
                Expr::Repeat(repeat, Box::new(self.convert(&repetition.sub)))
            }
            HirKind::Capture(capture) => {
                let group = capture.index as usize;
                self.names.resize(self.names.len().max(group + 1), None);
                self.names[group] = capture.name.as_deref().map(str::to_owned);
                Expr::Group(group, Box::new(self.convert(&capture.sub)))
            }
            HirKind::Concat(items) => Expr::concat(self.convert_all(items)),
            HirKind::Alternation(branches) => {
                factor::alternation(self.convert_all(branches), self.sets)
            }
            _ => leaf::convert(hir, self.sets),
        }
    }

    fn convert_all(&mut self, hirs: &[Hir]) -> Vec<Expr> {
        hirs.iter().map(|hir| self.convert(hir)).collect()
    }
}

/// A first pass over regex-syntax's syntax tree. It limits the uses of named classes before the memory for
/// their copies is spent, counts the groups, and finds the repeats that look possessive.
struct Survey<'a> {
    pattern: &'a str,
    named_classes: usize,
    groups: usize,
    repeats_with_plus: Vec<RepeatWithPlus>,
}

impl Survey<'_> {
    fn count_named_class(&mut self, span: &Span) -> Result<(), Error> {
        self.named_classes += 1;
        if self.named_classes > limits::NAMED_CLASSES {
            return Err(tree::too_many_named_classes(self.pattern, offsets(span)));
        }
        Ok(())
    }
}

impl ast::Visitor for Survey<'_> {
    type Output = Self;
    type Err = Error;

    fn finish(mut self) -> Result<Self::Output, Error> {
        self.repeats_with_plus.order_by_key(|found| found.plus);
        Ok(self)
    }

    fn visit_post(&mut self, ast: &Ast) -> Result<(), Error> {
        match ast {
            Ast::ClassPerl(_) | Ast::ClassUnicode(_) => self.count_named_class(ast.span())?,
            Ast::Group(group) if group.is_capturing() => self.groups += 1,
            Ast::Repetition(outer)
                if outer.op.kind == RepetitionKind::OneOrMore
                    && outer.greedy
                    && matches!(*outer.ast, Ast::Repetition(_)) =>
            {
                self.repeats_with_plus.push(RepeatWithPlus {
                    repeat: offsets(outer.ast.span()),
                    plus: outer.op.span.start.offset,
                });
            }
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_item_post(&mut self, item: &ClassSetItem) -> Result<(), Error> {
        match item {
            ClassSetItem::Perl(_) | ClassSetItem::Unicode(_) => self.count_named_class(item.span()),
            _ => Ok(()),
        }
    }
}

//! Runs regex-syntax within the limits, and words its errors.

use regex_syntax::ast::{self, Ast, ClassSetItem, Span};
use regex_syntax::hir::Hir;

use super::around;
use super::classes::Classes;
use super::respell::{Plus, Respelt, TOO_DEEP_HELP, respell, too_deep_fault};
use super::source::Source;
use super::span::offsets;
use super::translate::translate;
use crate::base::error::Error;
use crate::base::limits;

/// What the patterns of one macro call share, so that limits hold for all of them together.
#[derive(Default)]
pub struct Shared(Classes);

/// The tree, and the text that it is of if `regex` refuses the pattern. Its openers are then captures.
pub fn to_hir<'a>(
    source: Source<'a>,
    shared: &mut Shared,
) -> Result<(Hir, Option<Respelt<'a>>), Error> {
    if source.pattern.len() > limits::PATTERN_BYTES {
        return Err(Error::new(format!(
            "the pattern has {} bytes, over the length limit of {}\n\
             help: split it into several patterns",
            source.pattern.len(),
            limits::PATTERN_BYTES
        )));
    }
    let mut lower = |pattern, ast: &Ast| {
        ast::visit(ast, NamedClasses { pattern, uses: 0 })?;
        translate(pattern, ast, source.haystack, &mut shared.0)
    };
    if let Ok(ast) = to_ast(source.pattern) {
        return Ok((lower(source.pattern, &ast)?, None));
    }
    let respelt = respell(source, Plus::Possessive)?;
    let hir = to_ast(&around::with_stand_ins(&respelt)).and_then(|mut ast| {
        around::mark(&mut ast, &respelt, 0)?;
        lower(&respelt.text, &ast)
    });
    Ok((hir.map_err(|error| respelt.blame(error))?, Some(respelt)))
}

/// A valid pattern in a spelling that means the same wherever it stands.
pub fn portable(source: Source<'_>) -> Result<Respelt<'_>, Error> {
    respell(source, if to_ast(source.pattern).is_ok() { Plus::Repeats } else { Plus::Possessive })
}

fn to_ast(pattern: &str) -> Result<Ast, Error> {
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(limits::NESTING).build();
    parser.parse(pattern).map_err(|error| {
        let (fault, help) = match error.kind() {
            ast::ErrorKind::NestLimitExceeded(_) => (too_deep_fault(), Some(TOO_DEEP_HELP)),
            kind => (kind.to_string(), None),
        };
        Error::at(pattern, offsets(error.span()), &fault, help)
    })
}

/// Counts the uses of named classes, before the memory for their copies is spent.
struct NamedClasses<'a> {
    pattern: &'a str,
    uses: usize,
}

impl NamedClasses<'_> {
    fn count(&mut self, span: &Span) -> Result<(), Error> {
        self.uses += 1;
        if self.uses <= limits::NAMED_CLASSES {
            return Ok(());
        }
        let fault = format!("over the limit of {} named classes", limits::NAMED_CLASSES);
        let help = "use a counted repeat, or a plain class such as `[0-9]`";
        Err(Error::at(self.pattern, offsets(span), &fault, Some(help)))
    }
}

impl ast::Visitor for NamedClasses<'_> {
    type Output = ();
    type Err = Error;

    fn finish(self) -> Result<(), Error> {
        Ok(())
    }

    fn visit_post(&mut self, ast: &Ast) -> Result<(), Error> {
        match ast {
            Ast::ClassPerl(_) | Ast::ClassUnicode(_) => self.count(ast.span()),
            _ => Ok(()),
        }
    }

    fn visit_class_set_item_post(&mut self, item: &ClassSetItem) -> Result<(), Error> {
        match item {
            ClassSetItem::Perl(_) | ClassSetItem::Unicode(_) => self.count(item.span()),
            _ => Ok(()),
        }
    }
}

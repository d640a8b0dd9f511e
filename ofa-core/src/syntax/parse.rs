//! Runs regex-syntax within the limits, and words its errors.

use regex_syntax::ast::{self, Ast, ClassSetItem, Span};
use regex_syntax::hir::Hir;

use super::around::{self, Opener};
use super::classes::Classes;
use super::span::offsets;
use super::translate::translate;
use crate::base::error::Error;
use crate::base::limits;
use crate::base::options::Haystack;

/// What the patterns of one macro call share, so that limits hold for all of them together.
#[derive(Default)]
pub struct Shared<'p> {
    classes: Classes<'p>,
    reparsed_bytes: usize,
}

/// The tree, in which the look-arounds with these openers are captures.
pub fn to_ast(pattern: &str, shared: &mut Shared<'_>) -> Result<(Ast, Vec<Opener>), Error> {
    if pattern.len() > limits::PATTERN_BYTES {
        return Err(Error::new(format!(
            "the pattern has {} bytes, over the length limit of {}\n\
             help: split it into several patterns",
            pattern.len(),
            limits::PATTERN_BYTES
        )));
    }
    let (mut text, mut openers) = (pattern.to_owned(), Vec::new());
    let mut ast = loop {
        match ast::parse::ParserBuilder::new().nest_limit(limits::NESTING).build().parse(&text) {
            Ok(ast) => break ast,
            Err(error) if *error.kind() != ast::ErrorKind::UnsupportedLookAround => {
                return Err(syntax_error(pattern, &error));
            }
            Err(error) => {
                shared.reparsed_bytes += pattern.len();
                if shared.reparsed_bytes > limits::REPARSED_BYTES {
                    return Err(too_many_arounds(pattern, error.span()));
                }
                openers.push(Opener::replace(&mut text, offsets(error.span())));
            }
        }
    };
    if !openers.is_empty() {
        around::mark(&mut ast, &openers, pattern, 0)?;
    }
    Ok((ast, openers))
}

pub fn to_hir<'p>(
    pattern: &'p str,
    haystack: Haystack,
    shared: &mut Shared<'p>,
) -> Result<(Hir, Vec<Opener>), Error> {
    let (ast, openers) = to_ast(pattern, shared)?;
    ast::visit(&ast, NamedClasses { pattern, uses: 0 })?;
    Ok((translate(pattern, &ast, haystack, &mut shared.classes)?, openers))
}

fn too_many_arounds(pattern: &str, span: &Span) -> Error {
    let fault = format!(
        "look-arounds times the length of their pattern are over the limit of {} bytes",
        limits::REPARSED_BYTES
    );
    Error::at(pattern, offsets(span), &fault, Some("split this among several calls of the macro"))
}

fn syntax_error(pattern: &str, error: &ast::Error) -> Error {
    let (before, rest) = pattern.split_at(error.span().start.offset);
    let is_named_reference =
        rest.starts_with(r"\k") || (before.ends_with("(?") && rest.starts_with("P="));
    let (fault, help) = match error.kind() {
        _ if before.ends_with("(?") && rest.starts_with('>') => (
            "atomic groups are not supported".to_owned(),
            Some("write `(?:...)`; to forbid giving back, write `a+(?!a)` for `(?>a+)`"),
        ),
        kind if is_named_reference || *kind == ast::ErrorKind::UnsupportedBackreference => (
            "back-references are not supported".to_owned(),
            Some("capture both parts and compare them in Rust"),
        ),
        ast::ErrorKind::NestLimitExceeded(limit) => (
            format!("the pattern is over the nesting limit of {limit}"),
            Some("remove groups that are not needed"),
        ),
        kind => (kind.to_string(), None),
    };
    Error::at(pattern, offsets(error.span()), &fault, help)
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

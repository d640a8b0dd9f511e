//! Runs regex-syntax within the limits, and words its errors.

use std::ops::Range;

use regex_syntax::ast::{self, Ast, ClassSetItem, Flag, Span};
use regex_syntax::hir::{self, Class, Hir, HirKind};
use rustc_hash::FxHashMap;

use super::around::{self, Opener};
use crate::{Error, Haystack, limits};

/// The tree, in which the look-arounds with these openers are captures.
pub fn to_ast(pattern: &str) -> Result<(Ast, Vec<Opener>), Error> {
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
            Err(error) if (openers.len() + 1) * pattern.len() > limits::REPARSED_BYTES => {
                let fault = format!(
                    "a pattern of this length is limited to {} look-arounds",
                    openers.len()
                );
                return Err(Error::at(
                    pattern,
                    offsets(error.span()),
                    &fault,
                    Some("split it into several patterns"),
                ));
            }
            Err(error) => openers.push(Opener::replace(&mut text, offsets(error.span()))),
        }
    };
    if !openers.is_empty() {
        around::mark(&mut ast, &openers, pattern, 0)?;
    }
    Ok((ast, openers))
}

pub fn to_hir(pattern: &str, haystack: Haystack) -> Result<(Hir, Vec<Opener>), Error> {
    let (ast, openers) = to_ast(pattern)?;
    ast::visit(&ast, ClassCost { pattern, ..ClassCost::default() })?;

    let mut translator =
        hir::translate::TranslatorBuilder::new().utf8(haystack == Haystack::Text).build();
    translator.translate(pattern, &ast).map(|hir| (hir, openers)).map_err(|error| {
        let help = match error.kind() {
            hir::ErrorKind::InvalidUtf8 => {
                Some("use `ofa::bytes::ofa!` to search `&[u8]`, or remove `(?-u)`")
            }
            hir::ErrorKind::UnicodeNotAllowed => Some("remove `(?-u)`, or wrap this in `(?u:...)`"),
            _ => None,
        };
        Error::at(pattern, offsets(error.span()), &error.kind().to_string(), help)
    })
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

fn offsets(span: &Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

/// Adds up what the classes will cost to translate, before that time and memory are spent.
#[derive(Default)]
struct ClassCost<'a> {
    pattern: &'a str,
    mode: Mode,
    /// The mode that returns at the end of each open group, innermost last.
    outer_modes: Vec<Mode>,
    named_classes: usize,
    folded: usize,
    /// Code points in each open bracket, innermost last.
    brackets: Vec<usize>,
    sizes: FxHashMap<&'a str, usize>,
}

/// The flags that decide whether a class is folded.
#[derive(Clone, Copy)]
struct Mode {
    ignores_case: bool,
    unicode: bool,
}

impl Default for Mode {
    fn default() -> Self {
        Self { ignores_case: false, unicode: true }
    }
}

impl Mode {
    fn with(self, flags: Option<&ast::Flags>) -> Self {
        let state = |flag| flags.and_then(|flags| flags.flag_state(flag));
        Self {
            ignores_case: state(Flag::CaseInsensitive).unwrap_or(self.ignores_case),
            unicode: state(Flag::Unicode).unwrap_or(self.unicode),
        }
    }

    /// A class of bytes is folded by ranges, which costs nothing.
    fn folds_code_points(self) -> bool {
        self.ignores_case && self.unicode
    }
}

const CODE_POINTS: usize = char::MAX as usize + 1;

impl ClassCost<'_> {
    /// Counts a named class, and gives its size if it will be folded.
    fn named_class(&mut self, span: &Span) -> Result<usize, Error> {
        self.named_classes += 1;
        if self.named_classes > limits::NAMED_CLASSES {
            let fault = format!("over the limit of {} named classes", limits::NAMED_CLASSES);
            let help = "use a counted repeat, or a plain class such as `[0-9]`";
            return Err(Error::at(self.pattern, offsets(span), &fault, Some(help)));
        }
        if !self.mode.folds_code_points() {
            return Ok(0);
        }
        let text = &self.pattern[offsets(span)];
        Ok(*self.sizes.entry(text).or_insert_with(|| {
            match regex_syntax::parse(text).as_ref().map(Hir::kind) {
                Ok(HirKind::Class(Class::Unicode(class))) => {
                    class.iter().map(hir::ClassUnicodeRange::len).sum()
                }
                _ => 1,
            }
        }))
    }

    /// A `\p` class is folded before it is negated, so it costs what its positive form holds.
    fn property(&mut self, class: &ast::ClassUnicode) -> Result<usize, Error> {
        let size = self.named_class(&class.span)?;
        let positive = if class.is_negated() { CODE_POINTS - size } else { size };
        self.fold(positive, &class.span)?;
        Ok(size)
    }

    fn close_bracket(&mut self, class: &ast::ClassBracketed) -> Result<usize, Error> {
        let size = self.brackets.pop().unwrap_or(0).min(CODE_POINTS);
        self.fold(size, &class.span)?;
        Ok(if class.negated { CODE_POINTS } else { size })
    }

    fn fold(&mut self, code_points: usize, span: &Span) -> Result<(), Error> {
        self.folded += if self.mode.folds_code_points() { code_points } else { 0 };
        if self.folded <= limits::FOLDED_CODE_POINTS {
            return Ok(());
        }
        let fault = format!(
            "case-insensitive classes are over the limit of {} code points in all",
            limits::FOLDED_CODE_POINTS
        );
        let help = "apply `(?i:...)` to the letters alone, or write `(?s:.)` for any character";
        Err(Error::at(self.pattern, offsets(span), &fault, Some(help)))
    }
}

impl ast::Visitor for ClassCost<'_> {
    type Output = ();
    type Err = Error;

    fn finish(self) -> Result<(), Error> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Error> {
        match ast {
            Ast::Flags(set) => self.mode = self.mode.with(Some(&set.flags)),
            Ast::Group(group) => {
                self.outer_modes.push(self.mode);
                self.mode = self.mode.with(group.flags());
            }
            Ast::ClassBracketed(_) => self.brackets.push(0),
            _ => {}
        }
        Ok(())
    }

    fn visit_post(&mut self, ast: &Ast) -> Result<(), Error> {
        match ast {
            Ast::Group(_) => {
                self.mode = self.outer_modes.pop().unwrap_or_default();
                Ok(())
            }
            Ast::ClassPerl(class) => self.named_class(&class.span).map(drop),
            Ast::ClassUnicode(class) => self.property(class).map(drop),
            Ast::ClassBracketed(class) => self.close_bracket(class).map(drop),
            _ => Ok(()),
        }
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Error> {
        if matches!(item, ClassSetItem::Bracketed(_)) {
            self.brackets.push(0);
        }
        Ok(())
    }

    fn visit_class_set_item_post(&mut self, item: &ClassSetItem) -> Result<(), Error> {
        let size = match item {
            ClassSetItem::Range(range) => range.end.c as usize - range.start.c as usize + 1,
            ClassSetItem::Perl(class) => self.named_class(&class.span)?,
            ClassSetItem::Unicode(class) => self.property(class)?,
            ClassSetItem::Bracketed(class) => self.close_bracket(class)?,
            ClassSetItem::Ascii(class) if class.negated => CODE_POINTS,
            _ => 0,
        };
        if let Some(open) = self.brackets.last_mut() {
            *open = open.saturating_add(size);
        }
        Ok(())
    }

    fn visit_class_set_binary_op_post(&mut self, op: &ast::ClassSetBinaryOp) -> Result<(), Error> {
        let operands = self.brackets.last().map_or(0, |&size| size.min(CODE_POINTS));
        self.fold(operands, &op.span)
    }
}

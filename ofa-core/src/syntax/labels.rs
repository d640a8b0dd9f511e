//! Finds the parts of a pattern that could clash with another, if the two were joined.

use std::convert::Infallible;
use std::ops::Range;

use regex_syntax::ast::{self, Ast, GroupKind};

use super::around::{FIRST_INDEX, looks_possessive};
use super::parse;
use crate::base::error::Error;

/// A group's name, and the text that gives it: `?<name>` or `?P<name>`.
pub struct Label {
    pub name: String,
    pub span: Range<usize>,
}

#[derive(Default)]
pub struct Labels {
    /// From group 1 on.
    pub groups: Vec<Option<Label>>,
    /// The `a*` of each `a*+`, which is refused beside a look-around.
    pub repeated_repeats: Vec<Range<usize>>,
}

pub fn labels(pattern: &str) -> Result<Labels, Error> {
    let (ast, _) = parse::to_ast(pattern, &mut parse::Shared::default())?;
    let Ok(labels) = ast::visit(&ast, Labels::default());
    Ok(labels)
}

impl ast::Visitor for Labels {
    type Output = Self;
    type Err = Infallible;

    fn finish(self) -> Result<Self::Output, Infallible> {
        Ok(self)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Infallible> {
        if let Ast::Repetition(repeat) = ast
            && looks_possessive(repeat)
        {
            self.repeated_repeats.push(repeat.span.start.offset..repeat.op.span.start.offset);
        }
        let Ast::Group(group) = ast else { return Ok(()) };
        match &group.kind {
            GroupKind::CaptureIndex(FIRST_INDEX..) | GroupKind::NonCapturing(_) => {}
            GroupKind::CaptureIndex(_) => self.groups.push(None),
            GroupKind::CaptureName { starts_with_p, name } => {
                let opener = if *starts_with_p { "?P<" } else { "?<" };
                let span = name.span.start.offset - opener.len()..name.span.end.offset + ">".len();
                self.groups.push(Some(Label { name: name.name.clone(), span }));
            }
        }
        Ok(())
    }
}

//! Finds where a pattern names its groups.

use std::convert::Infallible;
use std::ops::Range;

use regex_syntax::ast::{self, Ast, GroupKind};

use super::around::FIRST_INDEX;
use super::parse;
use crate::Error;

/// A group's name, and the text that gives it: `?<name>` or `?P<name>`.
pub struct Label {
    pub name: String,
    pub span: Range<usize>,
}

/// The label of each group, from group 1 on.
pub fn labels(pattern: &str) -> Result<Vec<Option<Label>>, Error> {
    let Ok(labels) = ast::visit(&parse::to_ast(pattern)?.0, Collector(Vec::new()));
    Ok(labels)
}

struct Collector(Vec<Option<Label>>);

impl ast::Visitor for Collector {
    type Output = Vec<Option<Label>>;
    type Err = Infallible;

    fn finish(self) -> Result<Self::Output, Infallible> {
        Ok(self.0)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Infallible> {
        let Ast::Group(group) = ast else { return Ok(()) };
        match &group.kind {
            GroupKind::CaptureIndex(FIRST_INDEX..) | GroupKind::NonCapturing(_) => {}
            GroupKind::CaptureIndex(_) => self.0.push(None),
            GroupKind::CaptureName { starts_with_p, name } => {
                let opener = if *starts_with_p { "?P<" } else { "?<" };
                let span = name.span.start.offset - opener.len()..name.span.end.offset + ">".len();
                self.0.push(Some(Label { name: name.name.clone(), span }));
            }
        }
        Ok(())
    }
}

//! Places in a pattern.

use std::ops::Range;

use regex_syntax::ast::Span;

pub fn offsets(span: &Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

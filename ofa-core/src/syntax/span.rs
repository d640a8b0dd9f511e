//! Converts between regex-syntax's spans and byte ranges of a pattern.

use std::ops::Range;

use regex_syntax::ast::{Position, Span};

pub fn offsets(span: &Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

/// A span for regex-syntax. Nothing reads its lines and columns.
pub fn span_of(offsets: Range<usize>) -> Span {
    Span::new(Position::new(offsets.start, 1, 1), Position::new(offsets.end, 1, 1))
}

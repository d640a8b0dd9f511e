//! The one message that a bad pattern or option gets.

use std::fmt;
use std::ops::Range;

/// Why a pattern or an option was refused, and what to write instead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    message: String,
    member: usize,
    offset: Option<usize>,
    library_offset: Option<usize>,
}

/// Characters of the pattern that are shown on each side of a fault.
const CONTEXT: usize = 60;

impl Error {
    pub(crate) fn new(message: String) -> Self {
        Self { message, member: 0, offset: None, library_offset: None }
    }

    /// An error that shows the faulty line of the pattern, with carets under `span`.
    pub(crate) fn at(pattern: &str, span: Range<usize>, fault: &str, help: Option<&str>) -> Self {
        let before = pattern[..span.start].rsplit(['\n', '\r']).next().unwrap_or_default();
        let rest = pattern[span.start..].split(['\n', '\r']).next().unwrap_or_default();
        let (marked, after) = rest.split_at(span.len().min(rest.len()));

        let hidden = before.chars().count().saturating_sub(CONTEXT);
        let ellipsis = if hidden > 0 { "..." } else { "" };
        let before = ellipsis.to_owned() + &printable(before.chars().skip(hidden));
        let (marked, after) = if marked.chars().count() > CONTEXT {
            (shortened(marked), String::new())
        } else {
            (printable(marked.chars()), shortened(after))
        };

        let indent = " ".repeat(columns(&before));
        let carets = "^".repeat(columns(&marked).max(1));
        let help = help.map(|help| format!("\nhelp: {help}")).unwrap_or_default();
        let message = format!("{fault}\n    {before}{marked}{after}\n    {indent}{carets}{help}");
        Self { offset: Some(span.start), ..Self::new(message) }
    }

    /// Adds that the fault lies in the definition `name`, whose line has the offset `line` in its library.
    /// The reference at the offset `reference` has led there, perhaps through other definitions.
    pub(crate) fn in_definition(mut self, name: &str, line: usize, reference: usize) -> Self {
        if let Some(offset) = self.offset.filter(|_| self.library_offset.is_none()) {
            let name = printable(name.chars());
            self.message = format!("{}\nnote: in the fragment `{name}`", self.message);
            self.library_offset = Some(line + offset);
        }
        Self { offset: Some(reference), ..self }
    }

    /// Adds which pattern of a set is at fault.
    pub(crate) fn in_member(self, member: usize) -> Self {
        Self { member, ..self }
    }

    /// The index of the pattern at fault in a set, and 0 otherwise.
    #[must_use]
    pub fn member(&self) -> usize {
        self.member
    }

    /// The byte of the pattern at which the fault starts, if it has one place.
    #[must_use]
    pub fn offset(&self) -> Option<usize> {
        self.offset
    }

    /// The byte of the library's text at which the fault starts, if it is there. The message then ends with
    /// the definition's name.
    #[must_use]
    pub fn library_offset(&self) -> Option<usize> {
        self.library_offset
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// The start of a text, made [`printable`], with `...` if there is more.
pub fn shortened(text: &str) -> String {
    let ellipsis = if text.chars().count() > CONTEXT { "..." } else { "" };
    printable(text.chars().take(CONTEXT)) + ellipsis
}

/// Escapes whatever a terminal would obey, hide or draw over its neighbour.
#[must_use]
pub fn printable(chars: impl Iterator<Item = char>) -> String {
    let mut text = String::new();
    for c in chars {
        match c {
            '\\' | '\'' | '"' => text.push(c),
            _ => text.extend(c.escape_debug()),
        }
    }
    text
}

/// The width on a terminal, counting East Asian scripts and emoji double.
fn columns(text: &str) -> usize {
    let is_wide = |c: &char| {
        // CJK and Yi, Hangul, full-width forms, and everything from the emoji on.
        matches!(u32::from(*c), 0x2E80..=0xA4CF | 0xAC00..=0xD7A3 | 0xFF01..=0xFF60 | 0x1F300..)
    };
    text.chars().count() + text.chars().filter(is_wide).count()
}

//! The one message that a bad pattern or option gets.

use std::fmt;
use std::ops::Range;

/// Why a pattern or an option was refused, and what to write instead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    message: String,
    member: usize,
    offset: Option<usize>,
    fragment_offset: Option<usize>,
    fault: Option<Box<Parts>>,
}

/// What `at` makes a message of.
type Parts = (Range<usize>, String, Option<String>);

/// Characters of the pattern that are shown on each side of a fault.
const CONTEXT: usize = 60;

impl Error {
    pub(crate) fn new(message: String) -> Self {
        Self { message, member: 0, offset: None, fragment_offset: None, fault: None }
    }

    /// An error that shows the faulty line of the pattern, with carets under `span`.
    pub(crate) fn at(pattern: &str, span: Range<usize>, fault: &str, help: Option<&str>) -> Self {
        let before = pattern[..span.start].rsplit('\n').next().unwrap_or_default();
        let rest = pattern[span.start..].split('\n').next().unwrap_or_default();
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
        let parts = Box::new((span.clone(), fault.to_owned(), help.map(str::to_owned)));
        let help = help.map(|help| format!("\nhelp: {help}")).unwrap_or_default();
        let message = format!("{fault}\n    {before}{marked}{after}\n    {indent}{carets}{help}");
        Self { offset: Some(span.start), fault: Some(parts), ..Self::new(message) }
    }

    /// What `at` was given, so that the same can be said of another text.
    pub(crate) fn fault(&self) -> Option<(Range<usize>, &str, Option<&str>)> {
        self.fault
            .as_deref()
            .map(|(span, fault, help)| (span.clone(), fault.as_str(), help.as_deref()))
    }

    /// Says that the text was a fragment's, whose line has this offset, and to which the pattern has led at `reference`.
    pub(crate) fn in_fragment(self, name: &str, line: usize, reference: usize) -> Self {
        Self {
            message: format!(
                "{}\nnote: in the fragment `{}`",
                self.message,
                printable(name.chars())
            ),
            offset: Some(reference),
            fragment_offset: self.offset.map(|offset| line + offset),
            ..self
        }
    }

    pub(crate) fn in_member(self, member: usize) -> Self {
        Self { member, ..self }
    }

    /// The index of the pattern at fault in a set, and 0 otherwise.
    #[must_use]
    pub fn member(&self) -> usize {
        self.member
    }

    /// The byte of the pattern at which the fault starts, if it has one place.
    #[doc(hidden)]
    #[must_use]
    pub fn offset(&self) -> Option<usize> {
        self.offset
    }

    /// The byte of the fragments' text at which the fault starts, if it is there. The message then ends with the fragment's name.
    #[doc(hidden)]
    #[must_use]
    pub fn fragment_offset(&self) -> Option<usize> {
        self.fragment_offset
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

fn shortened(text: &str) -> String {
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
    let is_wide = |c: &char| matches!(u32::from(*c), 0x2E80..=0xA4CF | 0xAC00..=0xD7A3 | 0xFF01..=0xFF60 | 0x1F300..);
    text.chars().count() + text.chars().filter(is_wide).count()
}

//! Named pieces of patterns, in grok's file format: a name, white space and a pattern on each line.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::lines::{Line, lines};

/// The longest name for which a correction is suggested. Comparing longer ones would be slow.
const LONGEST_GUESS: usize = 100;

/// The text of the option `fragments` or `grok`. A pattern in it is only read where it is used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Library {
    /// The option that has given the library.
    pub kind: LibraryKind,
    text: String,
    /// The line of each name's last definition.
    lines: FxHashMap<String, Range<usize>>,
}

/// The syntax of a library, and of every pattern that is given it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LibraryKind {
    /// ofa's own syntax.
    Fragments,
    /// Ruby's syntax, as Logstash sets it up.
    Grok,
}

impl LibraryKind {
    /// The name of the option.
    #[must_use]
    pub fn option(self) -> &'static str {
        match self {
            Self::Fragments => "fragments",
            Self::Grok => "grok",
        }
    }

    /// The kind that the option of this name gives, if it gives a library.
    #[must_use]
    pub fn of_option(name: &str) -> Option<Self> {
        [Self::Fragments, Self::Grok].into_iter().find(|kind| kind.option() == name)
    }
}

/// One line of a library.
#[derive(Clone, Copy)]
pub(crate) struct Definition<'a> {
    pub name: &'a str,
    /// The text of the line, from the name on.
    pub line: &'a str,
    /// Where the line is in the library's text.
    pub offset: usize,
    /// All of the library after the line.
    later: &'a str,
}

impl Library {
    /// Indexes the definitions in `text`. Of several that have one name, the last counts.
    #[must_use]
    pub fn new(kind: LibraryKind, text: String) -> Self {
        let definitions = lines(&text).filter_map(|Line { offset, text }| {
            let line = text.trim_start();
            let end = offset + text.len();
            let name = line.split_whitespace().next()?;
            let is_skipped =
                name.starts_with('#') || (kind == LibraryKind::Grok && line.trim_end() == name);
            (!is_skipped).then(|| (name.to_owned(), end - line.len()..end))
        });
        Self { kind, lines: definitions.collect(), text }
    }

    pub(crate) fn get(&self, name: &str) -> Option<Definition<'_>> {
        let (name, line) = self.lines.get_key_value(name)?;
        let later = &self.text[line.end..];
        Some(Definition { name, line: &self.text[line.clone()], offset: line.start, later })
    }

    /// The defined name that is most like `wanted`, to suggest in an error.
    pub(crate) fn nearest(&self, wanted: &str) -> Option<&str> {
        let has_pattern = |name: &str, line: &Range<usize>| name.len() < line.len();
        let is_short = |name: &str| name.len().max(wanted.len()) <= LONGEST_GUESS;
        let candidates =
            self.lines.iter().filter(|(name, line)| has_pattern(name, line) && is_short(name));
        let names = candidates.map(|(name, _)| name);
        names.min_by_key(|&name| (distance(name, wanted), name)).map(String::as_str)
    }
}

/// Whether a reference can have this character in its name.
pub(crate) fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Whether a text begins as `%{NAME}` does. `%{2}` is a repeat.
pub(crate) fn starts_with_reference(text: &str) -> bool {
    let Some(inside) = text.strip_prefix("%{") else { return false };
    inside.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(is_name_char)
}

impl<'a> Definition<'a> {
    /// The next line that is no comment, if it is no definition either, and so seems to go on with this one.
    pub fn continuation(&self) -> Option<&'a str> {
        let mut later = lines(self.later).map(|line| line.text.trim());
        let next = later.find(|line| !line.is_empty() && !line.starts_with('#'))?;
        let name = next.split_whitespace().next()?;
        (name == next || !name.chars().all(is_name_char)).then_some(next)
    }

    /// Where the pattern starts in the line.
    pub fn start(&self) -> usize {
        self.line.len() - self.line[self.name.len()..].trim_start().len()
    }
}

/// The edit distance between two names, ignoring ASCII case. Swapping two neighbours is one edit.
fn distance(a: &str, b: &str) -> usize {
    let [a, b] = [a, b].map(|name| name.to_ascii_uppercase().into_bytes());
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let is_swap = i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j];
            let swapped = if is_swap { rows[i - 1][j - 1] + 1 } else { usize::MAX };
            let replaced = rows[i][j] + usize::from(a[i] != b[j]);
            let inserted = row[j] + 1;
            let deleted = rows[i][j + 1] + 1;
            row.push(swapped.min(replaced).min(inserted).min(deleted));
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

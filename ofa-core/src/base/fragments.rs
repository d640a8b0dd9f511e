//! Named pieces of patterns, in grok's file format: a name, white space and a pattern on each line.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::lines::table_rows;

/// A longer name is no slip of the pen, and comparing it would take long.
const LONGEST_GUESS: usize = 100;

/// The text of the option `fragments`. A pattern in it is only read where it is used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fragments {
    text: String,
    /// The line of each name's last definition.
    lines: FxHashMap<String, Range<usize>>,
}

/// One definition.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Fragment<'a> {
    pub name: &'a str,
    /// It begins with the name.
    pub line: &'a str,
    /// Where the line is in the text.
    pub offset: usize,
}

impl Fragments {
    /// Finds the definitions.
    #[must_use]
    pub fn new(text: String) -> Self {
        let rows = table_rows(&text).filter_map(|(offset, row)| {
            let (line, end) = (row.trim_start(), offset + row.len());
            let name = line.split_whitespace().next().filter(|name| !name.starts_with('#'))?;
            Some((name.to_owned(), end - line.len()..end))
        });
        Self { lines: rows.collect(), text }
    }

    pub(crate) fn get(&self, name: &str) -> Option<Fragment<'_>> {
        let (name, line) = self.lines.get_key_value(name)?;
        Some(Fragment { name, line: &self.text[line.clone()], offset: line.start })
    }

    /// The name that is most like one which is not defined.
    pub(crate) fn nearest(&self, wanted: &str) -> Option<&str> {
        let names = self
            .lines
            .iter()
            .filter(|(name, line)| {
                name.len() < line.len() && name.len().max(wanted.len()) <= LONGEST_GUESS
            })
            .map(|(name, _)| name);
        names.min_by_key(|&name| (distance(name, wanted), name)).map(String::as_str)
    }
}

impl Fragment<'_> {
    /// Where in the line its pattern starts. White space at the end is part of that, as in Logstash.
    pub fn start(&self) -> usize {
        self.line.len() - self.line[self.name.len()..].trim_start().len()
    }
}

/// The edits between two names, whatever their case. To swap two neighbours is one.
fn distance(a: &str, b: &str) -> usize {
    let [a, b] = [a, b].map(|name| name.to_ascii_uppercase().into_bytes());
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let is_swap = i > 0 && j > 0 && (a[i], a[i - 1]) == (b[j - 1], b[j]);
            let changed = if is_swap { rows[i - 1][j - 1] + 1 } else { usize::MAX };
            let changed = changed.min(rows[i][j] + usize::from(a[i] != b[j]));
            row.push(changed.min(row[j].min(rows[i][j + 1]) + 1));
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

//! `ofa trace`: the text in rows, with marks under it that need no colour.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use anstyle::{AnsiColor, Style};
use ofa_core::Haystack;
use ofa_core::inspect::printable;
use ofa_loader::{Trace, Tracer};
use unicode_width::UnicodeWidthStr;

use crate::arguments::Regex;
use crate::failure::Failure;
use crate::input;
use crate::terminal::{counted, listed, note};

/// Columns of text in a row.
const ROW_WIDTH: usize = 70;
/// How many end positions the totals list.
const LISTED_ENDS: usize = 20;
/// The most bytes that a character has in UTF-8.
const LONGEST_CHAR: usize = 4;
const END_STYLE: Style = AnsiColor::Green.on_default().bold();

/// Traces the text at `path`, and shows its first `rows` rows and the totals.
pub fn run(out: &mut impl Write, regex: &Regex, path: &Path, rows: usize) -> Result<(), Failure> {
    // A pattern without an OFA fails now, and not after someone has typed the input.
    let tracer = Tracer::new(&regex.compile()?)?;
    let haystack = regex.haystack();
    if tracer.omits_vectors {
        note("this is the OFA alone; a program also has vector code, which is not traced");
    }
    let mut bytes = match haystack {
        Haystack::Text => input::text(path)?.into_bytes(),
        Haystack::Bytes => input::bytes(path)?,
    };
    let trace = tracer.trace(&bytes);
    if haystack == Haystack::Text && newline_matters(&tracer, &mut bytes, &trace) {
        note("the input has no final newline, and with one its matches would differ");
    }
    let page = Page { bytes: &bytes, haystack, trace: &trace };
    page.write_rows(out, rows)?;
    Ok(page.write_totals(out)?)
}

/// Whether a missing final newline changes where matches end. `bytes` is left as it was.
fn newline_matters(tracer: &Tracer, bytes: &mut Vec<u8>, trace: &Trace) -> bool {
    if bytes.last().is_none_or(|&last| last == b'\n') {
        return false;
    }
    bytes.push(b'\n');
    let other = tracer.trace(bytes);
    bytes.pop();
    other.ends.iter().ne(trace.ends.iter())
}

/// How much of a character the scan read.
#[derive(Clone, Copy)]
enum Reading {
    Whole,
    Part,
    Skipped,
}

impl Reading {
    /// The sign under the character.
    fn mark(self) -> &'static str {
        match self {
            Self::Whole => "^",
            Self::Part => "~",
            Self::Skipped => ".",
        }
    }

    /// The style of the character itself.
    fn style(self) -> Style {
        match self {
            Self::Whole => Style::new().bold(),
            Self::Part => Style::new(),
            Self::Skipped => Style::new().dimmed(),
        }
    }
}

/// A character of text or a byte, as it is shown.
struct Cell {
    span: Range<usize>,
    text: String,
}

/// A text with its trace, to be laid out in rows.
struct Page<'a> {
    bytes: &'a [u8],
    haystack: Haystack,
    trace: &'a Trace,
}

impl Page<'_> {
    fn write_rows(&self, out: &mut impl Write, rows: usize) -> io::Result<()> {
        let mut at = 0;
        for _ in 0..rows {
            let row = self.row(at);
            let Some(last) = row.last() else { break };
            self.write_row(out, at, &row)?;
            at = last.span.end;
        }
        if at == 0 {
            return Ok(());
        }
        if at < self.bytes.len() {
            let rest = counted(self.bytes.len() - at, "more byte");
            writeln!(out, "... and {rest}; --all shows every row")?;
        }
        writeln!(out, "\n^ read   ~ partly read   . skipped   ] a match ends after this")
    }

    /// The cells from `at` to the end of the line or of the row.
    fn row(&self, mut at: usize) -> Vec<Cell> {
        let mut cells = Vec::new();
        let mut width = 0;
        while let Some(cell) = self.cell(at) {
            width += cell.text.width();
            if width > ROW_WIDTH {
                break;
            }
            at = cell.span.end;
            cells.push(cell);
            if self.bytes[at - 1] == b'\n' {
                break;
            }
        }
        cells
    }

    /// The cell that starts at `at`, or `None` at the end of the text.
    fn cell(&self, at: usize) -> Option<Cell> {
        let longest = &self.bytes[at..self.bytes.len().min(at + LONGEST_CHAR)];
        let c = longest.utf8_chunks().next()?.valid().chars().next();
        // With --bytes, each byte outside ASCII has its own cell, since a match can end inside a character.
        let (len, text) = match c.filter(|c| c.is_ascii() || self.haystack == Haystack::Text) {
            Some('\\') => (1, r"\\".to_owned()),
            Some(c) => match printable([c].into_iter()) {
                // What takes no column would have no mark.
                text if text.width() == 0 => (c.len_utf8(), c.escape_unicode().to_string()),
                text => (c.len_utf8(), text),
            },
            None => (1, format!("\\x{:02X}", longest[0])),
        };
        Some(Cell { span: at..at + len, text })
    }

    fn reading(&self, cell: &Cell) -> Reading {
        match cell.span.clone().filter(|&at| self.trace.reads.contains(at)).count() {
            0 => Reading::Skipped,
            read if read == cell.span.len() => Reading::Whole,
            _ => Reading::Part,
        }
    }

    /// Writes a row that starts at `at`, its marks, and a third line if a match ends in it.
    fn write_row(&self, out: &mut impl Write, at: usize, row: &[Cell]) -> io::Result<()> {
        let gutter = self.bytes.len().to_string().len();
        // An empty match at the very start has no character before it, so its mark is in the margin.
        let mut ends = String::from(if at == 0 && self.trace.ends.contains(0) { "]" } else { " " });
        let mut marks = String::new();
        write!(out, "{at:>gutter$}  ")?;
        for cell in row {
            let reading = self.reading(cell);
            let style = reading.style();
            let width = cell.text.width();
            write!(out, "{style}{}{style:#}", cell.text)?;
            marks += &reading.mark().repeat(width);
            ends += &" ".repeat(width - 1);
            ends.push(if self.trace.ends.contains(cell.span.end) { ']' } else { ' ' });
        }
        writeln!(out, "\n{:gutter$}  {marks}", "")?;
        match ends.trim_end() {
            "" => Ok(()),
            ends => writeln!(out, "{:gutter$} {END_STYLE}{ends}{END_STYLE:#}", ""),
        }
    }

    fn write_totals(&self, out: &mut impl Write) -> io::Result<()> {
        let Trace { reads, ends, .. } = self.trace;
        let read = reads.count();
        let len = self.bytes.len();
        // The share is rounded to the nearest, and is 0 for an empty text.
        let per_mille = (1000 * read as u64 + len as u64 / 2).checked_div(len as u64).unwrap_or(0);
        let all = counted(len, "byte");
        writeln!(out, "Read {read} of {all} ({}.{}%)", per_mille / 10, per_mille % 10)?;
        match ends.count() {
            0 => writeln!(out, "No match"),
            count => {
                let list = listed(ends.iter().map(|end| end.to_string()), LISTED_ENDS, count, ", ");
                writeln!(out, "{}: {list}", counted(count, "match end"))
            }
        }
    }
}

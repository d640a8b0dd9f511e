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
const LISTED_ENDS: usize = 20;
const END: Style = AnsiColor::Green.on_default().bold();

pub fn run(
    out: &mut impl Write,
    regex: &Regex,
    file: Option<&Path>,
    rows: usize,
) -> Result<(), Failure> {
    // A pattern without an OFA fails now, and not after someone has typed the input.
    let (tracer, haystack) = (Tracer::new(&regex.compile()?)?, regex.haystack());
    if tracer.omits_vectors {
        note("this is the OFA alone, which vector code often replaces; --no-simd turns that off");
    }
    let mut bytes = input::read(file, haystack)?;
    let trace = tracer.trace(&bytes);
    if haystack == Haystack::Text && newline_matters(&tracer, &mut bytes, &trace) {
        note("the input has no final newline, and with one its matches would differ");
    }
    let page = Page { bytes: &bytes, haystack, trace: &trace };
    page.write_rows(out, rows)?;
    Ok(page.write_totals(out)?)
}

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
    fn mark(self) -> (&'static str, Style) {
        match self {
            Self::Whole => ("^", Style::new().bold()),
            Self::Part => ("~", Style::new()),
            Self::Skipped => (".", Style::new().dimmed()),
        }
    }
}

/// A character of text or a byte, as it is shown.
struct Cell {
    span: Range<usize>,
    text: String,
}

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
        let (mut cells, mut width) = (Vec::new(), 0);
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

    fn cell(&self, at: usize) -> Option<Cell> {
        let longest = &self.bytes[at..self.bytes.len().min(at + 4)];
        let c = longest.utf8_chunks().next()?.valid().chars().next();
        // A match in bytes can end inside a character.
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

    fn write_row(&self, out: &mut impl Write, at: usize, row: &[Cell]) -> io::Result<()> {
        let gutter = self.bytes.len().to_string().len();
        // An empty match at the very start has no character before it, so its mark is in the margin.
        let mut ends = String::from(if at == 0 && self.trace.ends.contains(0) { "]" } else { " " });
        let mut marks = String::new();
        write!(out, "{at:>gutter$}  ")?;
        for cell in row {
            let ((mark, style), width) = (self.reading(cell).mark(), cell.text.width());
            write!(out, "{style}{}{style:#}", cell.text)?;
            marks += &mark.repeat(width);
            ends += &" ".repeat(width - 1);
            ends.push(if self.trace.ends.contains(cell.span.end) { ']' } else { ' ' });
        }
        writeln!(out, "\n{:gutter$}  {marks}", "")?;
        match ends.trim_end() {
            "" => Ok(()),
            ends => writeln!(out, "{:gutter$} {END}{ends}{END:#}", ""),
        }
    }

    fn write_totals(&self, out: &mut impl Write) -> io::Result<()> {
        let Trace { reads, ends, .. } = self.trace;
        let (read, len) = (reads.count(), self.bytes.len());
        let share = (1000 * read as u64 + len as u64 / 2).checked_div(len as u64).unwrap_or(0);
        let all = counted(len, "byte");
        writeln!(out, "Read {read} of {all} ({}.{}%)", share / 10, share % 10)?;
        match ends.count() {
            0 => writeln!(out, "No match"),
            count => {
                let list = listed(ends.iter().map(|end| end.to_string()), LISTED_ENDS, count, ", ");
                writeln!(out, "{}: {list}", counted(count, "match end"))
            }
        }
    }
}

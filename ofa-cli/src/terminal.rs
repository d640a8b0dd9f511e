//! Messages on standard error, and the wording of counts and lists.

use std::io::{self, Write};

use ofa_core::inspect::printable;

/// Writes lines to standard error, with control characters escaped.
pub fn tell(message: &str) {
    let lines: Vec<_> = message.trim_end().split('\n').map(|l| printable(l.chars())).collect();
    // If standard error is closed, nobody is left to tell.
    writeln!(io::stderr(), "{}", lines.join("\n")).ok();
}

/// Tells of something that is no error.
pub fn note(message: &str) {
    tell(&format!("note: {message}"));
}

/// A number with its noun, whose plural takes an `s`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Joins the first `most` items with `separator`, and says how many of `total` are left out.
pub fn listed(
    items: impl Iterator<Item = String>,
    most: usize,
    total: usize,
    separator: &str,
) -> String {
    let rest = (total > most).then(|| format!("and {} more", total - most));
    items.take(most).chain(rest).collect::<Vec<_>>().join(separator)
}

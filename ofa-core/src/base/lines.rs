//! Text that has a pattern on each line.

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// Each line that is not blank, with its offset. A line ends with `\n`, `\r\n` or `\r`. Any may begin
/// with a byte-order mark, since files can be joined.
pub fn table_rows(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.split(['\n', '\r']).map(|line| line.trim_start_matches(BYTE_ORDER_MARK));
    let rows = lines.filter(|line| !line.trim().is_empty());
    rows.map(move |row| (row.as_ptr().addr() - text.as_ptr().addr(), row))
}

/// Where an offset lies, counting characters from 1 as rustc does.
#[must_use]
pub fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..offset];
    let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
    let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
    (1 + breaks, 1 + line.trim_start_matches(BYTE_ORDER_MARK).chars().count())
}

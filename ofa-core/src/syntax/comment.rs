//! Finds out whether a piece of a pattern ends inside a comment of `(?x)`.

/// Whether `start`, the first part of a pattern, ends inside a comment of `(?x)`.
///
/// Such a comment runs to the next line end. So where a file is followed by more of the pattern, this says
/// whether the file's last line end is needed.
///
/// `start` need not be a pattern by itself, so only escapes, brackets and flags are looked at.
#[must_use]
pub fn ends_in_comment(start: &str) -> bool {
    let mut is_verbose = false;
    // The value of `is_verbose` outside each group that is open.
    let mut outer = Vec::new();
    let mut class_depth = 0usize;
    let mut chars = start.chars();
    while let Some(c) = chars.next() {
        let rest = chars.as_str();
        match c {
            '\\' => _ = chars.next(),
            '#' if is_verbose && class_depth == 0 && !chars.any(|c| c == '\n') => return true,
            '[' => {
                class_depth += 1;
                // A `]` that comes first is a character.
                chars = rest.strip_prefix("^]").or(rest.strip_prefix(']')).unwrap_or(rest).chars();
            }
            ']' => class_depth = class_depth.saturating_sub(1),
            _ if class_depth > 0 => {}
            '(' if rest.starts_with("?#") => _ = chars.any(|c| c == ')'),
            '(' => {
                let flags = rest.strip_prefix('?').unwrap_or_default();
                let len = flags.find(|c: char| !c.is_ascii_alphabetic() && c != '-');
                let (letters, after) = flags.split_at(len.unwrap_or(flags.len()));
                match after.strip_prefix(')') {
                    Some(after) => chars = after.chars(),
                    None => outer.push(is_verbose),
                }
                let (on, off) = letters.split_once('-').unwrap_or((letters, ""));
                is_verbose = (is_verbose || on.contains('x')) && !off.contains('x');
            }
            ')' => is_verbose = outer.pop().unwrap_or(is_verbose),
            _ => {}
        }
    }
    false
}

//! Reads text that has a pattern on each line: the rules of a set, or the definitions of a library.
//!
//! White space and `#` can be part of a pattern. So a line that could be either a comment or a pattern is
//! an error, and is not guessed at.

use super::error::Error;

/// The character that some editors put at the start of a file.
pub const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// A line that is not blank, without its line end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line<'a> {
    /// Where the line starts in the whole text.
    pub offset: usize,
    /// The characters of the line.
    pub text: &'a str,
}

/// The lines of `text` that are not blank. A line ends with `\n`, `\r\n` or `\r`. Any line may begin with a
/// byte-order mark, since files can be joined.
pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let lines = text.split(['\n', '\r']).map(|line| line.trim_start_matches(BYTE_ORDER_MARK));
    let filled = lines.filter(|line| !line.trim().is_empty());
    filled.map(move |line| Line { offset: line.as_ptr().addr() - text.as_ptr().addr(), text: line })
}

/// The patterns of a set that is given with the option `lines`: each line that is not blank or a comment.
///
/// # Errors
///
/// If a line could be a comment as well as a pattern. The error's offset is one in `text`.
pub fn rules(text: &str) -> Result<Vec<Line<'_>>, Error> {
    let mut rules = Vec::new();
    for line in lines(text) {
        if is_comment(text, line)? {
            continue;
        }
        let end = line.offset + line.text.len();
        if line.text.trim_start().starts_with("// ") {
            let help = r"start the line with `#` and a space for a comment, or write `//\x20` for that text";
            return Err(Error::at(text, line.offset..end, COMMENT_OR_PATTERN, Some(help)));
        } else if let Some(start) = trailing_comment(line.text) {
            let place = line.offset + start..end;
            return Err(Error::at(text, place, COMMENT_OR_PATTERN, Some(COMMENT_HELP)));
        }
        rules.push(line);
    }
    if let Some(first) = first_of_indented(&rules) {
        let fault = "each rule from here on begins with white space, which could be indentation or part of its pattern";
        let help = r"remove it, or write `\x20` for a space that is part of the pattern";
        return Err(Error::at(text, first.offset..first.offset + 1, fault, Some(help)));
    }
    Ok(rules)
}

/// Whether a line of `text` is a comment: it has `#` in its first column, and then white space or nothing.
/// A leading `#` that meets only one of those two conditions is an error, and so is one whose space is repeated.
fn is_comment(text: &str, line: Line<'_>) -> Result<bool, Error> {
    let indent = line.text.len() - line.text.trim_start().len();
    let Some(after_hash) = line.text[indent..].strip_prefix('#') else { return Ok(false) };
    let is_in_first_column = indent == 0;
    let has_gap = after_hash.chars().next().is_none_or(char::is_whitespace);
    if is_in_first_column == has_gap && !(has_gap && repeats_its_space(after_hash)) {
        return Ok(is_in_first_column);
    }
    let fault = "this line could be a comment or a pattern";
    let help =
        r"start the line with `#` and a space for a comment, or write `\#` for the character";
    let hash = line.offset + indent;
    Err(Error::at(text, hash..hash + 1, fault, Some(help)))
}

/// Whether the text after a `#` begins as that of the rule `# *include` does. Neither a bullet nor a line of
/// signs does.
fn repeats_its_space(after_hash: &str) -> bool {
    let after_space = after_hash.trim_start_matches(' ');
    let begins_pattern = |c: char| c.is_alphanumeric() || r"\([.^".contains(c);
    after_space.strip_prefix(['*', '+', '?']).is_some_and(|rest| rest.starts_with(begins_pattern))
}

/// The first indented rule, if all rules are indented. A rule that stands right after the opening quote of
/// a string literal need not be.
fn first_of_indented<'a>(rules: &[Line<'a>]) -> Option<Line<'a>> {
    let begins_with =
        |rule: &Line<'_>, blanks: [&str; 2]| blanks.iter().any(|it| rule.text.starts_with(it));
    match rules {
        [first, _, ..] if rules.iter().all(|rule| begins_with(rule, [" ", "\t"])) => Some(*first),
        [Line { offset: 0, .. }, later @ ..] => {
            later.first().copied().filter(|_| later.iter().all(|it| begins_with(it, ["  ", "\t"])))
        }
        _ => None,
    }
}

pub(crate) const COMMENT_OR_PATTERN: &str = "this could be a comment, or part of the pattern";
pub(crate) const COMMENT_HELP: &str = r"put a comment on a line of its own, or write `\x20` for the space before text that is to match";

/// Where something that looks like a comment begins in a pattern of one line. A pattern with `(?x` is
/// exempt, since it can have real comments.
pub(crate) fn trailing_comment(pattern: &str) -> Option<usize> {
    let looks_like_comment = |rest: &str| {
        let is_prose = |it: &str| it.chars().all(|c| c.is_alphanumeric() || " ,-'".contains(c));
        let after_marker = rest.strip_prefix('#').or(rest.strip_prefix("//")).unwrap_or_default();
        after_marker.starts_with(char::is_whitespace)
            || (!after_marker.is_empty() && is_prose(after_marker))
            || (rest.starts_with("/* ") && rest.ends_with(" */"))
    };
    let after_blanks = pattern.match_indices([' ', '\t']).map(|(at, _)| at + 1);
    let indent = pattern.len() - pattern.trim_start().len();
    let mut comments = after_blanks.filter(|&at| at > indent && looks_like_comment(&pattern[at..]));
    comments.next().filter(|_| !pattern.contains("(?x"))
}

/// The line and the column of an offset. Both count from 1, and columns count characters, as in rustc.
#[must_use]
pub fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..offset];
    let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
    let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
    (1 + breaks, 1 + line.trim_start_matches(BYTE_ORDER_MARK).chars().count())
}

//! Text that has a pattern on each line.

use super::error::Error;

/// Some editors start a file with it.
pub const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// A line that is not blank, without its line end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line<'a> {
    /// Where it starts in the whole text.
    pub offset: usize,
    /// Its characters.
    pub text: &'a str,
}

/// A line ends with `\n`, `\r\n` or `\r`. Any may begin with a byte-order mark, since files can be joined.
pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let lines = text.split(['\n', '\r']).map(|line| line.trim_start_matches(BYTE_ORDER_MARK));
    let filled = lines.filter(|line| !line.trim().is_empty());
    filled.map(move |line| Line { offset: line.as_ptr().addr() - text.as_ptr().addr(), text: line })
}

/// The members of a set in the text of `lines`, which are the lines that are no comments.
///
/// # Errors
///
/// If a line could be a comment as well as a pattern. The error's offset is one in `text`.
pub fn rules(text: &str) -> Result<Vec<Line<'_>>, Error> {
    let mut rules = Vec::new();
    for line in lines(text) {
        let indent = line.text.len() - line.text.trim_start().len();
        let after_hash = line.text[indent..].strip_prefix('#');
        let has_gap =
            after_hash.is_some_and(|it| it.chars().next().is_none_or(char::is_whitespace));
        let is_first = after_hash.is_some() && indent == 0;
        if is_first != has_gap {
            let fault = "this line could be a comment or a pattern";
            let help = r"start the line with `#` and a space for a comment, or write `\#` for the character";
            return Err(Error::at(
                text,
                line.offset + indent..line.offset + indent + 1,
                fault,
                Some(help),
            ));
        } else if is_first {
            continue;
        } else if line.text[indent..].starts_with("// ") {
            let help = r"start the line with `#` and a space for a comment, or write `//\x20` for that text";
            let place = line.offset..line.offset + line.text.len();
            return Err(Error::at(text, place, COMMENT_OR_PATTERN, Some(help)));
        } else if let Some(start) = trailing_comment(line.text) {
            let place = line.offset + start..line.offset + line.text.len();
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

/// Where the rules begin to be indented, if all are. The first may stand right after a literal's quote.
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

/// Where in a pattern on a line something begins that looks like a comment. Under `(?x)`, it may be one.
pub(crate) fn trailing_comment(pattern: &str) -> Option<usize> {
    let is_comment = |rest: &str| {
        let is_words = |it: &str| it.chars().all(|c| c.is_alphanumeric() || " ,-'".contains(c));
        let after_sign = rest.strip_prefix('#').or(rest.strip_prefix("//")).unwrap_or_default();
        after_sign.starts_with(char::is_whitespace)
            || (!after_sign.is_empty() && is_words(after_sign))
            || (rest.starts_with("/* ") && rest.ends_with(" */"))
    };
    let after_blanks = pattern.match_indices([' ', '\t']).map(|(at, _)| at + 1);
    let indent = pattern.len() - pattern.trim_start().len();
    let mut comments = after_blanks.filter(|&at| at > indent && is_comment(&pattern[at..]));
    comments.next().filter(|_| !pattern.contains("(?x"))
}

/// Where an offset lies, counting characters from 1 as rustc does.
#[must_use]
pub fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..offset];
    let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
    let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
    (1 + breaks, 1 + line.trim_start_matches(BYTE_ORDER_MARK).chars().count())
}

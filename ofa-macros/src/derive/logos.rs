//! Recognizes the attribute syntax of the `logos` crate, and says what to write instead.

use crate::entry::{Entry, Form};
use crate::error::{Error, Result};

/// Refuses an entry that is written for `logos`.
pub fn check(entry: &Entry) -> Result<()> {
    let Some(first) = entry.tokens.clone().into_iter().next() else { return Ok(()) };
    let advice = match first.to_string().as_str() {
        "skip" if matches!(entry.form, Form::Other) => "write `skip = \"...\"`",
        "regex" => "write the pattern alone, as in `#[ofa(\"[a-z]+\")]`",
        "subpattern" => "write `fragments = \"name [a-z]+\"`, and `%{name}` to use it",
        "ignore" => "write a pattern that begins with `(?i)`",
        "priority" => "put the variant that is to win first",
        "allow_greedy" => "leave it out",
        "utf8" | "source" => "for `&[u8]`, derive `ofa::bytes::Lex`",
        "extras" => "keep that state in your own loop over the tokens",
        "callback" | "|" => {
            "write `with = function` to convert the token's text, or `value = ...` for a constant"
        }
        _ => return Ok(()),
    };
    Err(Error::new(entry.span, format!("this is how `logos` spells it\nhelp: {advice}")))
}

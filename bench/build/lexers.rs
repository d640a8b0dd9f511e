//! Writes each lexer for ofa and for `logos`.

use std::fmt::Write;

use serde_json::{Value, json};

/// The lexer of Veryl. `logos` has neither lazy repeats nor look-behind, so it gets patterns that mean the
/// same on this text.
pub fn veryl(patterns: &Value) -> Value {
    let token = |pattern: &str| json!({ "pattern": pattern, "logos": pattern.replace(r"\b", "").replace(r"/\*.*?\*/", r"/\*(?:[^*\n]|\*+[^*/\n])*\*+/") });
    let tokens: Vec<_> = items(patterns).filter_map(Value::as_str).map(token).collect();
    json!({ "name": "veryl", "corpus": "veryl", "skip": [], "tokens": tokens })
}

/// Keywords in any case, beside names that are ASCII.
pub fn sql(keywords: &[String]) -> Value {
    let keywords = keywords.iter().map(|word| json!({ "pattern": format!("(?i){word}") }));
    let texts = ["[A-Za-z_][A-Za-z0-9_]*", r"[0-9]+(?:\.[0-9]+)?", r"'(?:[^'\n]|'')*'"];
    let signs = ["<=", ">=", "<>", "=", "<", ">", ",", ";", r"\.", r"\(", r"\)", r"\*", "-"];
    let tokens = keywords
        .chain(texts.map(|pattern| json!({ "pattern": pattern, "text": true })))
        .chain(signs.map(|pattern| json!({ "pattern": pattern })));
    json!({ "name": "sql", "corpus": "sql", "skip": [r"[ \t\r\n]+"], "tokens": tokens.collect::<Vec<_>>() })
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

/// For each way of use, two functions that tally a text's tokens. Some tokens hold their text.
pub fn both(row: &Value) -> String {
    let mut variants = String::new();
    let mut arms = String::new();
    let mut skips = String::new();
    for (index, token) in items(&row["tokens"]).enumerate() {
        let ours = token["pattern"].as_str().unwrap_or_default();
        let theirs = token["logos"].as_str().unwrap_or(ours);
        let priority = 1000 - index;
        let (field, binding, len) = if token["text"] == true {
            ("(&'h str)", "(text)", "text.len()")
        } else {
            ("", "", "0")
        };
        _ = write!(
            variants,
            "#[ofa({ours:?})] #[regex({theirs:?}, priority = {priority}, allow_greedy = true)] V{index}{field},"
        );
        _ = write!(arms, "Token::V{index}{binding} => {index} + {len},");
    }
    for skip in items(&row["skip"]).filter_map(Value::as_str) {
        _ = write!(
            skips,
            "#[ofa(skip = {skip:?})] #[logos(skip({skip:?}, priority = 0, allow_greedy = true))]"
        );
    }
    let lifetime = if variants.contains("&'h") { "<'h>" } else { "" };
    // Each use has its own type, since a lexer's code is inlined only into a sole caller.
    let used_by = |tally: &str| {
        format!(
            "{{
                #[derive(ofa::Lex, logos::Logos)] {skips} enum Token{lifetime} {{ {variants} }}
                fn weight{lifetime}(token: Token{lifetime}) -> usize {{ match token {{ {arms} }} }}
                [
                    |text| {tally}(<Token as ofa::Lex>::lex(text), weight),
                    |text| {tally}(<Token as logos::Logos>::lexer(text).spanned(), weight),
                ]
            }}"
        )
    };
    format!("[{}, {}]", used_by("in_one_loop"), used_by("peeking"))
}

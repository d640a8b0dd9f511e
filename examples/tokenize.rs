//! Splits text into the pieces that a language model's tokenizer starts from.
//!
//! ```text
//! cargo run --release --example tokenize [FILE]...
//! ```

mod common;

use std::io::{self, BufRead, Write};
use std::process::ExitCode;

use ofa::{Regex, ofa};

use crate::common::Error;

/// The split that GPT-2 makes. A word takes the space before it, and the look-ahead keeps a run of
/// spaces from taking that one.
static PIECE: &Regex = ofa!(concat!(
    "'(?:[sdmt]|ll|ve|re)",
    r"| ?\p{L}+",
    r"| ?\p{N}+",
    r"| ?[^\s\p{L}\p{N}]+",
    r"|\s+(?!\S)",
    r"|\s+",
));

const SAMPLE: &str = "It's   1706, and they'll say: «Привет, мир!»\n\n    Done.\n";
/// How many pieces are printed. The rest are only counted.
const SHOWN: usize = 40;

fn main() -> ExitCode {
    common::main(SAMPLE, tokenize)
}

fn tokenize(input: &mut dyn BufRead, out: &mut dyn Write) -> Result<(), Error> {
    let text = io::read_to_string(input).map_err(Error::input)?.replace("\r\n", "\n");
    let mut pieces = PIECE.find_iter(&text).map(|piece| piece.as_str());
    let first: Vec<_> = pieces.by_ref().take(SHOWN).collect();
    writeln!(out, "{} pieces, from {first:?}", first.len() + pieces.count())?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_keeps_the_last_space_of_a_run() {
        let pieces = r#"8 pieces, from ["It", "'s", "  ", " 42", "!?", "\n", "\n", "да"]"#;
        assert_eq!(common::output(tokenize, "It's   42!?\r\n\nда").unwrap().trim_end(), pieces);
    }

    #[test]
    fn the_pieces_make_up_the_text() {
        assert_eq!(PIECE.find_iter(SAMPLE).map(|piece| piece.as_str()).collect::<String>(), SAMPLE);
    }
}

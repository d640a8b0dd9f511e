//! Where a text that does not match goes wrong.

use ofa::Parse;
use ofa_test_support::Rng;
use regex_automata::hybrid::dfa::DFA;
use regex_automata::{Anchored, Input};

use crate::{Command, random_text};

/// The start of the character that kills an anchored DFA, or the text's length.
fn stalls(pattern: &str) -> impl FnMut(&str) -> usize {
    let dfa = DFA::new(&format!(r"(?:{pattern})\z")).unwrap();
    let mut cache = dfa.create_cache();
    move |text| {
        let input = Input::new(text).anchored(Anchored::Yes);
        let mut state = dfa.start_state_forward(&mut cache, &input).unwrap();
        let dies = |&(_, c): &(usize, char)| {
            for byte in c.encode_utf8(&mut [0; 4]).bytes() {
                state = dfa.next_state(&mut cache, state, byte).unwrap();
            }
            state.is_dead()
        };
        text.char_indices().find(dies).map_or(text.len(), |(at, _)| at)
    }
}

/// Compares on random texts, each grown from the part of the last that could still match.
fn check<T: for<'h> Parse<'h>>(pattern: &str, pieces: &[&str]) {
    let (mut stall, mut rng) = (stalls(pattern), Rng::with_seed(19));
    let (mut text, mut offsets) = (String::new(), std::collections::HashSet::new());
    for _ in 0..2000 {
        text += &random_text(&mut rng, pieces, 4);
        let expected = stall(&text);
        if let Err(error) = T::parse(&text) {
            assert_eq!((error.field(), error.offset()), (None, expected), "{pattern} on {text:?}");
            offsets.insert(expected);
        }
        text.truncate(if rng.usize(..40) == 0 { 0 } else { expected });
    }
    assert!(offsets.len() > 3, "{pattern} failed only at {offsets:?}");
}

macro_rules! cases {
    ($($name:ident: $pattern:literal $(, $option:meta)? => $pieces:expr;)*) => {$(
        #[test]
        fn $name() {
            #[derive(Parse)]
            #[ofa($pattern $(, $option)?)]
            struct Subject;

            check::<Subject>($pattern, &$pieces);
        }
    )*};
}

cases! {
    in_a_literal: "abcab" => ["a", "b", "c"];
    in_runs: "([a-z]+) ([0-9]+)(?: -)?" => ["a", "bcdefghij", " ", "1", "-"];
    in_a_run_up_to_a_quote: r#""([^"]*)",[0-9]{2}"# => ["\"", "a", "é", ",", "1"];
    in_alternatives: "a|abc|(b+)c|cab" => ["a", "b", "c"];
    in_characters_that_share_bytes: "éè€(🦀|é)" => ["é", "è", "€", "₭", "🦀", "🦁"];
    in_unicode_classes: r"(\w+)\s(\d{2})\p{Greek}" => ["a", "é", " ", "\u{2003}", "٣", "1", "λ", "€"];
    with_folded_case: "(?i)kés+t" => ["k", "\u{212A}", "É", "é", "ſ", "S", "t"];
    with_assertions_at_the_edges: "^(a+)b{3}$" => ["a", "b", "c"];
    without_vectors: "([a-z]+) ([0-9]{2})", simd = false => ["a", " ", "1", "é"];
    over_a_given_budget: r"(\w+)=(\d{2});", budget = 1 => ["a", "é", "=", "1", "٣", ";", "€"];
    over_the_default_budget: "([abé]*)a[abé]{14}c" => ["a", "b", "é", "abababab", "c", "è"];
    in_a_long_gap: "x(.{0,300})y(.{0,300})z;" => ["x", "y", "z", "éaaaaaaaaaaaaaaaaaaaaaaaaaaa", "\n"];
}

#[test]
fn in_the_variant_that_gets_furthest() {
    let offset = |text| Command::parse(text).unwrap_err().offset();
    let texts = ["", "x", "mov", "move ", "move 1,2 ", "say", "say a\nb", "quiz", "quit!", "qé"];
    assert_eq!(texts.map(offset), [0, 0, 3, 5, 8, 3, 5, 3, 4, 1]);
}

#[test]
fn at_the_character_that_breaks_an_assertion() {
    #[derive(Debug, Parse)]
    #[ofa(r"é+\b.x")]
    struct Bounded;

    let offset = |text| Bounded::parse(text).unwrap_err().offset();
    assert_eq!(["éax", "ééè", "é y", "é", "é "].map(offset), [2, 4, 3, 2, 3]);
}

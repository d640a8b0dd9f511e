//! Where a text goes wrong, if the pattern looks around.

use std::collections::HashSet;
use std::fmt::Write;

use ofa::Parse;
use ofa_test_support::Rng;

use crate::model::{LETTERS, Sequel, Tree};
use crate::rustc;

macro_rules! offsets {
    ($pattern:literal: $($text:literal => $offset:literal),*) => {{
        #[derive(Debug, Parse)]
        #[ofa($pattern)]
        struct Subject;

        $(assert_eq!(Subject::parse($text).unwrap_err().offset(), $offset, "{:?}", $text);)*
    }};
}

#[test]
fn a_look_ahead_counts_at_the_character_that_decides_it() {
    offsets!(r"(?=.*\d)\w+": "abc" => 3, "" => 0, "éé!1" => 4, "a1!" => 2);
    offsets!(r"(?=\w{3}-).*": "ab!-" => 2, "abcd" => 3, "abc" => 3);
    offsets!("(?!.*abc).{8,}": "xxabcxxxx" => 4, "xxab" => 4);
    offsets!(r"(?!if\b)[a-z ]+": "if x" => 2, "if" => 2, "iffy!" => 4);
    offsets!("(?!a(?!.*z)).*": "abc" => 3, "ab\nz" => 2);
    offsets!(r"\w+(?<!ing)-": "going-" => 5, "going" => 5);
}

const PATTERNS: usize = 90;
const OPTIONS: [&str; 3] = ["", ", budget = 1", ", simd = false"];

fn all_texts(most: usize) -> Vec<Vec<char>> {
    let (mut texts, mut done) = (vec![Vec::new()], 0);
    while texts[done].len() < most {
        texts.extend(LETTERS.map(|letter| [&texts[done][..], &[letter]].concat()));
        done += 1;
    }
    texts
}

/// For each pattern and text it prints the offset, or `-` for a match. Then it prints the place in
/// the message of a type that has the same text as a field, three bytes in.
fn program(trees: &[Tree], texts: &[Vec<char>]) -> String {
    let texts: Vec<String> = texts.iter().map(String::from_iter).collect();
    let mut calls = String::new();
    for (tree, options) in trees.iter().zip(OPTIONS.iter().cycle()) {
        let item = format!(r#"#[derive(Parse)] #[ofa(r"{tree}"{options})] struct Subject;"#);
        write!(calls, "{{ {item} report::<Subject>(); }}").unwrap();
    }
    format!(
        r#"use ofa::Parse;
        #[derive(Parse)]
        #[ofa("€(.*);")]
        struct Outer<T: for<'h> Parse<'h>>(T);

        static TEXTS: &[&str] = &{texts:?};
        fn report<T: for<'h> Parse<'h>>() {{
            for text in TEXTS {{
                match (T::parse(text), Outer::<T>::parse(&format!("€{{text}};"))) {{
                    (Ok(_), Ok(_)) => println!("-"),
                    (Err(own), Err(outer)) => {{
                        let outer = outer.to_string();
                        println!("{{}} {{}}", own.offset(), outer.rsplit("at byte ").next().unwrap().split(',').next().unwrap());
                    }}
                    _ => println!("only one matches"),
                }}
            }}
        }}
        fn main() {{ {calls} }}"#
    )
}

/// The offset is never before the end of a prefix that some match has, and never after the
/// character that ends the last way through the pattern. Mostly these are the same.
#[test]
fn in_generated_patterns() {
    let mut rng = Rng::with_seed(23);
    let trees: Vec<_> = (0..PATTERNS).map(|_| Tree::random(&mut rng)).collect();
    let (texts, longer) = (all_texts(4), all_texts(6));
    let output = rustc::run("offsets", "2024", &program(&trees, &texts)).unwrap();
    let (mut lines, mut pinned) = (output.lines(), [0; 5]);
    for tree in &trees {
        let matches = longer.iter().filter(|text| tree.reads(text, Sequel::Nothing));
        let prefixes: HashSet<_> =
            matches.flat_map(|text| (0..=text.len()).map(|len| &text[..len])).collect();
        for text in &texts {
            let line = lines.next().unwrap();
            if tree.reads(text, Sequel::Nothing) {
                assert_eq!(line, "-", "{tree} on {text:?}");
                continue;
            }
            let longest = |holds: &dyn Fn(&[char]) -> bool| {
                (1..=text.len()).take_while(|&len| holds(&text[..len])).count()
            };
            let least = longest(&|prefix| prefixes.contains(prefix));
            let most = longest(&|prefix| tree.reads(prefix, Sequel::Suits));
            let right: Vec<_> = (least..=most)
                .map(|len| String::from_iter(&text[..len]).len())
                .map(|offset| format!("{offset} {}", offset + 3))
                .collect();
            assert!(
                right.iter().any(|right| right == line),
                "{tree} on {text:?}: {line}, {right:?}"
            );
            pinned[most] += usize::from(least == most);
        }
    }
    assert!(pinned.iter().all(|&count| count > 500), "{pinned:?}");
}

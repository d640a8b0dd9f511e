//! Which variant a text is.

use ofa::Parse;
use ofa_test_support::Rng;

use crate::{Command, Point, random_text};

#[test]
fn variants_are_structs_tuples_or_units() {
    assert_eq!("move 3,-4".parse(), Ok(Command::Move { to: Point { x: 3, y: -4 } }));
    assert_eq!("say q".parse(), Ok(Command::Say("q".into())));
    assert_eq!(["q", "quit"].map(Command::parse), [Ok(Command::Quit), Ok(Command::Quit)]);
}

#[test]
fn a_field_that_does_not_convert_tries_no_later_variant() {
    #[derive(Debug, PartialEq, Parse)]
    enum Number {
        #[ofa(r"(\d+)")]
        Small(u8),
        #[ofa(r"(.+)")]
        Large(u64),
    }

    assert_eq!(Number::parse("300").unwrap_err().field(), Some("0"));
    assert_eq!("+300".parse(), Ok(Number::Large(300)));
}

#[test]
fn one_variant_is_enough() {
    #[derive(Debug, PartialEq, Parse)]
    enum Only {
        #[ofa("(?x) a | (b) # or nothing else")]
        One(Option<char>),
    }

    assert_eq!(["a", "b"].map(Only::parse), [Ok(Only::One(None)), Ok(Only::One(Some('b')))]);
}

macro_rules! variants {
    ($($name:ident $pattern:literal)*) => {
        #[derive(Debug, PartialEq, Parse)]
        enum Mixed<'h> {$(
            #[ofa($pattern)]
            $name { v: Option<&'h str> },
        )*}

        type Make = for<'h> fn(Option<&'h str>) -> Mixed<'h>;
        const VARIANTS: &[(&str, Make)] = &[$(($pattern, |v| Mixed::$name { v })),*];
    };
}

// They share a name and their starts, set flags, lose groups and end in a comment.
variants! {
    Long "[ab]+ab(?<v>c)?"
    Short "[ab]+b(?<v>c)?"
    Folded "(?i)c(x){0}(?P<v>a+)"
    Spaced "(?x) c (?<v> b ) # and no more"
    Hash "c (?<v>#)"
    Lazy "(?Us)(?<v>c+)(c*).(y){0}"
    Dot "(?<v>A*)A*.?"
    Either "(?-u)\\w |(?<v>#)#"
    Wide r"\w(?<v>\w)\w"
}

const PIECES: &[&str] = &["a", "b", "c", "c", "A", "C", " ", "#", "é", "\n"];

/// The variants as the regex crate compiles them, each alone.
fn oracles(before: &str, after: &str) -> Vec<(regex::Regex, Make)> {
    let compile = |pattern: &str| {
        let line_end = if pattern.contains("(?x)") { "\n" } else { "" };
        regex::Regex::new(&format!("{before}(?:{pattern}{line_end}){after}")).unwrap()
    };
    VARIANTS.iter().map(|&(pattern, make)| (compile(pattern), make)).collect()
}

#[test]
fn a_text_is_the_first_variant_that_matches_all_of_it() {
    let (oracles, mut rng) = (oracles(r"\A", r"\z"), Rng::with_seed(13));
    let mut seen = std::collections::HashSet::new();
    for _ in 0..20_000 {
        let text = random_text(&mut rng, PIECES, 4);
        let expected = oracles.iter().enumerate().find_map(|(index, (regex, make))| {
            let found = regex.captures(&text)?;
            seen.insert(index);
            Some(make(found.name("v").map(|v| v.as_str())))
        });
        assert_eq!(Mixed::parse(&text).ok(), expected, "{text:?}");
    }
    assert_eq!(seen.len(), VARIANTS.len());
}

#[test]
fn find_iter_gives_the_first_variant_that_matches_at_each_place() {
    let (oracles, mut rng) = (oracles("", ""), Rng::with_seed(17));
    for _ in 0..1000 {
        let text = random_text(&mut rng, PIECES, 12);
        let (mut expected, mut at, mut last_end) = (Vec::new(), 0, None);
        while at <= text.len() {
            let all = oracles
                .iter()
                .filter_map(|(regex, make)| Some((regex.captures_at(&text, at)?, make)));
            let Some((found, make)) = all.min_by_key(|(found, _)| found.get_match().start()) else {
                break;
            };
            let end = found.get_match().end();
            if last_end.replace(end) == Some(end) {
                at += 1;
            } else {
                expected.push(Ok(make(found.name("v").map(|v| v.as_str()))));
                at = end;
            }
        }
        assert_eq!(Mixed::find_iter(&text).collect::<Vec<_>>(), expected, "{text:?}");
    }
}

#[test]
fn each_variant_is_read_in_its_own_dialect() {
    #[derive(Debug, PartialEq, Parse)]
    enum Mixed {
        #[ofa("(?x) [a b] c+ ? # as in regex")]
        Spaced,
        #[ofa(r"(?!aa)\w++s|!")]
        Possessive,
        #[ofa(r"(?!aa).+")]
        Other,
    }

    assert_eq!(
        ["a", " ", "cats"].map(Mixed::parse),
        [Mixed::Spaced, Mixed::Other, Mixed::Other].map(Ok)
    );
}

#[test]
fn a_token_is_literal_text() {
    #[derive(Debug, PartialEq, Parse)]
    enum Sign {
        #[ofa(token = "..")]
        Range,
        #[ofa(token = "a|b")]
        Bar(String),
        #[ofa("(?:.).")]
        Any,
    }

    assert_eq!(
        ["..", "a|b", "ab"].map(Sign::parse),
        [Sign::Range, Sign::Bar("a|b".into()), Sign::Any].map(Ok)
    );
}

#[test]
fn a_variant_that_wins_in_only_one_of_the_calls_is_not_hidden() {
    #[derive(Debug, PartialEq, Parse)]
    enum Word {
        #[ofa("a$")]
        Last,
        #[ofa("a")]
        Inner,
    }
    #[derive(Debug, PartialEq, Parse)]
    enum Sign {
        #[ofa("<")]
        Less,
        #[ofa("<=")]
        AtMost,
    }

    assert!(Word::find_iter("aba").eq([Ok(Word::Inner), Ok(Word::Last)]));
    assert_eq!(Sign::parse("<="), Ok(Sign::AtMost));
}

#[test]
fn a_variant_that_asks_for_several_lines_is_not_hidden_by_one_line() {
    #[derive(Debug, PartialEq, Parse)]
    enum Text {
        #[ofa(".*")]
        One,
        #[ofa(r".*\r?\n.*")]
        Two,
        #[ofa("(?s).*")]
        Many,
    }
    let parsed = ["a", "a\nb", "a\nb\nc"].map(Text::parse);
    assert_eq!(parsed, [Ok(Text::One), Ok(Text::Two), Ok(Text::Many)]);
}

#[test]
fn a_lone_field_takes_a_choice_that_stands_apart() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa("level=(info|warn)")]
    struct Level(String);
    assert_eq!(Level::parse("level=warn"), Ok(Level("warn".into())));
}

#[test]
fn a_keyword_says_whether_find_iter_cuts_it_from_a_word() {
    #[derive(Debug, PartialEq, Parse)]
    enum Word<'h> {
        #[ofa(r"let\b")]
        Let,
        #[ofa("un(?=)")]
        Prefix,
        #[ofa("[a-z]+")]
        Name(&'h str),
    }
    let words = [Word::Let, Word::Name("letter"), Word::Prefix, Word::Name("do")];
    assert!(Word::find_iter("let letter undo").eq(words.map(Ok)));
}

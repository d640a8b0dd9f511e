//! What a lexer offers beside its tokens. The generated ones are among the conformance tests.

use std::marker::PhantomData;
use std::sync::atomic::{AtomicUsize, Ordering};

use ofa::Lex;

#[derive(Clone, Debug, PartialEq, Lex)]
#[ofa(skip = r"\s+", skip = r"%{COMMENT}", fragments = r"COMMENT /\*.*?\*/")]
enum Token<'h> {
    #[ofa("let")]
    Let,
    #[ofa(r"[\pL_]\w*(?=\s*\()")]
    Call(&'h str),
    #[ofa(r"[\pL_]\w*")]
    Name(&'h str),
    #[ofa(r"([0-9]+)\.\.(=)?([0-9]+)")]
    Range(u8, bool, u8),
    #[ofa(r"0x(?<value>[0-9a-f]+)\b")]
    Hex {
        #[ofa(radix = 16)]
        value: u8,
    },
    #[ofa(r"[()]")]
    Bracket(char),
    #[ofa("\"")]
    Quote,
}

#[test]
fn the_longest_match_wins_and_then_the_first_variant() {
    let tokens =
        Token::lex("let letter /* a */ é /**/ f ( 1..=2 0x1f").map(|(token, _)| token.unwrap());
    let expected = [
        Token::Let,
        Token::Name("letter"),
        Token::Name("é"),
        Token::Call("f"),
        Token::Bracket('('),
        Token::Range(1, true, 2),
        Token::Hex { value: 31 },
    ];
    assert!(tokens.eq(expected));
}

#[test]
fn lexing_goes_on_after_an_error() {
    let items: Vec<_> = Token::lex("☃1..300 a")
        .map(|(token, span)| (token.map_err(|error| (error.field(), error.offset())), span))
        .collect();
    assert_eq!(
        items,
        [(Err((None, 0)), 0..3), (Err((Some("2"), 6)), 3..9), (Ok(Token::Name("a")), 10..11)]
    );
}

#[test]
fn it_can_be_moved_forwards_or_hand_over() {
    #[derive(Debug, PartialEq, Lex)]
    enum Quoted<'h> {
        #[ofa(r#"(?<=")[^"]+"#)]
        Text(&'h str),
    }
    let mut tokens = Token::lex(r#"a "b c" d"#);
    assert_eq!((tokens.nth(1), tokens.rest()), (Some((Ok(Token::Quote), 2..3)), r#"b c" d"#));
    let mut inner = tokens.switch::<Quoted<'_>>();
    assert_eq!(inner.next(), Some((Ok(Quoted::Text("b c")), 3..6)));
    tokens.advance(inner.offset() + 1 - tokens.offset());
    assert!(tokens.clone().eq([(Ok(Token::Name("d")), 8..9)]) && tokens.count() == 1);
}

#[test]
#[should_panic = "cannot go on inside a character"]
fn it_cannot_be_moved_into_a_character() {
    Token::lex("é").advance(1);
}

#[test]
fn groups_are_those_of_the_longest_match() {
    #[derive(Debug, PartialEq, Lex)]
    enum Parts<'h> {
        #[ofa("(a|ab)(c?)")]
        Plain(&'h str, &'h str),
        #[ofa(r"(x|xy)(?:(?!zz)(z))?")]
        Peeking(&'h str, Option<&'h str>),
    }
    let expected =
        [Parts::Plain("ab", "c"), Parts::Peeking("xy", Some("z")), Parts::Peeking("xy", None)];
    assert!(Parts::lex("abcxyzxyzz").filter_map(|it| it.0.ok()).eq(expected));
}

#[test]
fn a_lexer_that_is_too_large_for_code_runs_from_its_table() {
    #[derive(Debug, PartialEq, Lex)]
    enum Long {
        #[ofa("[ab]{1,3000}")]
        Run,
    }
    assert!(
        Long::lex(&"ab".repeat(2000)).eq([(Ok(Long::Run), 0..3000), (Ok(Long::Run), 3000..4000)])
    );
}

#[test]
fn keywords_may_be_of_either_case_or_lead_on_to_other_tokens() {
    #[derive(Debug, PartialEq, Lex)]
    #[ofa(skip = " +")]
    enum Query<'h> {
        #[ofa("(?i)select")]
        Select,
        #[ofa("order by")]
        Order,
        #[ofa("r'[^']*'")]
        Raw,
        #[ofa(r"\w+")]
        Name(&'h str),
    }
    let expected = [
        Query::Select,
        Query::Select,
        Query::Name("selecté"),
        Query::Order,
        Query::Name("order"),
        Query::Name("b"),
        Query::Raw,
        Query::Name("r"),
    ];
    assert!(
        Query::lex("seLECT ſelect selecté order by order b r'a b' r'")
            .filter_map(|it| it.0.ok())
            .eq(expected)
    );
}

#[test]
fn each_pattern_of_a_variant_has_its_own_match_and_groups() {
    #[derive(Debug, PartialEq, Lex)]
    enum Part<'h> {
        #[ofa("<(.*?)>")]
        #[ofa("/|/=", "=")]
        Text(&'h str),
    }
    assert!(
        Part::lex("<a>/=<b>=").map(|it| it.0.unwrap()).eq(["a", "/=", "b", "="].map(Part::Text))
    );
}

#[test]
fn many_variants_with_fields_fit_a_small_stack() {
    macro_rules! settings {
        ($($name:ident)*) => {
            #[derive(Debug, PartialEq, Lex)]
            enum Setting {
                $(#[ofa(concat!(stringify!($name), r"=(\d+),(\w+),(\d+),(\w+)"))] $name(u8, String, u8, String),)*
            }
        };
    }
    settings!(Aa Ab Ac Ad Ae Af Ag Ah Ba Bb Bc Bd Be Bf Bg Bh Ca Cb Cc Cd Ce Cf Cg Ch Da Db Dc Dd De Df Dg Dh Ea Eb Ec Ed Ee Ef Eg Eh Fa Fb Fc Fd Fe Ff Fg Fh);
    let token =
        ofa_test_support::stack::on_small_stack("a lexer", || Setting::lex("Fh=1,a,2,b").next());
    assert_eq!(token, Some((Ok(Setting::Fh(1, "a".into(), 2, "b".into())), 0..10)));
}

#[test]
fn only_the_tokens_of_the_text_are_dropped() {
    static DROPPED: AtomicUsize = AtomicUsize::new(0);
    #[derive(Lex)]
    enum Counted<T> {
        #[ofa("a")]
        #[ofa("bb")]
        Letter,
        #[ofa("[0-9]")]
        Digit(PhantomData<T>),
    }
    impl<T> Drop for Counted<T> {
        fn drop(&mut self) {
            DROPPED.fetch_add(1, Ordering::Relaxed);
        }
    }
    let is_digit = Counted::<String>::lex("a1bb2").map(|it| matches!(it.0, Ok(Counted::Digit(_))));
    assert!(is_digit.eq([false, true, false, true]));
    assert_eq!(DROPPED.load(Ordering::Relaxed), 4);
}

#[test]
fn the_order_decides_a_tie_with_a_skipped_variant() {
    #[derive(Debug, PartialEq, Lex)]
    #[ofa(skip = "//.*")]
    #[deny(dead_code)]
    enum Code {
        #[ofa("///.*")]
        Doc,
        #[ofa("\n")]
        LineEnd,
        #[ofa(r"\s+", skip)]
        #[ofa(token = "--", skip)]
        Skipped,
        #[ofa(token = "..")]
        Range,
        #[ofa("[^a-z]|[-+]+")]
        Other(String),
    }
    let tokens = Code::lex("/// a\n// b\n .. -- ---1").map(|it| it.0.unwrap());
    let other = |text: &str| Code::Other(text.into());
    assert!(tokens.eq([Code::Doc, Code::LineEnd, Code::Range, other("---"), other("1")]));
}

#[test]
fn each_branch_is_judged_for_a_lazy_repeat_alone() {
    #[derive(Debug, PartialEq, Lex)]
    enum Text {
        #[ofa(r#"(?s)"[^"]*"|""".*?""""#)]
        Plain,
        #[ofa(r"r(?s:'[^']*'|'''.*?''')")]
        Raw,
        #[ofa("<|<=|<!.*?>")]
        Angle,
    }
    assert!(Text::lex(r#""""ab""""""#).eq([(Ok(Text::Plain), 0..8), (Ok(Text::Plain), 8..10)]));
    assert_eq!(Text::lex("r'''a'''b'''").next(), Some((Ok(Text::Raw), 0..8)));
    assert!(Text::lex("<=<!a><!b>").map(|it| it.1).eq([0..2, 2..6, 6..10]));
}

#[test]
fn the_advice_for_a_lazy_repeat_before_a_far_look_ahead_helps() {
    #[derive(Debug, PartialEq, Lex)]
    enum Run {
        #[ofa("a+?(?=a{0,8}!)")]
        Bounded,
        #[ofa("b+(?=b*!)")]
        Greedy,
    }
    let tokens = Run::lex("aa!bb!").filter_map(|(token, span)| Some((token.ok()?, span)));
    assert!(tokens.eq([(Run::Bounded, 0..1), (Run::Bounded, 1..2), (Run::Greedy, 3..5)]));
}

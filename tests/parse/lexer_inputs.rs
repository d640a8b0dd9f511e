//! Lexers for bytes, and for input that is not all there yet.

use ofa::bytes::Lex as _;
use ofa::{Bookmark, Lex, bytes};

#[derive(Clone, Debug, PartialEq, bytes::Lex)]
#[ofa(skip = " +")]
enum Reply<'h> {
    #[ofa(r"\+OK\r\n")]
    Done,
    #[ofa(r"(?-u)\$([^\r]*)\r\n")]
    Data(&'h [u8]),
    #[ofa(r":([0-9]+)")]
    Number(u32),
    #[ofa(r"\pL+")]
    Word(&'h str),
    #[ofa(r"(?-u)\xA9")]
    Raw,
}

#[test]
fn a_lexer_for_bytes_takes_any_byte_and_an_error_takes_one() {
    let tokens: Vec<_> =
        Reply::lex(b"$\xFF\r\n :12 \xC3\xA9\xC2\xA9+OK\r\n").map(|it| (it.0.ok(), it.1)).collect();
    let right = [
        (Some(Reply::Data(b"\xFF")), 0..4),
        (Some(Reply::Number(12)), 5..8),
        (Some(Reply::Word("é")), 9..11),
        (None, 11..12),
        (Some(Reply::Raw), 12..13),
        (Some(Reply::Done), 13..18),
    ];
    assert_eq!(tokens, right);
    let error = Reply::lex(b"\xFF").next().unwrap().0.unwrap_err();
    assert!(error.to_string().ends_with("unexpected 0xFF at byte 0"), "{error}");
}

#[test]
fn no_character_begins_inside_another() {
    #[derive(Debug, PartialEq, bytes::Lex)]
    enum Token {
        #[ofa(r"\w!")]
        Shout,
    }
    assert_eq!(
        Token::lex("é?é!".as_bytes()).map(|it| it.1).collect::<Vec<_>>(),
        [0..1, 1..2, 2..3, 3..6]
    );
    let mut tokens = Token::lex("é!".as_bytes());
    tokens.advance(1);
    assert!(tokens.all(|it| it.0.is_err()));
}

#[test]
fn a_partial_lexer_stops_before_what_more_input_could_change() {
    let rest = |input: &'static [u8]| {
        let mut tokens = Reply::lex_partial(input);
        let count = tokens.by_ref().count();
        assert!(tokens.next().is_none());
        (count, tokens.rest())
    };
    assert_eq!(rest(b"+OK\r\n"), (1, &b""[..]));
    assert_eq!(rest(b"+OK\r\n+OK\r"), (1, &b"+OK\r"[..]));
    assert_eq!(rest(b":1 :2"), (1, &b":2"[..]));
    assert_eq!(rest(b"ab\xC3"), (0, &b"ab\xC3"[..]));
    assert_eq!(rest(b"ab ?"), (2, &b""[..]));
}

#[test]
fn a_look_ahead_or_a_comment_keeps_a_partial_lexer_waiting() {
    #[derive(Debug, PartialEq, Lex)]
    #[ofa(skip = " ", skip = r"(?s)/\*.*?\*/")]
    enum Token {
        #[ofa(r"\w+(?= *\()")]
        Call,
        #[ofa(r"\w+|[/*(]")]
        Other,
    }
    let rest = |text| {
        let mut tokens = Token::lex_partial(text);
        (tokens.by_ref().count(), tokens.rest())
    };
    assert_eq!(rest("a b  "), (1, "b  "));
    assert_eq!(rest("a ("), (2, ""));
    assert_eq!(rest("( /* a *"), (1, "/* a *"));
    assert_eq!(rest("( /* a */"), (1, ""));
}

/// The states after `ſ` and the Kelvin sign have no code.
#[test]
fn hundreds_of_keywords_in_any_case_keep_their_code() {
    let letter = |index: usize| ('a'..='z').nth(index).unwrap();
    let word = |index: usize| format!("s{}k{}elect", letter(index % 26), letter(index / 26));
    let variants: String = (0..300)
        .fold(String::new(), |all, it| all + &format!("#[ofa(\"(?i){}\")] K{it},", word(it)));
    let source = format!(
        r#"use ofa::Lex;
        #[derive(Debug, Lex)] #[ofa(skip = " ")] enum Token {{ {variants} #[ofa("[A-Za-z]+")] Name }}
        fn main() {{
            for (token, span) in Token::lex("SBKAelect ſbkaelect sb\u{{212A}}bELECT sbkaelects ſb") {{ print!("{{:?}} {{span:?}};", token.ok()); }}
        }}"#
    );
    let tokens = "Some(K1) 0..9;Some(K1) 10..20;Some(K27) 21..32;Some(Name) 33..43;None 44..46;Some(Name) 46..47;";
    assert_eq!(super::rustc::run("keywords", "2024", &source).unwrap(), tokens);
}

#[test]
fn a_partial_lexer_keeps_what_its_assertions_see() {
    #[derive(Debug, PartialEq, Lex)]
    enum Token {
        #[ofa(r"(?m)^#[a-z]+")]
        Directive,
        #[ofa(r"\bx\w*")]
        Word,
        #[ofa("(?s:.)")]
        Other,
    }
    let text = "a #if\n#if éx xé ☃☃☃x #a\n#b;";
    let (mut buffer, mut bookmark, mut all) = (String::new(), Bookmark::default(), Vec::new());
    for c in text.chars() {
        buffer.push(c);
        let mut tokens = Token::lex_partial(&buffer).resume(bookmark);
        all.extend(tokens.by_ref().map(|it| it.0));
        bookmark = tokens.bookmark();
        buffer.drain(..bookmark.trim());
        assert!(buffer.len() < 15);
    }
    assert!(Token::lex(text).map(|it| it.0).eq(all));
}

#[test]
fn a_partial_lexer_waits_for_what_decides_the_fields() {
    #[derive(Debug, PartialEq, Lex)]
    enum Token {
        #[ofa(r"\$(?=(?<next>[0-9]{1,3}))")]
        Price { next: u16 },
        #[ofa(r"f(?=(?<is_call>\()?)")]
        Function { is_call: bool },
        #[ofa(r"=(?:(?<is_last>a)\b|a)")]
        Letter { is_last: bool },
        #[ofa(r"\b([0-9]+)\b;")]
        Number(u32),
        #[ofa(r"[^$f=]")]
        Other,
    }
    for text in ["$123 $1é f(f =a =aé 12;", "$12;f"] {
        let all: Vec<_> = Token::lex(text).collect();
        for len in (0..=text.len()).filter(|&len| text.is_char_boundary(len)) {
            let early: Vec<_> = Token::lex_partial(&text[..len]).collect();
            assert!(all.starts_with(&early), "{:?}", &text[..len]);
        }
    }
    let first = |text| Token::lex_partial(text).next().map(|(token, _)| token.unwrap());
    assert_eq!(first("$123"), Some(Token::Price { next: 123 }));
    assert_eq!(first("f("), Some(Token::Function { is_call: true }));
    assert_eq!(first("12;"), Some(Token::Number(12)));
}

#[test]
fn a_bookmark_serves_another_lexer_and_one_that_is_advanced() {
    #[derive(Debug, PartialEq, bytes::Lex)]
    enum Raw {
        #[ofa("(?s-u:.)")]
        Byte,
    }
    let mut tokens = Reply::lex_partial(b":1 $ab");
    assert_eq!(tokens.by_ref().count(), 1);
    let (input, bookmark) = (b":1 $ab cd ", tokens.bookmark());
    assert_eq!(Reply::lex_partial(input).resume(bookmark).count(), 0);
    assert_eq!(Raw::lex_partial(input).resume(bookmark).count(), 7);
    let mut tokens = Reply::lex_partial(input).resume(bookmark);
    tokens.advance(1);
    assert!(tokens.map(|it| it.0.unwrap()).eq([Reply::Word("ab"), Reply::Word("cd")]));
}

#[test]
fn asking_again_without_more_input_reads_nothing() {
    #[derive(Debug, PartialEq, Lex)]
    enum Token {
        #[ofa(r"<a*>\b")]
        Tag,
        #[ofa(r"a+(?:(?<is_early>b)(?=éé)|b)")]
        Word { is_early: bool },
    }
    for text in [format!("<{}>", "a".repeat(500)), "a".repeat(500) + "bé"] {
        let mut tokens = Token::lex_partial(&text);
        assert!(tokens.next().is_none());
        let mut again = Token::lex_partial(&text).resume(tokens.bookmark());
        assert_eq!(ofa_test_support::work::count_of(|| assert!(again.next().is_none())), 0);
    }
}

//! `error = ...`, and fields that are no text of the input.

use std::num::ParseIntError;

use ofa::{Lex, Parse, ParseError, Tokens};

#[derive(Debug, PartialEq)]
enum Fault {
    Syntax(usize),
    Odd(u8),
    Number(ParseIntError),
}

impl From<ParseError> for Fault {
    fn from(error: ParseError) -> Self {
        Self::Syntax(error.offset())
    }
}

impl From<ParseIntError> for Fault {
    fn from(error: ParseIntError) -> Self {
        Self::Number(error)
    }
}

fn even(text: &str) -> Result<u8, Fault> {
    let number = text.parse()?;
    if number % 2 == 0 { Ok(number) } else { Err(Fault::Odd(number)) }
}

#[derive(Debug, PartialEq, Lex)]
#[ofa(error = Fault, skip = " ")]
enum Token {
    #[ofa("e([0-9]+)", with = even)]
    Even(u8),
    #[ofa("s([0-9]+)", with = str::parse)]
    Small(u8),
    #[ofa("[0-9]+")]
    Plain(u8),
    #[ofa("f([a-z]+)", with = str::parse)]
    Float(f32),
    Error,
}

#[test]
fn a_lexer_gives_the_programs_own_errors() {
    let tokens: Tokens<'_, Token> = Token::lex("e2 e3 s300 300 ? fx");
    let too_large = "300".parse::<u8>().unwrap_err();
    let faults = [
        Fault::Odd(3),
        Fault::Number(too_large),
        Fault::Syntax(11),
        Fault::Syntax(15),
        Fault::Syntax(18),
    ];
    assert!(tokens.map(|it| it.0).eq([Ok(Token::Even(2))].into_iter().chain(faults.map(Err))));
    assert_ne!(Token::lex("Error").next().unwrap().0, Ok(Token::Error));
}

#[test]
fn a_type_gives_them_through_every_call_and_every_level() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa(r"\d+", error = Fault)]
    struct Even(#[ofa(with = even)] u8);
    #[derive(Debug, PartialEq, Parse)]
    #[ofa(r"(?<first>\S+)(?: (?<rest>\S+))*", error = Fault)]
    struct Evens {
        first: Box<Even>,
        rest: Vec<Even>,
    }
    #[derive(Debug, PartialEq, ofa::bytes::Parse)]
    #[ofa(r"=(.*)", error = Fault)]
    struct Raw(Even);

    assert_eq!("3".parse::<Even>(), Err(Fault::Odd(3)));
    assert!(Even::find_iter("2 5").eq([Ok(Even(2)), Err(Fault::Odd(5))]));
    assert_eq!(Evens::parse("2 4 7"), Err(Fault::Odd(7)));
    assert_eq!(Evens::parse("2 4x"), Err(Fault::Syntax(3)));
    assert_eq!(Evens::parse("9"), Err(Fault::Odd(9)));
    assert_eq!(<Raw as ofa::bytes::Parse<_>>::parse(b"=1"), Err(Fault::Odd(1)));
}

#[test]
fn generic_code_that_names_no_error_gets_a_parse_error() {
    fn offset<'h, T: Parse<'h>>(text: &'h str) -> Option<usize> {
        T::parse(text).err().map(|error| error.offset())
    }
    fn faults<'h, T: Lex<'h, E>, E>(text: &'h str) -> Vec<E> {
        T::lex(text).filter_map(|it| it.0.err()).collect()
    }
    assert_eq!(offset::<super::Point>("1;"), Some(1));
    assert_eq!(faults::<Token, _>("e1"), [Fault::Odd(1)]);
}

#[test]
fn a_function_need_not_be_able_to_fail() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa("(?<name>[^:]*):(?<len>[^:]*)(?::(?<upper>.*))?")]
    struct Row<'h> {
        #[ofa(with = str::trim)]
        name: &'h str,
        #[ofa(with = |text| text.chars().count())]
        len: usize,
        #[ofa(with = str::to_uppercase)]
        upper: Option<String>,
    }
    assert_eq!(Row::parse(" a :xyz:b"), Ok(Row { name: "a", len: 3, upper: Some("B".into()) }));
}

#[test]
fn a_field_can_have_a_constant_or_a_default_of_its_own() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa(r"(?<host>\w+)(?::(?<port>\d+))?")]
    struct Address<'h> {
        host: &'h str,
        #[ofa(default = 80)]
        port: u16,
        #[ofa(value = "http")]
        scheme: &'static str,
    }
    #[derive(Debug, PartialEq, Lex)]
    #[ofa(skip = " ")]
    enum Value {
        #[ofa("true", value = true)]
        #[ofa("false", value = false)]
        Bool(bool),
        #[ofa("0x([0-9a-f]+)", radix = 16)]
        #[ofa("[0-9]+")]
        #[ofa("none", value = -1)]
        Number(i32),
    }

    assert_eq!(Address::parse("a"), Ok(Address { host: "a", port: 80, scheme: "http" }));
    assert_eq!(Address::parse("a:8").unwrap().port, 8);
    let values = [
        Value::Bool(true),
        Value::Bool(false),
        Value::Number(16),
        Value::Number(10),
        Value::Number(-1),
    ];
    assert!(Value::lex("true false 0x10 10 none").map(|it| it.0.unwrap()).eq(values));
}

#[test]
fn a_variant_without_a_pattern_is_never_produced() {
    struct NoText;
    #[derive(Lex)]
    #[expect(dead_code)]
    enum Kind<T> {
        Indent(T),
        #[ofa("a")]
        A,
        Node {
            children: Vec<Self>,
            other: NoText,
        },
        #[ofa("b")]
        B,
    }
    let tokens: Vec<_> = Kind::<NoText>::lex("ba").map(|it| it.0).collect();
    assert!(matches!(tokens[..], [Ok(Kind::B), Ok(Kind::A)]));
}

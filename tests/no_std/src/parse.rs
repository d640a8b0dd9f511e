//! The derive, with no allocator to keep an error's cause in.

use core::fmt::{self, Write};
use core::str::FromStr;

use ofa::{Lex, Parse, ParseError, bytes};

#[derive(Debug, PartialEq, Parse)]
enum Reply<'h> {
    #[ofa(r"\+(?<name>\w+): (?<value>\d+)")]
    Reading { name: &'h str, value: u8 },
    #[ofa("(.*)!")]
    Alarm(Wordy),
}

/// It has more groups than `Captures` can hold with no allocator, in all and in one variant.
#[derive(Debug, PartialEq, Parse)]
enum Wide {
    #[ofa("a(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(?<last>.)")]
    Twelve { last: char },
    #[ofa("b(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(?<last>.)")]
    TwentyFive { last: char },
}

/// Its error is 100 characters of two bytes each.
#[derive(Debug, PartialEq)]
struct Wordy;

impl FromStr for Wordy {
    type Err = Self;

    fn from_str(_: &str) -> Result<Self, Self> {
        Err(Self)
    }
}

impl fmt::Display for Wordy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:é<100}", "")
    }
}

/// Compares what is written to it with the characters that it holds.
struct Expected<I>(I);

impl<I: Iterator<Item = char>> Write for Expected<I> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().all(|c| self.0.next() == Some(c)).then_some(()).ok_or(fmt::Error)
    }
}

fn says(error: &ParseError, message: impl Iterator<Item = char>) -> bool {
    let mut expected = Expected(message);
    write!(expected, "{error}").is_ok() && expected.0.next().is_none()
}

/// What a modem sends.
#[derive(Debug, PartialEq, bytes::Parse)]
enum Modem<'h> {
    #[ofa(r"OK\r\n")]
    Done,
    #[ofa(r#"\+CREG: ([0-9]),"([0-9A-F]{4})"(,roaming)?\r\n"#)]
    Cell(u8, #[ofa(radix = 16)] u16, bool),
    #[ofa(r"(?s-u)\+IPD,([0-9]+):(.*?)\r\n")]
    Data(usize, &'h [u8]),
}

#[derive(Debug, PartialEq, Lex)]
#[ofa(skip = "[ ,]+")]
enum Token<'h> {
    #[ofa("[A-Z]+(?= *=)")]
    Setting(&'h str),
    #[ofa(r"=([0-9]+)(?:\.(?!\.)([0-9]*))?")]
    Value(u8, Option<&'h str>),
    #[ofa("a|a*b")]
    Run,
}

const _: () = assert!(ofa::bytes::is_match!(r"^AT\+[A-Z]+\r$", b"AT+CSQ\r"));

fn reads_a_modem() {
    let input = b"\xFF\r\n+CREG: 5,\"00C3\",roaming\r\n+IPD,2:\xFE\x00\r\nOK\r\n";
    let replies = [Modem::Cell(5, 0xC3, true), Modem::Data(2, b"\xFE\x00"), Modem::Done];
    assert!(<Modem<'_> as bytes::Parse>::find_iter(input).eq(replies.map(Ok)));
}

fn lexes() {
    assert!(Token::lex("CSQ =1.5").eq([(Ok(Token::Setting("CSQ")), 0..3), (Ok(Token::Value(1, Some("5"))), 4..8)]));
    assert_eq!(Token::lex(str::from_utf8(&[b'a'; 200]).unwrap()).filter(|it| it.0 == Ok(Token::Run)).count(), 200);
}

pub fn check_all() {
    reads_a_modem();
    lexes();
    assert_eq!(Reply::parse("+CSQ: 21"), Ok(Reply::Reading { name: "CSQ", value: 21 }));
    assert_eq!(Wide::parse("a123456789012"), Ok(Wide::Twelve { last: '2' }));
    let found = Wide::find_iter("-b1234567890123456789012345-").next();
    assert_eq!(found, Some(Ok(Wide::TwentyFive { last: '5' })));

    let message =
        "field `value` of `Reply::Reading` at byte 6: number too large to fit in target type";
    assert!(says(&Reply::parse("+CSQ: 300").unwrap_err(), message.chars()));

    let cause = core::iter::repeat_n(
        'é',
        if cfg!(feature = "alloc") || cfg!(feature = "std") { 100 } else { 47 },
    );
    let message = "field `0` of `Reply::Alarm` at byte 0: ".chars().chain(cause);
    assert!(says(&Reply::parse("fire!").unwrap_err(), message));
}

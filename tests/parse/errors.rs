//! What an error says.

use std::str::FromStr;

use ofa::{Parse, ParseError};

use crate::{Command, Hit};

fn parts(error: &ParseError) -> (Option<&str>, usize, String) {
    (error.field(), error.offset(), error.to_string())
}

#[test]
fn it_outlives_the_text_and_crosses_threads() {
    fn status(line: &str) -> Result<u16, Box<dyn std::error::Error + Send + Sync>> {
        Ok(Hit::parse(line)?.status)
    }
    let error = std::thread::spawn(|| status(&String::from("?"))).join().unwrap().unwrap_err();
    assert_eq!(error.downcast_ref::<ParseError>().unwrap().offset(), 1);
}

#[test]
fn a_field_is_named_with_its_place_and_cause() {
    let message = "field `status` of `Hit` at byte 10: number too large to fit in target type";
    let error = Hit::parse("192.0.2.1 99999 /").unwrap_err();
    assert_eq!(parts(&error), (Some("status"), 10, message.into()));

    let error = Hit::parse("192.0.2.1 200 /é 99999999999999999999").unwrap_err();
    assert_eq!((error.field(), error.offset()), (Some("size"), 18));
}

#[test]
fn the_first_fault_in_the_text_is_reported() {
    #[derive(Debug, Parse)]
    #[ofa("(?<type>.) (?<b>.)")]
    #[expect(dead_code)]
    struct Swapped {
        b: u8,
        r#type: u8,
    }

    assert_eq!(Swapped::parse("x y").unwrap_err().field(), Some("type"));
}

#[test]
fn a_nested_error_counts_bytes_of_the_outer_text() {
    let outer = "field `to` of `Command::Move` at byte 5";
    let inner = "field `y` of `Point` at byte 7: number too large to fit in target type";
    let error = Command::parse("move 3,400").unwrap_err();
    assert_eq!(parts(&error), (Some("to"), 5, format!("{outer}: {inner}")));

    let inner =
        "the text does not match `Point`: expected a digit in `x` or ',' at byte 6, found ';'";
    let error = Command::parse("move 3;4").unwrap_err();
    assert_eq!(parts(&error), (Some("to"), 5, format!("{outer}: {inner}")));
}

#[test]
fn a_mismatch_says_what_is_there() {
    let message = r"the text does not match `Command`: expected 'i' at byte 2, found '\u{1b}'";
    assert_eq!(parts(&Command::parse("qu\x1B").unwrap_err()), (None, 2, message.into()));

    let message = "the text does not match `Command`: expected 't' at byte 3, found the end";
    assert_eq!(parts(&Command::parse("qui").unwrap_err()), (None, 3, message.into()));
}

#[test]
fn a_fields_own_error_may_be_of_any_type() {
    struct Mute(#[expect(dead_code)] std::rc::Rc<()>);

    struct Refuses<E>(E);

    impl FromStr for Refuses<Mute> {
        type Err = Mute;

        fn from_str(_: &str) -> Result<Self, Mute> {
            Err(Mute(().into()))
        }
    }

    impl FromStr for Refuses<()> {
        type Err = Option<u8>;

        fn from_str(_: &str) -> Result<Self, Option<u8>> {
            Err(Some(7))
        }
    }

    #[derive(Parse)]
    #[ofa("(a)?(b)?")]
    #[expect(dead_code)]
    struct Both(Option<Refuses<Mute>>, Option<Refuses<()>>);

    let message = |text| Both::parse(text).err().unwrap().to_string();
    assert!(message("a").starts_with("field `0` of `Both` at byte 0: not a valid `"));
    assert!(message("b").ends_with("Refuses<()>`: Some(7)"));
}

/// A mebibyte is the stack of the main thread on Windows.
#[test]
fn a_type_that_holds_itself_gives_an_error_before_the_stack_runs_out() {
    struct Ballast<const BYTES: usize>([u8; BYTES]);
    impl<const BYTES: usize> Default for Ballast<BYTES> {
        fn default() -> Self {
            Self([0; BYTES])
        }
    }
    #[derive(Parse)]
    #[ofa(r"\((.+)?\)")]
    struct Nest<const BYTES: usize>(
        #[expect(dead_code)] Option<Box<Nest<BYTES>>>,
        #[ofa(skip)] Ballast<BYTES>,
    );
    fn parse<const BYTES: usize>(levels: usize) -> Result<(), ofa::ParseError> {
        let text = "(".repeat(levels) + &")".repeat(levels);
        let thread = std::thread::Builder::new().stack_size(1 << 20);
        thread.spawn(move || Nest::<BYTES>::parse(&text).map(drop)).unwrap().join().unwrap()
    }
    assert_eq!([parse::<0>(200), parse::<1024>(20)], [Ok(()), Ok(())]);
    for error in [parse::<0>(30_000), parse::<1024>(1000)].map(Result::unwrap_err) {
        let place = error.offset();
        assert_eq!(
            error.to_string(),
            format!(
                "the text does not match `Nest`: it nests too deep for the stack, at byte {place}"
            )
        );
    }
}

#[test]
fn so_does_one_that_holds_itself_through_from_str() {
    #[derive(Parse)]
    #[ofa(r"\((.*)\)")]
    struct Brackets<T>(T);
    #[derive(Parse)]
    enum Term {
        #[ofa("x")]
        Leaf,
        #[ofa(r"\(.*\)")]
        Inner(#[expect(dead_code)] Box<Brackets<Term>>),
    }
    let text = format!("{}x{}", "(".repeat(5000), ")".repeat(5000));
    let thread = std::thread::Builder::new().stack_size(1 << 20);
    let parsed = thread.spawn(move || Term::parse(&text).map(drop)).unwrap().join().unwrap();
    assert!(parsed.unwrap_err().to_string().contains("it nests too deep for the stack"));
}

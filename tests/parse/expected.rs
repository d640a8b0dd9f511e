//! What the error of a mismatch says was expected.

use ofa::Parse;

use super::Command;

/// The message for a text, after the name of the type.
macro_rules! message {
    ($pattern:literal { $($field:ident),* }, $text:expr) => {{
        #[derive(Debug, Parse)]
        #[ofa($pattern)]
        #[allow(dead_code)]
        struct T { $($field: Option<String>),* }
        T::parse($text).unwrap_err().to_string().split_once("`: ").unwrap().1.to_owned()
    }};
}

#[test]
fn it_names_what_could_come_and_its_field() {
    let range = |text| message!(r"(?<low>\d+)-(?<high>\d+)" { low, high }, text);
    assert_eq!(range("1-x"), "expected a digit in `high` at byte 2, found 'x'");
    assert_eq!(range("1"), "expected a digit in `low` or '-' at byte 1, found the end");
    assert_eq!(range("1-2é"), "expected a digit in `high` or the end at byte 3, found 'é'");
}

#[test]
fn classes_and_fixed_text_are_put_in_words() {
    assert_eq!(message!("(?i)[0-9a-f]" {}, "g"), "expected a hex digit at byte 0, found 'g'");
    assert_eq!(
        message!(r"\s|\pL!" {}, "1"),
        "expected white space or a letter at byte 0, found '1'"
    );
    assert_eq!(message!("[a-z.]" {}, "1"), "expected one of [.a-z] at byte 0, found '1'");
    assert_eq!(message!("[^;]" {}, ";"), "expected anything but [;] at byte 0, found ';'");
    assert_eq!(message!("(?i)ask" {}, "x"), "expected \"ask\" at byte 0, found 'x'");
    assert_eq!(message!("(?i)ask" {}, "Ax"), "expected 's' at byte 1, found 'x'");
    assert_eq!(
        message!("a1|b2|c3|d4|e5" {}, "x"),
        "expected \"a1\", \"b2\", \"c3\" or one of 2 others at byte 0, found 'x'"
    );
    let error = Command::parse("go").unwrap_err().to_string();
    assert!(error.contains(r#"expected "move ", "say ""#), "{error}");
}

#[test]
fn nothing_is_said_to_be_expected_where_an_assertion_is_at_fault() {
    assert_eq!(message!(r"(?!ab)\w+" {}, "ab"), "unexpected 'b' at byte 1");
    assert_eq!(message!(r"(?=.*\d)\w+" {}, "ab"), "it ends too soon, at byte 2");
    assert_eq!(message!(r"^a\b-$" {}, "a+"), "expected '-' at byte 1, found '+'");
}

#[test]
fn it_names_nothing_that_was_found_or_that_cannot_begin_there() {
    use ofa::bytes::Parse as _;

    #[derive(Debug, ofa::bytes::Parse)]
    #[ofa("é+x")]
    struct Accents;

    assert_eq!(
        message!("(?<a>.+)" { a }, "a\n"),
        r"expected anything but a line end in `a` or the end at byte 1, found '\n'"
    );
    let message = Accents::parse("éè".as_bytes()).unwrap_err().to_string();
    assert!(message.ends_with(": unexpected 0xA8 at byte 3"), "{message}");
}

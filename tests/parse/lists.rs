//! `Vec` fields.

use ofa::{Lex, Parse, ParseError};

#[derive(Debug, PartialEq, Parse)]
#[ofa(r"(?<name>\w+):(?: (?<ports>[0-9]+))*")]
struct Service<'h> {
    name: &'h str,
    ports: Vec<u16>,
}

#[derive(Debug, PartialEq, Parse)]
#[ofa(r"(?<key>\w+)=(?<value>\d+)")]
struct Setting<'h> {
    key: &'h str,
    value: u16,
}

#[derive(Debug, PartialEq, Parse)]
#[ofa(r"(?<kind>\w+) (?<settings>[^,]+)(?:,(?<settings>[^,]+))*")]
struct Mount<'h> {
    kind: &'h str,
    settings: Vec<Setting<'h>>,
}

const MOUNT: &str = "tmpfs size=100,mode=755,uid=99999";
const TOO_LARGE: &str = "number too large to fit in target type";

#[test]
fn a_vec_takes_every_repetition() {
    assert_eq!(Service::parse("web: 80 443"), Ok(Service { name: "web", ports: vec![80, 443] }));
    assert_eq!(Service::parse("off:"), Ok(Service { name: "off", ports: vec![] }));
    let found: Vec<_> = Service::find_iter("a: 1 2; b: 3").map(|it| it.unwrap().ports).collect();
    assert_eq!(found, [vec![1, 2], vec![3]]);

    let many: Vec<u16> = (0..50_000).collect();
    let text = many.iter().fold("all:".to_owned(), |text, port| text + " " + &port.to_string());
    assert_eq!(Service::parse(&text).unwrap().ports, many);
}

#[test]
fn groups_of_one_name_fill_it_in_the_order_of_the_text() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa(r#"(?:"(?<word>[^"]*)" ?|(?<word>\w+) ?)+"#)]
    struct Words(Vec<String>);

    assert_eq!(Words::parse(r#"a "b c" d """#).unwrap().0, ["a", "b c", "d", ""]);
    assert_eq!(Mount::parse("x a=1,b=2").unwrap().settings[1], Setting { key: "b", value: 2 });
}

#[test]
fn options_and_parameters_apply_to_each_item() {
    #[derive(Debug, PartialEq, Parse)]
    enum Line<'h, T> {
        #[ofa("#(?:([0-9a-f]{2}))+")]
        Bytes(#[ofa(radix = 16)] Vec<u8>),
        #[ofa(r"(?:\|([^|]*))+")]
        Cells(#[ofa(with = str::trim)] Vec<&'h str>),
        #[ofa(r"(?:(\w+);)+")]
        Any(Vec<T>),
    }

    assert_eq!(Line::<u8>::parse("#00ff"), Ok(Line::Bytes(vec![0, 255])));
    assert_eq!(Line::<u8>::parse("| a |b "), Ok(Line::Cells(vec!["a", "b"])));
    assert_eq!(Line::parse("true;false;"), Ok(Line::Any(vec![true, false])));
}

#[test]
fn bytes_and_tokens_have_lists_too() {
    #[derive(Debug, PartialEq, ofa::bytes::Parse)]
    #[ofa(r"(?-u)(?<head>[^:]*):(?:(?<sizes>[0-9]+),)*")]
    struct Sizes {
        head: Vec<u8>,
        sizes: Vec<u8>,
    }
    #[derive(Debug, PartialEq, Lex)]
    #[ofa(skip = " ")]
    enum Token<'h> {
        #[ofa(r"(?<part>\w+)(?:::(?<part>\w+))*\b")]
        Path(Vec<&'h str>),
    }

    let sizes = <Sizes as ofa::bytes::Parse>::parse(b"\xFF:1,20,");
    assert_eq!(sizes, Ok(Sizes { head: vec![0xFF], sizes: vec![1, 20] }));
    let paths: Vec<_> = Token::lex("a::b::c d").map(|it| it.0.unwrap()).collect();
    assert_eq!(paths, [Token::Path(vec!["a", "b", "c"]), Token::Path(vec!["d"])]);
}

#[test]
fn an_error_in_an_item_has_its_own_place_at_any_depth() {
    #[derive(Debug, Parse)]
    #[ofa("é (.*)")]
    #[expect(dead_code)]
    struct Outer<'h>(Mount<'h>);

    let error = Mount::parse(MOUNT).unwrap_err();
    assert_eq!(
        (error.field(), error.offset(), error.cause()),
        (Some("settings"), 28, Some(TOO_LARGE))
    );
    assert_eq!(
        error.to_string(),
        format!(
            "in field `settings` of `Mount` at byte 28: field `value` of `Setting` at byte 28: {TOO_LARGE}"
        )
    );
    assert_eq!(Outer::parse(&format!("é {MOUNT}")).unwrap_err().offset(), 31);
    assert_eq!(Service::parse("a: 1 99999").unwrap_err().offset(), 5);

    let error = Mount::parse("tmpfs a=1,b=x").unwrap_err();
    assert_eq!((error.offset(), error.cause()), (12, None));
}

#[test]
fn the_error_of_a_function_is_placed_where_it_has_parsed() {
    fn settings(text: &str) -> Result<Vec<Setting<'_>>, ParseError> {
        text.split(',').map(Setting::parse).collect()
    }
    fn of_a_copy(text: &str) -> Result<u16, ParseError> {
        Ok(Setting::parse(&text.to_lowercase())?.value)
    }
    #[derive(Debug, Parse)]
    #[expect(dead_code)]
    enum Line<'h> {
        #[ofa("copy (.*)")]
        Copy(#[ofa(with = of_a_copy)] u16),
        #[ofa(r"\w+ (?<all>.*)")]
        Split(#[ofa(with = settings)] Vec<Setting<'h>>),
    }

    let error = Line::parse(MOUNT).unwrap_err();
    assert_eq!((error.offset(), error.cause()), (28, Some(TOO_LARGE)));
    assert!(error.to_string().contains("field `value` of `Setting` at byte 28"), "{error}");
    let error = Line::find_iter("- tmpfs a=1,b=x").next().unwrap().unwrap_err();
    assert!(error.to_string().ends_with("at byte 14, found 'x'"), "{error}");
    assert_eq!(Line::parse("copy UID=99999").unwrap_err().offset(), 9);
}

#[test]
fn an_item_that_is_read_through_from_str_gives_the_place_of_its_fault() {
    #[derive(Debug, Parse)]
    #[ofa(r"\w+=(?<value>\d+)")]
    #[allow(dead_code)]
    struct Setting {
        value: u8,
    }
    #[derive(Debug, Parse)]
    #[ofa(r"list (?:([^,]+),)*")]
    #[allow(dead_code)]
    struct List<T>(Vec<T>);
    let offset = |text| List::<Setting>::parse(text).unwrap_err().offset();
    assert_eq!((offset("list a=1,b=999,"), offset("list a=1,b=9x,")), (11, 12));
}

#[test]
fn a_fault_in_a_list_keeps_its_place_through_from_str() {
    #[derive(Debug, Parse)]
    #[ofa(r"<(.*)>")]
    struct Angled<T>(T);
    #[derive(Debug, Parse)]
    #[ofa(r"(?: (?<n>[0-9]+))*")]
    struct Bytes {
        #[expect(dead_code)]
        n: Vec<u8>,
    }
    let error = Angled::<Angled<Bytes>>::parse("<< 1 2 300>>").unwrap_err();
    assert_eq!((error.offset(), error.cause()), (7, Some(TOO_LARGE)));
}

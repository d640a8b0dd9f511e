//! No name in the user's scope affects generated code.

#![deny(warnings)]

// Its `Debug` is then in every module, beside the one that generated code imports.
#[macro_use]
extern crate derive_more;

#[derive(Debug)]
#[debug("the other derive")]
struct Marker;

#[test]
fn another_crates_derive_has_the_name_of_one_of_ours() {
    let fields = ofa::ofa!("(?<year>[0-9]+)").groups("1790").unwrap();
    assert_eq!(format!("{Marker:?}, {fields:?}"), r#"the other derive, Fields { year: "1790" }"#);
}

#[no_implicit_prelude]
#[expect(unused, non_camel_case_types, non_upper_case_globals, reason = "all is there to shadow")]
mod hostile {
    macro_rules! shadow {
        (macros $($name:ident)*) => {$(
            macro_rules! $name { () => { ::core::compile_error!("the user's macro ran") }; }
        )*};
        (types $($name:ident)*) => {$(struct $name;)*};
        (constants $($name:ident)*) => {$(const $name: () = ();)*};
    }
    shadow!(macros Debug Clone Copy PartialEq Eq Hash derive assert panic unreachable matches);
    shadow!(macros write concat stringify include_bytes include_str env compile_error compile regex);
    shadow!(types Option Some None Result Ok Err From Into Iterator Sized Default Debug Clone Copy);
    shadow!(types str usize u8 u32 u64 bool core std alloc ofa Regex Pattern Groups Fields);
    shadow!(types Parse ParseError FromStr Display Found Site Generated Program);
    shadow!(constants text found piece tags haystack bytes at reader REGEX SET PROGRAM);
    mod __ofa {}

    trait Everywhere {
        fn read(&self) {}
        fn parse(&self) {}
    }
    impl<T> Everywhere for T {}

    #[derive(::ofa::Parse)]
    pub enum Token<T> {
        #[ofa("(?<value>[0-9]+)(?<unit>k)?")]
        Number { value: T, unit: ::core::option::Option<::core::primitive::char> },
        #[ofa("err")]
        Err,
    }

    pub fn outcomes() -> [::core::primitive::bool; 6] {
        [
            ::ofa::ofa!(r"(?<text>\w+)(?<at>@)?").groups("a").is_some(),
            ::ofa::bytes::ofa!(r"(?<bytes>a|\b)+", budget = 1).groups(b"a").is_some(),
            ::ofa::regex!(::core::include_str!("patterns/month.re")).is_match("1790-04"),
            ::ofa::bytes::regex!("[ACG]{6}T").is_match(b"ACGACGT"),
            ::ofa::set!["benjamin", r"\bb"].is_match("b"),
            <Token<::core::primitive::u8> as ::ofa::Parse>::parse("7k").is_ok(),
        ]
    }
}

#[test]
fn shadowed_names_and_no_prelude_change_nothing() {
    assert_eq!(hostile::outcomes(), [true; 6]);
}

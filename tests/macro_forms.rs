//! The places where the macros may stand, and the ways to write their arguments.

use ofa::{Regex, RegexSet, ofa};

static IN_A_STATIC: &Regex = ofa!("a+");
const IN_A_CONST: &Regex = ofa!("b+");
static IN_AN_ARRAY: [&Regex; 2] = [ofa!("c+"), ofa!("d+")];
static BYTES: &ofa::bytes::Regex = ofa::bytes::ofa!(r"(?-u)\x7FELF");
const SET: &RegexSet = ofa::set!["a", "b"];

#[test]
fn in_statics_and_consts() {
    let regexes = [IN_A_STATIC, IN_A_CONST, IN_AN_ARRAY[0], IN_AN_ARRAY[1]];
    assert_eq!(regexes.map(|regex| regex.find("abbcccd").unwrap().len()), [1, 2, 3, 1]);
    assert!(BYTES.is_match(b"\x7FELF"));
    assert!(SET.is_match("b"));
}

#[test]
fn as_an_argument_a_result_and_a_branch() {
    const fn choose(digits: bool) -> &'static Regex {
        if digits { ofa!("[0-9]+") } else { ofa!("[a-z]+") }
    }
    fn first<'h>(regex: &Regex, text: &'h str) -> &'h str {
        regex.find(text).unwrap().as_str()
    }
    assert_eq!(first(ofa!("b."), "abc"), "bc");
    assert_eq!([true, false].map(|digits| first(choose(digits), "ab12")), ["12", "ab"]);
}

#[test]
fn in_generic_code() {
    trait Named {
        const NAME: &'static Regex = ofa!("^[A-Z]");

        fn is_short(text: &str) -> bool {
            ofa!("^.{0,3}$").is_match(text)
        }
    }
    impl<T> Named for Vec<T> {}

    fn digits<T: ToString, const N: usize>(values: &[T; N]) -> usize {
        values.iter().map(|value| ofa!("[0-9]").find_iter(&value.to_string()).count()).sum()
    }

    assert_eq!(digits(&[1, 22]) + digits(&["a3"]), 4);
    assert!(Vec::<u8>::NAME.is_match("Ben") && Vec::<char>::is_short("Ben"));
}

#[test]
fn the_macros_own_type_has_no_size() {
    assert_eq!(size_of_val(ofa!(r"(\w+)@(\w+)")), 0);
}

#[test]
fn with_every_kind_of_string_literal() {
    assert_eq!(ofa!("\\d\t\u{e9}\x41\"").as_str(), "\\d\téA\"");
    assert_eq!(ofa!(r"\d\t").as_str(), "\\d\\t");
    assert_eq!(ofa!(r##"a"#b"##).as_str(), "a\"#b");
    let continued = ofa!(
        "a\
         b"
    );
    assert_eq!(continued.as_str(), "ab");
}

#[test]
fn with_concat() {
    assert_eq!(ofa!(concat!("a", r"\d", "+",)).as_str(), r"a\d+");
    assert_eq!(ofa!(concat!("a", concat!("b", "c")), simd = false).as_str(), "abc");
    assert_eq!(ofa!(concat!("a{", 2, '}')).as_str(), "a{2}");
    assert_eq!(ofa!(std::concat!("a", "b")).as_str(), "ab");
    assert_eq!(ofa::set![concat!("a", "b"), "c"].patterns(), ["ab", "c"]);
}

#[test]
fn with_arguments_forwarded_by_another_macro() {
    macro_rules! forward {
        (literal $pattern:literal, $budget:literal) => {
            ofa!($pattern, budget = $budget)
        };
        (expr $pattern:expr, $name:ident = $value:expr) => {
            ofa!($pattern, $name = $value)
        };
        (word $pattern:expr) => {
            ofa!(concat!(r"\b", $pattern, r"\b"))
        };
    }
    assert!(forward!(literal "a+", 100).is_full_match("aa"));
    assert!(forward!(expr concat!("a", "+"), simd = false).is_full_match("aa"));
    assert_eq!(forward!(word "it").find("bit it").unwrap().start(), 4);
}

#[test]
fn no_option_changes_a_result() {
    let regexes: [&Regex; 8] = [
        ofa!("ben.*in",),
        ofa!("ben.*in", simd = true),
        ofa!("ben.*in", simd = false,),
        ofa!("ben.*in", lookahead = 1),
        ofa!("ben.*in", lookahead = 64),
        ofa!("ben.*in", budget = 1),
        ofa!("ben.*in", budget = 10_000, lookahead = 12, simd = false),
        ofa!("ben.*in", simd = false, lookahead = 12, budget = 8),
    ];
    for regex in regexes {
        assert_eq!(regex.end_positions("benjamin franklin").collect::<Vec<_>>(), [8, 17]);
    }
}

#[test]
fn with_a_path_and_an_option_forwarded_to_the_derive() {
    macro_rules! declare {
        ($root:path, $option:meta) => {
            #[derive(ofa::Parse)]
            #[ofa("([0-9]+)", crate = $root, $option)]
            struct Number(u8);
        };
    }
    declare!(::ofa, budget = 1);
    assert_eq!("7".parse::<Number>().unwrap().0, 7);
}

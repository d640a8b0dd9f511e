//! Fields, and the groups that they take.

use std::str::FromStr;

use ofa::Parse;
use ofa_test_support::Rng;

use crate::{Hit, Point, random_text};

#[test]
fn fields_are_borrowed_converted_or_absent() {
    let hit = Hit { ip: [192, 0, 2, 1].into(), status: 200, path: "/é", size: None };
    assert_eq!(Hit::parse("192.0.2.1 200 /é 512"), Ok(Hit { size: Some(512), ..hit }));
    assert_eq!(Hit::parse("192.0.2.1 200 /é"), Ok(hit));
}

#[test]
fn the_whole_text_must_match() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa("(?m)(a|ab)(c*?)$")]
    struct Lazy<'h>(&'h str, &'h str);

    assert_eq!(Lazy::parse("abcc"), Ok(Lazy("ab", "cc")));
    for text in [" ab", "ab ", "ab\n", "\nab", ""] {
        assert!(Lazy::parse(text).is_err(), "{text:?}");
    }
}

#[test]
fn named_fields_take_their_groups_in_any_order() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa("(?P<type>.)(.)(?<unused>.)(?<self>.)(?<a.b>.)(?<\u{212A}m>.)")]
    #[expect(non_snake_case)]
    struct Names {
        Km: char,
        a_b: char,
        self_: char,
        r#type: char,
    }

    assert_eq!("123456".parse(), Ok(Names { Km: '6', a_b: '5', self_: '4', r#type: '1' }));
}

#[test]
fn tuple_fields_take_groups_by_number() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa(r"((?<first>\d)\d)(x)?(never){0}(y)")]
    struct Tuple(u8, u8, Option<char>, Option<String>);

    #[derive(Debug, PartialEq, Parse)]
    #[ofa("a(never){0}")]
    struct Dropped(Option<char>);

    #[derive(Debug, PartialEq, Parse)]
    #[ofa("(a)+")]
    struct Unit;

    assert_eq!("12y".parse(), Ok(Tuple(12, 1, None, None)));
    assert_eq!("a".parse(), Ok(Dropped(None)));
    assert_eq!("aa".parse(), Ok(Unit));
}

#[test]
fn a_field_may_be_another_type_that_borrows() {
    type Word<'h> = &'h str;

    #[derive(Debug, PartialEq, Parse)]
    #[ofa(r"(\w+)=(\w*)")]
    struct Pair<'k, 'v>(Word<'k>, std::option::Option<&'v str>);

    #[derive(Debug, PartialEq, Parse)]
    #[ofa(r"(\S+)(?: (\S+))?")]
    struct Pairs<'a>(Pair<'a, 'a>, Option<Pair<'a, 'a>>);

    assert_eq!(Pairs::parse("a=1 b="), Ok(Pairs(Pair("a", Some("1")), Some(Pair("b", Some(""))))));
    assert_eq!(Pairs::parse("a=1").unwrap().1, None);
}

#[test]
fn a_type_may_be_generic() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa(r"(.+)\.\.(.+)?")]
    struct Span<T, const N: usize = 0>(T, Option<T>);

    #[derive(Debug, PartialEq, Parse)]
    #[ofa(r"\[(.*)\]")]
    struct Bracketed<T>(T)
    where
        T: for<'h> Parse<'h>;

    #[derive(Debug, PartialEq, Parse)]
    #[ofa("<(.*)>")]
    struct Angled<T: FromStr = u8>(T);

    fn first<'h, T: Parse<'h>>(text: &'h str) -> Option<T> {
        T::find_iter(text).next()?.ok()
    }

    assert_eq!("1..".parse(), Ok(Span::<u8>(1, None)));
    assert_eq!(first("at [1,2]"), Some(Bracketed(Point { x: 1, y: 2 })));
    assert_eq!("<7>".parse(), Ok(Angled(7_u8)));
    assert!(
        Span::<u8>::parse("x..")
            .unwrap_err()
            .to_string()
            .ends_with("invalid digit found in string")
    );
}

#[test]
fn the_pattern_takes_every_form_and_option() {
    macro_rules! declare {
        ($name:ident($kind:ty), $pattern:expr) => {
            #[derive(Debug, PartialEq, Parse)]
            #[ofa(concat!(stringify!($name), $pattern))]
            #[ofa(budget = 1, simd = false)]
            struct $name($kind);
        };
    }
    declare!(Port(Option<u16>), r"(?: (\d+))?");

    #[derive(Debug, PartialEq, Parse)]
    #[ofa(include_str!("../patterns/setting.re"), lookahead = 2)]
    struct Setting {
        value: u8,
    }

    assert_eq!("Port 80".parse(), Ok(Port(Some(80))));
    assert_eq!("retries=3".parse(), Ok(Setting { value: 3 }));
}

#[test]
fn find_iter_converts_each_match_that_the_regex_crate_finds() {
    let (mut rng, mut seen) = (Rng::with_seed(11), [0, 0]);
    for _ in 0..2000 {
        let text = random_text(&mut rng, &["1", "7", "-", ",", ",", " ", "é", "٣", "42"], 16);
        let expected = regex::regex!(r"(-?\d+),(-?\d+)").captures_iter(&text).map(|found| {
            let read = |group, name| {
                let group = found.get(group).unwrap();
                group.as_str().parse().map_err(|_| (Some(name), group.start()))
            };
            Ok(Point { x: read(1, "x")?, y: read(2, "y")? })
        });
        let found = Point::find_iter(&text).map(|point| point.map_err(|e| (e.field(), e.offset())));
        let found: Vec<_> = found.inspect(|point| seen[usize::from(point.is_ok())] += 1).collect();
        assert_eq!(found, expected.collect::<Vec<_>>(), "{text:?}");
    }
    assert!(seen.iter().all(|&count| count > 50), "{seen:?}");
}

#[test]
fn find_iter_steps_over_empty_matches() {
    #[derive(Parse)]
    #[ofa("(a*)")]
    struct Run<'h>(&'h str);

    let runs = Run::find_iter("éaaéé");
    assert_eq!(runs.clone().count(), 4);
    assert!(runs.map(|run| run.unwrap().0).eq(["", "aa", "", ""]));
}

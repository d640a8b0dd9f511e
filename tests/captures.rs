//! `Captures`, and what a regex says about its groups.

use ofa::{Captures, Regex, ofa};
use ofa_test_support::generate::Inputs;
use ofa_test_support::{Case, Checker, Item, Query, Subject, case};

static DATE: &Regex = ofa!(r"(?<year>\d{4})-(\d{2})(?:-(?<day>\d{2}))?");

fn month_only() -> Captures<'static> {
    DATE.captures("in 1790-04, at home").unwrap()
}

#[test]
fn groups_are_found_by_index_and_by_name() {
    let captures = month_only();
    assert_eq!(captures.len(), 4);
    assert_eq!(captures.get_match().range(), 3..10);
    assert_eq!(captures.get(0), Some(captures.get_match()));
    assert_eq!(captures.name("year"), captures.get(1));
    assert_eq!((&captures["year"], &captures[2]), ("1790", "04"));
}

#[test]
fn an_absent_or_unknown_group_is_none() {
    let captures = month_only();
    assert_eq!([3, 4, usize::MAX].map(|index| captures.get(index)), [None; 3]);
    assert_eq!(["day", "month", ""].map(|name| captures.name(name)), [None; 3]);
}

#[test]
#[should_panic(expected = "3")]
fn indexing_an_absent_group_panics() {
    let _ = &month_only()[3];
}

#[test]
#[should_panic(expected = "month")]
fn indexing_an_unknown_name_panics() {
    let _ = &month_only()["month"];
}

#[test]
fn iteration_includes_absent_groups() {
    let captures = month_only();
    assert_eq!(captures.iter().len(), 4);
    let texts = captures.iter().map(|group| group.map(|found| found.as_str()));
    assert_eq!(texts.collect::<Vec<_>>(), [Some("1790-04"), Some("1790"), Some("04"), None]);
}

#[test]
fn a_regex_lists_its_groups() {
    assert_eq!(DATE.captures_len(), 4);
    assert_eq!(DATE.capture_names().len(), 4);
    assert_eq!(DATE.capture_names().collect::<Vec<_>>(), [None, Some("year"), None, Some("day")]);
    assert_eq!(DATE.static_captures_len(), None);
    assert_eq!(ofa!("(a)(b)|(c)(d)").static_captures_len(), Some(3));
    assert_eq!(ofa!("a").static_captures_len(), Some(1));
}

#[test]
fn extract_gives_the_groups_that_took_part() {
    let quoted = ofa!(r#"(\w+)=(?:"([^"]*)"|'([^']*)')"#);
    let pairs = quoted.captures_iter(r#"a="1" b='2'"#).map(|captures| captures.extract());
    assert_eq!(pairs.collect::<Vec<_>>(), [(r#"a="1""#, ["a", "1"]), ("b='2'", ["b", "2"])]);

    let (whole, [digit]) = ofa::bytes::ofa!(r"#(\d)").captures(b"#7").unwrap().extract();
    assert_eq!((whole, digit), (&b"#7"[..], &b"7"[..]));
}

#[test]
fn extract_panics_unless_the_number_of_groups_is_fixed_and_right() {
    assert!(std::panic::catch_unwind(|| month_only().extract::<2>()).is_err());
    assert!(
        std::panic::catch_unwind(|| ofa!("(a)").captures("a").unwrap().extract::<2>()).is_err()
    );
}

#[test]
fn expand_appends_to_its_buffer() {
    let mut text = String::from("> ");
    month_only().expand("$2/${year}$day", &mut text);
    assert_eq!(text, "> 04/1790");

    let mut bytes = vec![b'>'];
    ofa::bytes::ofa!("(a)").captures(b"a").unwrap().expand(b"\xFF$1", &mut bytes);
    assert_eq!(bytes, b">\xFFa");
}

#[test]
fn captures_print_as_in_regex() {
    let theirs = regex::Regex::new(DATE.as_str()).unwrap();
    let theirs = theirs.captures("in 1790-04, at home").unwrap();
    assert_eq!(format!("{:?}", month_only()), format!("{theirs:?}"));
}

#[test]
fn groups_on_either_side_of_the_inline_capacity_agree_with_regex() {
    let cases = [
        case!(Text "(a)(b)?(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(n)(o)(p)(q)(r)(s)(t)(u)(v)(w)"),
        case!(Text "(a)(b)?(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(n)(o)(p)(q)(r)(s)(t)(u)(v)(w)(x)"),
        case!(Bytes "(a)(b)?(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(n)(o)(p)(q)(r)(s)(t)(u)(v)(w)(x)(y)"),
    ];
    Checker::run(&cases, Inputs::assorted);
}

/// More groups than a machine word has bits, and more slots than a byte can number.
#[test]
fn very_many_groups_agree_with_regex() {
    macro_rules! sixteen_times {
        ($part:literal $(, $($options:tt)*)?) => {
            sixteen_times!([$part, $part, $part, $part,] $($($options)*)?)
        };
        ([$($four:tt)*] $($options:tt)*) => {
            Case {
                subject: Subject::Text(ofa!(
                    concat!($($four)* $($four)* $($four)* $($four)*),
                    $($options)*
                )),
                options: stringify!($($options)*),
            }
        };
    }
    let cases = [
        sixteen_times!("(a)(b)?(c*)((d)|(e))(f)(g)(h)"),
        sixteen_times!("(a)(b)?(c*)((d)|(e))(f)(g)(h)", budget = 1),
    ];
    assert_eq!(cases[0].subject.answer(&Query::Describe, b"")[0], Item::Number(145));
    Checker::run(&cases, |inputs| inputs.short(2));
}

//! The text that the macros read is the text that rustc makes of the same tokens, but for how a file was saved.

use ofa::{ofa, regex};

/// A comment is a valid pattern whatever it holds.
macro_rules! same_as_rustc {
    ($($macro:ident ! $arguments:tt)*) => {$(
        assert_eq!(
            ofa!(concat!("(?x)#", $macro!$arguments), simd = false).as_str(),
            concat!("(?x)#", $macro!$arguments),
        );
    )*};
}

#[test]
#[rustfmt::skip]
fn concat_of_every_kind_of_literal() {
    same_as_rustc! {
        concat!(0, ' ', 007, ' ', 1_000, ' ', 0xFF, ' ', 0o17, ' ', 0b1_01, ' ', 0x1f32, ' ', 0x1E3)
        concat!(7u8, ' ', 7_i128, ' ', 0xFFusize, ' ', 340282366920938463463374607431768211455)
        concat!(1E3, ' ', 1e+3, ' ', 1_0e-0_3, ' ', 1.50, ' ', 00.1_0, ' ', 2., ' ', 1E3_f64)
        concat!(007f32, ' ', 1_0_f64, ' ', 1.0f32)
        concat!(-1, ' ', -0, ' ', -0x10, ' ', - 007i8, ' ', -1E3, ' ', -007f32, ' ', -0.0)
        concat!(true, false, 'é', '\'', '\u{1F9_80}', '\x41', '\\', '\0')
        concat!("\u{e9}\x7F\t\"", r"\n", r##""#"##, "a\
                 b")
        concat!()
    }
}

#[test]
fn concat_of_forwarded_numbers() {
    macro_rules! forward {
        ($a:literal, $b:expr, $c:literal) => {
            same_as_rustc!(concat!($a, $b, $c))
        };
    }
    forward!(-1, -2.50, true);
}

#[test]
fn stringify_of_any_tokens() {
    macro_rules! forward {
        ($name:ident, $value:expr, $kind:ty) => {
            same_as_rustc!(stringify!($name = $value as $kind))
        };
    }
    same_as_rustc! { stringify!(word) stringify!(a+b , c :: d(1, [2]) "e") stringify!() }
    forward!(r#type, 1 + 2, Vec<u8>);
    assert!(ofa!(concat!(r"\b", core::stringify!(let), r"\b")).is_match("a let b"));
}

#[test]
fn parentheses_change_nothing() {
    macro_rules! wrapped {
        ($pattern:expr, $value:expr, $option:meta) => {
            ofa!(($pattern), budget = ($value), $option)
        };
    }
    assert_eq!(ofa!(("a+")).as_str(), "a+");
    assert_eq!(ofa!((concat!(("a"), (1))), simd = (false), lookahead = (4)).as_str(), "a1");
    assert_eq!(wrapped!(("a+"), (100), simd = false).as_str(), "a+");
    assert_eq!(ofa::set![("a"), "b", budget = (9)].patterns(), ["a", "b"]);
}

#[test]
fn a_file_is_a_pattern_in_every_macro() {
    let month = include_str!("patterns/month.re");
    assert_eq!(ofa!(include_str!("patterns/month.re")).as_str(), month);
    assert_eq!(regex!(std::include_str!("patterns/month.re",)).as_str(), month);
    assert_eq!(ofa::bytes::ofa!(include_str!("../tests/patterns/month.re")).as_str(), month);
    assert_eq!(ofa::bytes::regex!(include_str!("patterns/month.re")).as_str(), month);
    assert_eq!(ofa::set!["a", include_str!("patterns/month.re")].patterns(), ["a", month]);
    assert_eq!(ofa::bytes::set![include_str!("patterns/month.re")].patterns(), [month]);
}

#[test]
fn a_file_is_the_same_however_it_was_saved() {
    let clean = "[0-9]{4}-[0-9]{2}";
    assert_eq!(regex!(include_str!("patterns/saved_on_windows.re")).as_str(), clean);
    assert_eq!(regex!(include_str!("patterns/saved_with_line_ends.re")).as_str(), clean);
    assert!(
        regex!(concat!("^", include_str!("patterns/saved_on_windows.re"), "$")).is_match("1790-04")
    );
    assert_eq!(regex!(include_str!("patterns/two_lines.re")).as_str(), "a\nb");
}

#[test]
fn the_last_comment_of_a_file_ends_with_it() {
    let setting = ofa!(concat!("^", include_str!("patterns/setting.re"), "$"));
    assert_eq!(setting.as_str(), concat!("^", include_str!("patterns/setting.re"), "$"));
    assert_eq!(setting.groups("retries=3").unwrap().value, "3");
    assert!(!setting.is_match("retries=3 or so"));
}

#[test]
fn a_path_may_be_put_together() {
    let month = ofa!(include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/patterns/month.re")));
    assert!(month.is_full_match("1790-04"));
}

#[test]
fn the_name_of_a_variable_may_be_put_together() {
    let month = ofa!(include_str!(concat!(
        env!(concat!("CARGO_", stringify!(MANIFEST_DIR)), "cargo sets it"),
        "/patterns/month.re"
    )));
    assert!(month.is_full_match("1790-04"));
}

#[path = "patterns/nearby.rs"]
#[macro_use]
mod nearby;

#[test]
fn a_path_starts_at_the_file_in_which_it_is_written() {
    assert!(nearby::MONTH.is_full_match("1790-04"));
    assert!(anchored!(include_str!("patterns/month.re")).is_match("1790-04"));
    assert!(from_file!("patterns/month.re").is_match("1790-04"));
    assert!(own_month!().is_match("1790-04"));
}

#[test]
fn a_path_in_a_macro_may_start_at_its_caller_as_in_rustc() {
    assert!(by_name!("month").is_match("1790-04"));
    let [ours, rustcs] = after_month!("!");
    assert_eq!(ours, rustcs);
}

/// Cargo builds again when a file in rustc's list of dependencies changes.
#[test]
fn rustc_learns_of_the_file() {
    assert!(ofa!(include_str!("patterns/tracked.re")).is_match("tracked"));
    let list = std::env::current_exe().unwrap().with_extension("d");
    assert!(std::fs::read_to_string(list).unwrap().contains("tracked.re"));
}

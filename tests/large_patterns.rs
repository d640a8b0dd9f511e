//! Patterns whose DFA is enormous or whose syntax is extreme compile, and agree with `regex`.

use ofa_test_support::{Case, Checker, case};

fn check(cases: &[Case]) {
    Checker::run(cases, |inputs| [inputs.short(2), vec![inputs.dense(500)]].concat());
}

#[test]
fn exponentially_many_states() {
    check(&[
        case!(Text "[ab]*a[ab]{30}"),
        // Small forwards, and exponential in reverse.
        case!(Text "[ab]{30}a[ab]*"),
        case!(Bytes r"(?s)(\w+)\b.{0,40}\b(\d+)"),
        case!(Text "(a?){30}(a){30}"),
    ]);
}

#[test]
fn long_counted_repeats() {
    check(&[
        case!(Text r"\b\w{12,}\b"),
        case!(Text r"\w{100}"),
        case!(Text r"^\pL{1,200}$"),
        case!(Bytes "(?:[a-c]{1,20}-){1,20}x"),
    ]);
}

#[test]
fn a_repeat_of_many_thousands() {
    let regex = ofa::ofa!("^(?:a{1000}){70}$");
    let outcomes =
        [69_999, 70_000, 70_001, 70_000 % 65_536].map(|n| regex.is_match(&"a".repeat(n)));
    assert_eq!(outcomes, [false, true, false, false]);
}

#[test]
fn nesting_near_the_limit_of_regex() {
    /// Doubles the parentheses once for each token after the semicolon.
    macro_rules! nested {
        ($open:expr, $close:expr;) => {
            ofa::ofa!(concat!($open, "a+", $close))
        };
        ($open:expr, $close:expr; $step:tt $($steps:tt)*) => {
            nested!(concat!($open, $open), concat!($close, $close); $($steps)*)
        };
    }
    let captures =
        nested!("(((((((((((((((", ")))))))))))))))"; 30 60 120 240).captures("baa").unwrap();
    assert_eq!((captures.len(), &captures[240]), (241, "aa"));
}

#[test]
fn thousands_of_named_groups() {
    /// Makes three names of each for each number before the semicolon.
    macro_rules! named {
        (; $([$($letter:tt)*])*) => {
            ofa::ofa!(concat!("^", $("(?<", $($letter,)* ">.)"),*))
        };
        ($step:literal $($steps:literal)*; $([$($letter:tt)*])*) => {
            named!($($steps)*; $([$($letter)* "a"] [$($letter)* "b"] [$($letter)* "c"])*)
        };
    }
    // The struct alone has 100 kB.
    let roomy = std::thread::Builder::new().stack_size(64 << 20);
    let test = || {
        let regex = named!(3 9 27 81 243 729 2187 6561; []);
        let texts = ["y", "y", "z"].map(|last| "x".repeat(6560) + last);
        let [first, same, other] = texts.each_ref().map(|text| regex.groups(text).unwrap());
        assert_eq!((first.aaaaaaaa, first.cccccccc), ("x", "y"));
        assert!(first == same && first != other);
    };
    roomy.spawn(test).unwrap().join().unwrap();
}

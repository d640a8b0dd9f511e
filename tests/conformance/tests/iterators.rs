//! Iterators and streams on input that makes each search read far past its match.

use ofa::__private::{Strategy, take_visits};
use ofa_test_support::generate::{Arounds, Inputs, NearMisses, Shape, pattern_with};
use ofa_test_support::load::{load, load_generated};
use ofa_test_support::work::{Growth, count_of};
use ofa_test_support::{Case, Checker, Haystack, Patterns, Rng, Spec, Subject};

/// Each with a unit of input, and an ending.
const OVERRUNNING: [[&str; 3]; 17] = [
    [".*[^A-Z]|[A-Z]", "A", ""],
    ["(.*)([^A-Z])|([A-Z])", "A", "\nA"],
    ["([A-Z])(.*!)?", "A", ""],
    ["a.*b|c", "ac", ""],
    ["(a)(?:.*b.{12}z)?", "ab", ""],
    ["(a.{30}b.*!)|(a)", "aab", ""],
    [r"\w+!|\w", "é", ""],
    ["(?:a*b)?", "a", ""],
    ["(?s)/[*].*?[*]/|/", "/* ", ""],
    ["(?s)<<.*?>>|.*[^A-Z]|[A-Z]", "A", "\n<<"],
    ["(a)(?=.*!)", "a", "!"],
    ["(a)(?!.*!)", "a", ""],
    ["(?:a(?=.*!))+", "a", "!"],
    ["(?<=a)(?:a*b|a)", "a", ""],
    [r"(.*$\n)?(a)", "a", ""],
    [r".+^a|\B", "a", ""],
    ["(a*^)?", "a", ""],
];

/// A pattern alone, and in sets that have direct code, run by their index, or need a heap for their alternation.
fn cases(pattern: &str, haystack: Haystack) -> impl Iterator<Item = Case> {
    let among = |count| {
        let words = (0..count).map(|index| format!("word{index}of"));
        Patterns::Set([pattern.to_owned()].into_iter().chain(words).collect())
    };
    let alone = |options| Spec::new(haystack, Patterns::One(pattern.into())).with_options(options);
    let alone = ["", "simd = false", "budget = 1", "budget = 1, cache = 0"].map(alone);
    alone
        .into_iter()
        .chain([1, 20, 150].map(|count| Spec::new(haystack, among(count))))
        .map(|spec| load(&spec))
}

#[test]
fn ten_times_the_input_costs_about_ten_times_the_work() {
    let mut growth = Growth::default();
    for (index, [pattern, unit, ending]) in OVERRUNNING.into_iter().enumerate() {
        let text = NearMisses { unit: unit.into(), ending: ending.into() };
        // Each is checked alone, and in one more of the forms.
        let forms = cases(pattern, Haystack::Bytes).step_by(1 + index % 6).take(2);
        forms.for_each(|case| growth.check_iterators(&case, &text));
    }
    growth.finish();
}

/// Below the best level of vectors, the checker lets the first overrun lead there.
#[test]
fn the_slow_way_finds_the_same_matches() {
    let mut checker = Checker::default();
    let mut slow = 0;
    for [pattern, unit, ending] in OVERRUNNING {
        let text = |times: usize| unit.repeat(times) + ending;
        let inputs = [text(50), [text(25), text(3), "b!z>>*/".into(), text(30)].concat()];
        for case in cases(pattern, Haystack::Bytes).chain(cases(pattern, Haystack::Text).take(1)) {
            _ = Strategy::Failures.take();
            checker.check(&case, &inputs);
            slow += usize::from(Strategy::Failures.take());
        }
    }
    checker.finish();
    assert!(slow >= 40, "{slow}");
}

/// The first branch can read far and then fail, and the second matches often.
#[test]
fn generated_patterns_reach_the_slow_way_and_each_step_of_a_stream() {
    let mut rng = Rng::with_seed(31);
    let strategies = [Strategy::Failures, Strategy::CutOff, Strategy::Resumed];
    let (mut checker, mut counts) = (Checker::default(), [0; 3]);
    for index in 0..90 {
        let arounds = if index % 3 == 0 { Arounds::Short } else { Arounds::None };
        let shape = [Shape::Nested, Shape::Runs, Shape::Affixes, Shape::Fields][index % 4];
        let [far, near] = [(); 2].map(|()| pattern_with(&mut rng, Haystack::Bytes, shape, arounds));
        let patterns = [format!("(?:{far})[^~]*~~"), format!("(?:{})", near.replace("<g", "<h"))];
        let patterns = if index % 5 == 0 {
            Patterns::Set(patterns.into())
        } else {
            Patterns::One(patterns.join("|"))
        };
        let Some(case) = load_generated(&Spec::new(Haystack::Bytes, patterns)) else { continue };
        let mut inputs = Inputs::new(&case.spec());
        _ = strategies.map(Strategy::take);
        checker.check(
            &case,
            [[inputs.dense(500), b"~ ".into(), inputs.dense(60)].concat(), inputs.pieces(700)],
        );
        counts.iter_mut().zip(strategies).for_each(|(count, it)| *count += usize::from(it.take()));
    }
    checker.finish();
    assert!(counts.iter().all(|&count| count >= 10), "{counts:?}");
}

#[test]
fn ordinary_overruns_do_not_take_the_slow_way() {
    let text =
        r#"say "a" and "b", or else, on a line that goes on for quite some time"#.to_owned() + "\n";
    let Subject::Text(regex) = cases(r#"".*"|\bor\b"#, Haystack::Text).nth(1).unwrap().subject
    else {
        panic!()
    };
    _ = Strategy::Failures.take();
    assert_eq!(regex.find_iter(&text.repeat(2000)).count(), 4000);
    assert!(!Strategy::Failures.take());
}

#[test]
fn overlapping_matches_do_not_pay_again_for_what_an_earlier_search_has_read() {
    for (pattern, unit) in [
        (".*[^A-Z]|[A-Z]", "A"),
        ("abc.*z|abc|b.*y|b|c.*x|c", "abc"),
        ("a+", "a"),
        (r"\w(?:\w\w)*", "ab"),
    ] {
        let Subject::Text(regex) = cases(pattern, Haystack::Text).next().unwrap().subject else {
            panic!()
        };
        let work = |times| {
            let text = unit.repeat(times);
            count_of(|| assert_eq!(regex.find_overlapping_iter(&text).count(), text.len()))
        };
        let (less, more) = (work(4000), work(40_000));
        assert!(more < 12 * less, "{pattern}: {less} and {more}");
    }
}

#[test]
fn an_iterator_marks_a_long_look_behind_once() {
    let mut rng = Rng::with_seed(1);
    let text: String = (0..4000).map(|_| rng.char('a'..='b')).collect();
    let Subject::Text(regex) = cases("(?<=a.{1000})b", Haystack::Text).next().unwrap().subject
    else {
        panic!()
    };
    let visits = |search: &dyn Fn() -> usize| {
        _ = take_visits();
        (search(), take_visits())
    };
    let (ends, for_ends) = visits(&|| regex.end_positions(&text).count());
    let (matches, for_matches) = visits(&|| regex.find_iter(&text).count());
    assert_eq!(matches, ends);
    assert!(for_matches <= 3 * for_ends, "{for_matches} and {for_ends}");
}

/// The first member's key lies after long runs and some other bytes. The others match in between, and must wait for it.
#[test]
fn a_match_that_starts_far_before_its_key_comes_first() {
    let members = [r#"<\s*=\s*"[^\n"]{0,9}secretive"#, r"\s{40}", "=", "[0-9]{3}"];
    let words = (0..150).map(|index| format!("word{index}of"));
    let patterns = Patterns::Set(members.map(String::from).into_iter().chain(words).collect());
    let mut inputs = Vec::new();
    for run in [0, 100, 700] {
        for others in ["", "123", "123=45678", "123=456789"] {
            let blanks = " \n".repeat(run);
            let text = format!("<{blanks}={blanks}\"{others}secretive");
            inputs.push([&"word1of ".repeat(run / 50), &text[1..], &text].concat());
        }
    }
    let mut checker = Checker::default();
    checker.check(&load(&Spec::new(Haystack::Bytes, patterns)), &inputs);
    checker.finish();
}

#[test]
fn overlapping_matches_from_a_sweep_are_those_of_single_searches() {
    let text = [900, 2, 600].map(|times| "aé".repeat(times)).join("b \n");
    for pattern in [r"\w+", r"(?:aé)*?b|.", r"\b.*|(?:\w\w)+", "(?s).*"] {
        let Subject::Text(regex) = cases(pattern, Haystack::Text).next().unwrap().subject else {
            panic!()
        };
        let peer = regex::Regex::new(pattern).unwrap();
        let starts = (0..=text.len()).filter(|&at| text.is_char_boundary(at));
        let right = starts.filter_map(|at| peer.find_at(&text, at).filter(|it| it.start() == at));
        _ = Strategy::SweptAll.take();
        assert!(
            regex.find_overlapping_iter(&text).map(|it| it.range()).eq(right.map(|it| it.range())),
            "{pattern}"
        );
        assert!(Strategy::SweptAll.take(), "{pattern}");
    }
}

#[test]
fn a_member_that_needs_a_heap_keeps_its_marks() {
    let members = ["(a)(?=.*!)|z[bc]{700}", "b"].map(String::from);
    let mut growth = Growth::default();
    let case = load(&Spec::new(Haystack::Bytes, Patterns::Set(members.into())));
    growth.check_iterators(&case, &NearMisses { unit: "a".into(), ending: "!".into() });
    growth.finish();
}

/// The steps for its look-ahead run out while it follows the threads that have failed.
#[test]
fn a_stream_ends_if_it_cannot_tell_what_becomes_of_its_failures() {
    let mut checker = Checker::default();
    let inputs = [85, 700].map(|len| format!("{}\nxx{}xxx\n", "x".repeat(500), "b".repeat(len)));
    for case in cases("(?s)z.*y|x(?:x|b(?=b*x))*#|x", Haystack::Bytes).step_by(4) {
        checker.check(&case, &inputs);
    }
    checker.finish();
}

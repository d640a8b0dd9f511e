//! What works on whole chunks of long input: several cursors, and the DFA that restarts itself.

use ofa::__private::Strategy;
use ofa_test_support::generate::{Arounds, Inputs, Shape, alternating_haystack, pattern_with};
use ofa_test_support::load::load_generated;
use ofa_test_support::work::count_of;
use ofa_test_support::{Case, Checker, Patterns, Rng, Spec, Subject, case};

fn generated(count: usize, options: &'static str) -> impl Iterator<Item = Case> {
    let mut rng = Rng::with_seed(18);
    (0..count).filter_map(move |index| {
        let shape =
            [Shape::Nested, Shape::Runs, Shape::Affixes, Shape::Words, Shape::Fields][index % 5];
        let arounds = if index % 3 == 0 { Arounds::Short } else { Arounds::None };
        let haystack = alternating_haystack(index);
        let pattern = Patterns::One(pattern_with(&mut rng, haystack, shape, arounds));
        load_generated(&Spec::new(haystack, pattern).with_options(options))
    })
}

/// Checks each case on long near misses, and counts the cases for which each strategy ran.
fn check<const N: usize>(
    cases: impl Iterator<Item = Case>,
    strategies: [Strategy; N],
) -> [usize; N] {
    let (mut checker, mut counts) = (Checker::default(), [0; N]);
    for case in cases {
        let mut inputs = Inputs::new(&case.spec());
        _ = strategies.map(Strategy::take);
        checker.check(&case, [inputs.dense(2300), inputs.long(3000)]);
        for (count, strategy) in counts.iter_mut().zip(strategies) {
            *count += usize::from(strategy.take());
        }
    }
    checker.finish();
    counts
}

#[test]
fn several_cursors_find_every_end() {
    let strategies = [Strategy::Cursors, Strategy::SkippingCursors, Strategy::FailedSpeculation];
    let counts = check(generated(40, "simd = false"), strategies);
    assert!(counts[0] >= 10 && counts[1] >= 5 && counts[2] >= 1, "{counts:?}");
}

#[test]
fn a_state_that_lasts_is_carried_over_every_seam() {
    let cases = [
        case!(Bytes "(?s)open.*shut", simd = false),
        case!(Text r"\bopen\b[^#]*\bshut\b", simd = false),
        case!(Text r"é(?:..)*shut", simd = false),
    ];
    let inputs = (0..2600).step_by(173).map(|before| {
        [
            &"shut я ".repeat(before / 8),
            "é open ",
            &"shut ".repeat(300),
            "#\n",
            &"ю shut".repeat(200),
        ]
        .concat()
    });
    let (mut checker, inputs): (_, Vec<_>) = (Checker::default(), inputs.collect());
    for case in &cases {
        _ = Strategy::FailedSpeculation.take();
        checker.check(case, &inputs);
        assert!(Strategy::FailedSpeculation.take(), "{}", case.spec());
    }
    checker.finish();
}

#[test]
fn cursors_skip_only_where_the_input_lets_them() {
    let regex = ofa::bytes::ofa!("[ACG]{6}T", simd = false);
    let kinds = |text: &str| {
        _ = [Strategy::Cursors, Strategy::SkippingCursors].map(Strategy::take);
        assert_eq!(regex.end_positions(text.as_bytes()).count(), text.matches("CAGCAGT").count());
        [Strategy::Cursors, Strategy::SkippingCursors].map(Strategy::take)
    };
    assert_eq!(kinds(&"prose ".repeat(2000)), [false, true]);
    assert_eq!(kinds(&"CAGCAGTT".repeat(2000)), [true, true]);

    // They go back to skipping once the input has changed.
    let text =
        "CAGCAGTT".repeat(2000) + &"prose ".repeat(20_000) + "CAGCAGT" + &"prose ".repeat(2000);
    let mut ends = regex.end_positions(text.as_bytes());
    assert_eq!(ends.nth(2000), Some(136_007));
    _ = Strategy::Cursors.take();
    assert_eq!((ends.next(), Strategy::Cursors.take()), (None, false));
}

#[test]
fn a_given_lookahead_keeps_to_one_cursor() {
    let counts = check(
        generated(10, "lookahead = 4, simd = false"),
        [Strategy::Cursors, Strategy::SkippingCursors],
    );
    assert_eq!(counts, [0, 0]);
}

#[test]
fn dense_matches_are_found_a_chunk_at_a_time() {
    let counts = check(generated(110, ""), [Strategy::Restarts, Strategy::SpeculativeRestart]);
    assert!(counts.iter().all(|&count| count >= 10), "{counts:?}");

    let cases = [
        case!(Text r"'(?:s|ll)| ?\p{L}+| ?\p{N}{1,3}| ?[^\s\p{L}\p{N}]+|\s+(?!\S)|\s"),
        case!(Bytes r"\b\p{L}{2,3}\b|\d+(?:\.\d+)?"),
        case!(Bytes "a|a+b|bab"),
    ];
    assert_eq!(check(cases.into_iter(), [Strategy::Restarts]), [cases.len()]);
}

#[test]
fn chunks_cost_no_more_than_a_few_times_what_single_searches_do() {
    let cases = [case!(Text r"\d|[a-z]+@"), case!(Text r"\d|a[a-z\d]{0,40}@"), case!(Text r"\d+")];
    for case in cases.into_iter().chain(generated(40, "")) {
        let Subject::Text(regex) = case.subject else { continue };
        let generated = String::from_utf8(Inputs::new(&case.spec()).long(20_000)).unwrap();
        let tempting =
            [60, 3000].map(|len| ("1 ".repeat(10) + &"a".repeat(len)).repeat(60_000 / len));
        for text in tempting.into_iter().chain([generated]) {
            let single = count_of(|| {
                let next = |last: &ofa::Match<'_>| {
                    (last.end() < text.len())
                        .then(|| regex.find_at(&text, last.end().max(last.start() + 1)))?
                };
                _ = std::iter::successors(regex.find(&text), next).count();
            });
            let chunked = count_of(|| _ = regex.find_iter(&text).count());
            assert!(
                chunked <= 2 * single + 8 * text.len() as u64,
                "{regex}: {chunked} and {single}"
            );
        }
    }
}

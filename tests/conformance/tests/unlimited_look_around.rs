//! Groups in look-arounds, and look-behinds without a bound, against their own meaning and against PCRE2.

use ofa::__private::Strategy;
use ofa_test_support::around::{Sample, unlimited_samples};
use ofa_test_support::generate::{NearMisses, drawn_seed};
use ofa_test_support::levels::Levels;
use ofa_test_support::load::load;
use ofa_test_support::samples::check_samples;
use ofa_test_support::work::Growth;
use ofa_test_support::{Case, Haystack, Item, Patterns, Query, Rng, Search, Spec, stack};
use rayon::prelude::*;

static CASES: &[Case] = include!(concat!(env!("OUT_DIR"), "/random_unlimited.rs"));

const LENGTHS: [usize; 10] = [0, 1, 2, 3, 4, 5, 6, 8, 12, 30];

/// The build script has drawn the same ones.
fn compiled() -> impl Iterator<Item = (Sample, &'static Case)> {
    let pairs = unlimited_samples(drawn_seed(32), CASES.len()).into_iter().zip(CASES);
    pairs.inspect(|(sample, case)| assert_eq!(sample.spec, case.spec()))
}

fn among(pattern: &str, haystack: Haystack, others: usize) -> Spec {
    let words = (0..others).map(|index| format!("word{index}of"));
    Spec::new(haystack, Patterns::Set([pattern.to_owned()].into_iter().chain(words).collect()))
}

#[test]
fn emitted_code_agrees_with_the_oracle() {
    check_samples(compiled(), &LENGTHS);
}

#[test]
fn loaded_patterns_agree_with_the_oracle() {
    let samples = unlimited_samples(34, 800);
    let cases: Vec<_> = samples.par_iter().map(|sample| load(&sample.spec)).collect();
    _ = Strategy::InnerGroups.take();
    check_samples(samples.into_iter().zip(&cases), &LENGTHS);
    assert!(Strategy::InnerGroups.take());
}

#[test]
fn a_member_of_a_set_has_the_matches_that_it_has_alone() {
    let mut rng = Rng::with_seed(5);
    for (index, sample) in unlimited_samples(35, 60).into_iter().enumerate() {
        let set = load(&among(
            &sample.spec.patterns.as_slice()[0],
            sample.spec.haystack,
            [1, 20, 1][index % 3],
        ));
        for input in LENGTHS.map(|length| sample.input(&mut rng, length)) {
            for (query, right) in sample.answers(&input) {
                let right: Vec<_> = match query {
                    Query::CapturesIter | Query::MatchStream(_) => {
                        right.into_iter().flat_map(|it| [Item::Number(0), it]).collect()
                    }
                    Query::Stream(_) => right
                        .into_iter()
                        .filter_map(|it| {
                            if let Item::Number(end) = it {
                                Some(Item::MemberEnd(end, 0))
                            } else {
                                None
                            }
                        })
                        .collect(),
                    _ => continue,
                };
                for level in Levels::all() {
                    assert_eq!(
                        set.subject.answer(&query, &input),
                        right,
                        "{} {query:?} ({level}) on \"{}\"",
                        sample.spec,
                        input.escape_ascii()
                    );
                }
            }
        }
    }
}

#[test]
fn the_oracle_agrees_with_pcre2() {
    let (mut rng, mut compared) = (Rng::with_seed(2), 0);
    for sample in
        unlimited_samples(36, 2000).into_iter().filter(|it| it.spec.haystack == Haystack::Text)
    {
        // Its `$` also holds before a last line end, and its `^` not after one.
        let pattern = sample.spec.patterns.as_slice()[0].replace("{,2}", "{0,2}");
        if pattern.contains('$') || pattern.contains("m:^") {
            continue;
        }
        // It refuses look-behinds of varying length.
        let Ok(peer) = pcre2::bytes::RegexBuilder::new()
            .ucp(true)
            .build(&format!("(*NO_AUTO_POSSESS)(*NO_START_OPT){pattern}"))
        else {
            continue;
        };
        compared += 1;
        for input in LENGTHS.map(|length| sample.input(&mut rng, length)) {
            let groups = |found: pcre2::bytes::Captures<'_>| {
                Item::Groups(
                    (0..found.len())
                        .map(|group| found.get(group).map(|it| it.start()..it.end()))
                        .collect(),
                )
            };
            // It gives up on a few.
            let Ok(found) = peer.captures(&input) else { continue };
            let answer = (Query::CapturesAt(0), Vec::from_iter(found.map(groups)));
            assert!(
                sample.answers(&input).contains(&answer),
                "{} on \"{}\": {answer:?}",
                sample.spec,
                input.escape_ascii()
            );
        }
    }
    assert!(compared > 300, "{compared}");
}

#[test]
fn ten_times_the_input_costs_about_ten_times_the_work() {
    let (mut rng, mut growth) = (Rng::with_seed(3), Growth::default());
    for (sample, case) in compiled().step_by(2) {
        growth.check_at_best_level(case, &sample.near_misses(&mut rng));
    }
    growth.finish();
}

/// Each with a unit of input and an ending, on which all the bodies reach the same end of the input.
const FAR_BODIES: [[&str; 3]; 6] = [
    ["(?=(.*))a", "a", ""],
    [r"(?=(\w+)(!)?)", "é", "!"],
    ["(?:(?=(b)|(a*)c)a)+?", "a", "c"],
    ["(?=a(?=(a*)(b|c)))a", "a", "b"],
    ["(?<=^a.*)(b)", "ab", ""],
    [r"(?<!!\w*)(?=(\w+))a", "a", ""],
];

#[test]
fn bodies_that_overlap_are_not_read_again_and_again() {
    let mut growth = Growth::default();
    for (index, [pattern, unit, ending]) in FAR_BODIES.into_iter().enumerate() {
        let text = NearMisses { unit: unit.into(), ending: ending.into() };
        let alone = Spec::new(Haystack::Bytes, Patterns::One(pattern.into()));
        let in_a_set = [Some(1), None, None, Some(20), Some(1), None][index]
            .map(|others| among(pattern, Haystack::Bytes, others));
        for spec in [alone].into_iter().chain(in_a_set) {
            growth.check_iterators(&load(&spec), &text);
        }
    }
    growth.finish();
}

#[test]
fn a_sweep_of_the_whole_input_finds_the_groups_that_pcre2_does() {
    for [pattern, unit, ending] in &FAR_BODIES[..4] {
        let text = [700, 3, 450].map(|times| unit.repeat(times) + ending).join("\n");
        let peer = pcre2::bytes::RegexBuilder::new().ucp(true).build(pattern).unwrap();
        let case = load(
            &Spec::new(Haystack::Text, Patterns::One((*pattern).into())).with_options("budget = 1"),
        );
        _ = Strategy::SweptAll.take();
        let found = case.subject.answer(&Query::CapturesIter, text.as_bytes());
        assert!(Strategy::SweptAll.take() && found.len() > 1000, "{pattern}");
        for item in found {
            let Item::Groups(groups) = item else { panic!("{item:?}") };
            let mut locations = peer.capture_locations();
            peer.captures_read_at(
                &mut locations,
                text.as_bytes(),
                groups[0].as_ref().unwrap().start,
            )
            .unwrap();
            let right: Vec<_> = (0..locations.len())
                .map(|group| locations.get(group).map(|it| it.0..it.1))
                .collect();
            assert_eq!(groups, right, "{pattern}");
        }
    }
}

#[test]
fn every_search_fits_a_small_stack() {
    let mut rng = Rng::with_seed(4);
    let nested = load(
        &Spec::new(
            Haystack::Text,
            Patterns::One(format!("{}(.*){}", "(?=(.)".repeat(8), ")".repeat(8))),
        )
        .with_options("budget = 1"),
    );
    stack::on_small_stack("nested groups", || Search::Captures.run(nested.subject, b"abcdefghijk"));
    for (sample, case) in compiled() {
        let input = sample.input(&mut rng, 300);
        for search in Search::of(case.subject) {
            stack::on_small_stack(&sample.spec.to_string(), || search.run(case.subject, &input));
        }
    }
}

//! Generated patterns with the syntax that is taken from PCRE2, against their own meaning.

use ofa_test_support::around::{
    NAMES, Sample, pcre2_samples, possessive_samples, shared_name_samples,
};
use ofa_test_support::generate::drawn_seed;
use ofa_test_support::load::{load, try_load};
use ofa_test_support::samples::check_samples;
use ofa_test_support::work::Growth;
use ofa_test_support::{
    Case, Haystack, Item, Oracle, Patterns, Query, Report, Rng, Search, Spec, Subject, stack,
};
use rayon::prelude::*;

static CASES: &[Case] = include!(concat!(env!("OUT_DIR"), "/random_atomics.rs"));

const LENGTHS: [usize; 12] = [0, 1, 2, 3, 3, 4, 4, 5, 6, 8, 12, 40];

/// The build script has drawn the same ones.
fn compiled() -> impl Iterator<Item = (Sample, &'static Case)> {
    let pairs = pcre2_samples(drawn_seed(20), CASES.len()).into_iter().zip(CASES);
    pairs.inspect(|(sample, case)| assert_eq!(sample.spec, case.spec()))
}

#[test]
fn emitted_code_agrees_with_the_oracle() {
    check_samples(compiled(), &LENGTHS);
}

#[test]
fn loaded_patterns_agree_with_the_oracle() {
    let samples = pcre2_samples(21, 1500);
    let cases: Vec<_> = samples.par_iter().map(|sample| load(&sample.spec)).collect();
    check_samples(samples.into_iter().zip(&cases), &LENGTHS);
}

#[test]
fn groups_may_share_a_name_only_if_they_exclude_one_another() {
    let (mut rng, mut later) = (Rng::with_seed(2), 0);
    for sample in shared_name_samples(22, 400) {
        if sample.has_clash() {
            let error = try_load(&sample.spec).err().map(|error| error.to_string());
            assert!(
                error.is_some_and(|it| it.contains("two groups that are named")),
                "{}",
                sample.spec
            );
            continue;
        }
        let Subject::Text(regex) = load(&sample.spec).subject else { continue };
        assert!(regex.capture_names().eq(sample.names.iter().copied()), "{regex}");
        for input in LENGTHS.map(|length| sample.input(&mut rng, length)) {
            let (_, right) =
                sample.answers(&input).into_iter().find(|it| it.0 == Query::CapturesAt(0)).unwrap();
            let [Item::Groups(groups)] = &right[..] else { continue };
            let found = regex.captures(str::from_utf8(&input).unwrap()).unwrap();
            for name in NAMES {
                let named = || {
                    groups
                        .iter()
                        .zip(&sample.names)
                        .filter(|it| *it.1 == Some(name))
                        .map(|it| it.0.clone())
                };
                assert_eq!(
                    found.name(name).map(|it| it.range()),
                    named().flatten().next(),
                    "{regex} on {input:?}"
                );
                later += usize::from(named().next().flatten() != named().flatten().next());
            }
        }
    }
    assert!(later > 20, "{later}");
}

/// The sample's own meaning is the possessive one, and the oracle's is that of `regex`.
#[test]
fn a_pattern_that_regex_takes_compiles_only_if_its_plus_signs_make_no_difference() {
    #[derive(Debug, PartialEq)]
    enum Verdict {
        Same,
        ShownToDiffer,
        Refused,
    }
    let judge = |(seed, sample): (usize, &Sample)| {
        let pattern = sample.spec.patterns.as_slice()[0].strip_suffix("(?#)").unwrap();
        let spec = Spec::new(sample.spec.haystack, Patterns::One(pattern.to_owned()));
        let to_the_end = Spec::new(spec.haystack, Patterns::One(format!("^(?:{pattern})$")));
        let oracle = Oracle::new(&spec);
        let is_plain = |query: &Query| matches!(query, Query::CapturesAt(_) | Query::IsFullMatch);
        let answers = |input: &[u8]| sample.answers(input).into_iter().filter(|it| is_plain(&it.0));
        let message = match try_load(&spec) {
            Ok(case) => {
                let rng = &mut Rng::with_seed(seed as u64);
                for input in LENGTHS.map(|length| sample.input(rng, length)) {
                    for (query, possessive) in answers(&input) {
                        let found = case.subject.answer(&query, &input);
                        assert_eq!(found, possessive, "{spec}: {query:?} on {input:?}");
                        assert_eq!(
                            found,
                            oracle.answer(&query, &input),
                            "{spec}: {query:?} on {input:?}"
                        );
                    }
                }
                return Verdict::Same;
            }
            Err(error) => error.to_string(),
        };
        assert!(message.contains("`(?>") && message.contains("`(?:"), "{message}");
        // An example is for the first `+` that matters, so it only speaks of a pattern that has one.
        let has_one =
            ["++", "*+", "?+", "}+"].map(|it| pattern.matches(it).count()).iter().sum::<usize>()
                == 1;
        let example =
            message.lines().next().and_then(|it| it.split_once("differ on `")?.1.strip_suffix('`'));
        let Some(input) = example.filter(|it| has_one && !it.contains('\\')).map(str::as_bytes)
        else {
            return Verdict::Refused;
        };
        let possessive = Spec::new(spec.haystack, Patterns::One(format!("^(?:{pattern})$(?#)")));
        let whole = |answer: &dyn Fn(&Query, &[u8]) -> Vec<Item>| answer(&Query::Captures, input);
        let differs = answers(input).any(|(query, right)| oracle.answer(&query, input) != right)
            || whole(&|query, input| Oracle::new(&to_the_end).answer(query, input))
                != whole(&|query, input| load(&possessive).subject.answer(query, input));
        assert!(differs, "{message}");
        Verdict::ShownToDiffer
    };
    let verdicts: Vec<_> = possessive_samples(24, 2000).par_iter().enumerate().map(judge).collect();
    let counts = [Verdict::Same, Verdict::ShownToDiffer, Verdict::Refused]
        .map(|wanted| verdicts.iter().filter(|it| **it == wanted).count());
    assert!(counts[0] > 300 && counts[1] > 300, "{counts:?}");
}

#[test]
fn ten_times_the_input_costs_about_ten_times_the_work() {
    let (mut rng, mut growth) = (Rng::with_seed(3), Growth::default());
    for (sample, case) in compiled() {
        growth.check_at_best_level(case, &sample.near_misses(&mut rng));
    }
    growth.finish();
}

#[test]
fn every_search_fits_a_small_stack() {
    let mut rng = Rng::with_seed(4);
    for (sample, case) in compiled() {
        let input = sample.input(&mut rng, 300);
        for search in Search::of(case.subject) {
            stack::on_small_stack(&sample.spec.to_string(), || search.run(case.subject, &input));
        }
    }
}

#[test]
fn the_members_of_a_set_mean_what_they_do_alone() {
    let (mut rng, mut report) = (Rng::with_seed(5), Report::default());
    let samples: Vec<_> = pcre2_samples(23, 240)
        .into_iter()
        .filter(|it| it.spec.haystack == Haystack::Text)
        .collect();
    for members in samples.chunks(4) {
        let patterns = members.iter().map(|it| it.spec.patterns.as_slice()[0].clone()).collect();
        let Subject::TextSet(set) =
            load(&Spec::new(Haystack::Text, Patterns::Set(patterns))).subject
        else {
            panic!("it is a set")
        };
        for input in LENGTHS.map(|length| members[0].input(&mut rng, length)) {
            let own = |member: &Sample| {
                member.answers(&input).into_iter().find(|it| it.0 == Query::CapturesAt(0))?.1.pop()
            };
            let right =
                members.iter().enumerate().find_map(|(index, member)| Some((index, own(member)?)));
            let found = set.first(str::from_utf8(&input).unwrap());
            let found = found.map(|(index, groups)| {
                (index, Item::Groups(groups.iter().map(|it| Some(it?.range())).collect()))
            });
            report.require(found == right, || {
                format!("{:?} on {input:?}: {found:?}, not {right:?}", set.patterns())
            });
        }
    }
    report.finish();
}

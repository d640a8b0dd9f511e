//! Generated patterns with look-around, against their own meaning and against `fancy-regex`.

use ofa_test_support::around::{Sample, samples};
use ofa_test_support::generate::drawn_seed;
use ofa_test_support::samples::check_samples;
use ofa_test_support::work::{Growth, count_of};
use ofa_test_support::{Case, Checker, Haystack, Item, Oracle, Query, Rng, Search, case, stack};

static CASES: &[Case] = include!(concat!(env!("OUT_DIR"), "/random_arounds.rs"));

const LENGTHS: [usize; 12] = [0, 1, 2, 3, 4, 5, 6, 8, 10, 14, 24, 90];

/// The build script has drawn the same ones.
fn cases() -> impl Iterator<Item = (Sample, &'static Case)> {
    let pairs = samples(drawn_seed(13), CASES.len()).into_iter().zip(CASES);
    pairs.inspect(|(sample, case)| assert_eq!(sample.spec, case.spec()))
}

#[test]
fn emitted_code_agrees_with_the_oracle() {
    check_samples(cases(), &LENGTHS);
}

/// The oracle of the loaded patterns reads them with regex-syntax, and this one does not.
#[test]
fn the_two_oracles_agree() {
    let mut rng = Rng::with_seed(6);
    for sample in samples(15, 300) {
        let oracle = Oracle::new(&sample.spec);
        for input in LENGTHS[..10].iter().map(|&length| sample.input(&mut rng, length)) {
            let (queries, right): (Vec<_>, Vec<_>) = sample.answers(&input).into_iter().unzip();
            assert_eq!(oracle.answers(&queries, &input), right, "{} on {input:?}", sample.spec);
        }
    }
}

#[test]
fn the_oracle_agrees_with_fancy_regex() {
    let (mut rng, mut compared) = (Rng::with_seed(2), 0);
    for sample in
        samples(14, 600).into_iter().filter(|sample| sample.spec.haystack == Haystack::Text)
    {
        // It refuses a repeated assertion, and some look-behinds of varying length.
        let Ok(peer) = fancy_regex::Regex::new(&sample.spec.patterns.as_slice()[0]) else {
            continue;
        };
        compared += 1;
        for input in LENGTHS[..10].iter().map(|&length| sample.input(&mut rng, length)) {
            let text = str::from_utf8(&input).unwrap();
            let groups = |found: fancy_regex::Result<fancy_regex::Captures<'_, str>>| {
                Item::Groups(found.unwrap().iter().map(|group| Some(group?.range())).collect())
            };
            let answer = (Query::CapturesIter, peer.captures_iter(text).map(groups).collect());
            assert!(
                sample.answers(&input).contains(&answer),
                "{} on {text:?}: {answer:?}",
                sample.spec
            );
        }
    }
    assert!(compared > 150, "{compared}");
}

#[test]
fn ten_times_the_input_costs_about_ten_times_the_work() {
    let (mut rng, mut growth) = (Rng::with_seed(3), Growth::default());
    for (sample, case) in cases().step_by(5) {
        growth.check_at_best_level(case, &sample.near_misses(&mut rng));
    }
    growth.finish();
}

#[test]
fn iterating_is_linear_with_a_look_ahead_that_follows_the_match() {
    let cases = [
        case!(Text "a(?=.*!)"),
        case!(Text r"(\w)(?![^!]*\?)"),
        case!(Bytes "(a) (?=(?:a )*!)", simd = false),
    ];
    for (case, query) in
        cases.iter().flat_map(|case| [(case, Query::FindIter), (case, Query::CapturesIter)])
    {
        let [less, more] = [2000, 20_000].map(|times| {
            count_of(|| {
                assert_eq!(
                    case.subject.answer(&query, ("a ".repeat(times) + "!").as_bytes()).len(),
                    times
                );
            })
        });
        assert!(more <= 12 * less + 8000, "{query:?} of {}: {less} and {more}", case.spec());
    }
}

#[test]
fn every_search_fits_a_small_stack() {
    let mut rng = Rng::with_seed(4);
    for (sample, case) in cases() {
        let input = sample.input(&mut rng, 300);
        for search in Search::of(case.subject) {
            stack::on_small_stack(&sample.spec.to_string(), || search.run(case.subject, &input));
        }
    }
}

/// `regex` has no look-around, but the same test can be written as an assertion that it has.
#[test]
fn a_set_takes_look_arounds_of_one_character() {
    let inputs = ["", "ab", "xab\n", "ab é", "éab\nab\n", "b\nb"];
    let twin = case!(BytesSet [r"\b{start-half}ab", "b(?m:$)"]);
    let mut checker = Checker::default();
    checker.check(&twin, inputs);
    checker.finish();
    for case in [
        case!(BytesSet [r"(?<!\w)ab", r"b(?![^\n])"]),
        case!(BytesSet [r"(?<!\w)ab", r"b(?![^\n])"], budget = 1),
    ] {
        for query in [Query::Matches, Query::EndsByNext, Query::Stream(vec![1])] {
            for input in inputs.map(str::as_bytes) {
                assert_eq!(
                    case.subject.answer(&query, input),
                    twin.subject.answer(&query, input),
                    "{query:?} on {input:?}"
                );
            }
        }
    }
}

#[test]
fn a_stream_waits_only_as_long_as_a_look_ahead_could_read() {
    let reported_before_the_end = |regex: &ofa::bytes::Regex| {
        let mut stream = regex.stream();
        let mut ends = Vec::new();
        for chunk in b"xxabc".repeat(100).chunks(7) {
            stream.feed(chunk, |end| ends.push(end));
        }
        let early = ends.len();
        stream.finish(|end| ends.push(end));
        assert!(ends.into_iter().eq((0..100).map(|unit| 5 * unit + 3)));
        early
    };
    assert_eq!(reported_before_the_end(ofa::bytes::regex!("(?<=xx)a(?=bc)")), 99);
    assert_eq!(reported_before_the_end(ofa::bytes::regex!("a(?=b+c)")), 99);
    assert_eq!(reported_before_the_end(ofa::bytes::regex!(r"(?<=x\w*)a(?=b)")), 100);
}

/// Their look-aheads reach past the end of the match, or are decided on the way.
#[test]
fn look_aheads_beside_groups_agree_with_fancy_regex() {
    let regexes = [
        ofa::regex!(r"(a+)(?!\s*b|c$)"),
        ofa::regex!(r"(?=[^ ]*c)(?!.*bb)(\w{2,4}?)(?=a(?!bc)|$)"),
        ofa::regex!(r"\b(?:(?!ab\b|c )\w+ )*ab\b"),
        ofa::regex!(r"(?s)a((?:(?!bc).)*)bc|(?=é(?=.a))"),
    ];
    let mut rng = Rng::with_seed(5);
    for regex in regexes {
        let peer = fancy_regex::Regex::new(regex.as_str()).unwrap();
        for length in (0..1500).map(|round| round % 30) {
            let text: String =
                (0..length).map(|_| ['a', 'a', 'b', 'c', ' ', 'é'][rng.usize(..6)]).collect();
            let ours = regex
                .captures_iter(&text)
                .map(|it| it.iter().map(|it| Some(it?.range())).collect::<Vec<_>>());
            let theirs = peer
                .captures_iter(&text)
                .map(|it| it.unwrap().iter().map(|it| Some(it?.range())).collect::<Vec<_>>());
            assert!(ours.eq(theirs), "{regex} on {text:?}");
            assert_eq!(regex.is_match(&text), peer.is_match(&text).unwrap(), "{regex} on {text:?}");
        }
    }
}

#[test]
fn a_plus_after_a_plus_is_possessive_beside_a_look_around() {
    assert_eq!(ofa::ofa!("a++(?=ab)").find("aaab"), None);
    assert_eq!(ofa::ofa!(r"\d++(?!%)").find("15%"), None);
}

#[test]
fn flags_reach_into_a_look_around_and_end_with_it() {
    assert!(ofa::ofa!("(?i)a(?=bc)").is_match("aBC"));
    assert!(!ofa::ofa!("a(?=(?i)bc)bc").is_match("aBC"));
    assert!(ofa::bytes::ofa!(r"(?-u)(?<=\xFF.)a").is_match(b"\xFF\xFEa"));
}

#[test]
fn the_derive_takes_look_around() {
    use ofa::Parse;

    #[derive(Debug, PartialEq, Parse)]
    #[ofa(r"(?<![\d.])(?!0\d)(?<value>\d+)(?=px|$)")]
    struct Pixels {
        value: u32,
    }
    let found: Vec<_> = Pixels::find_iter("1.5px 07px 12em 30px").collect();
    assert_eq!(found, [Ok(Pixels { value: 30 })]);
    assert_eq!(Pixels::parse("30"), Ok(Pixels { value: 30 }));
    assert!(Pixels::parse("030").is_err());
}

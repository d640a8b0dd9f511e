//! Each strategy, on patterns whose plans choose it and inputs on which it runs, against the oracle.

use ofa::__private::Strategy;
use ofa_core::inspect::{Engine, explain};
use ofa_test_support::generate::Inputs;
use ofa_test_support::load::{core_haystack, options};
use ofa_test_support::work::count_of;
use ofa_test_support::{Case, Checker, Search, case};

/// Checks each case on generated inputs and on `more`. The plan of `method` must have the engine.
#[track_caller]
fn check(strategy: Strategy, (method, engine): (&str, Engine), cases: &[Case], more: &[String]) {
    for case in cases {
        let spec = case.spec();
        let (pattern, haystack) = (&spec.patterns.as_slice()[0], core_haystack(spec.haystack));
        let searches = explain(pattern, haystack, &options(case.options)).unwrap().searches;
        let steps = &searches.iter().find(|search| search.method == method).unwrap().steps;
        assert!(steps.iter().any(|step| step.engine == engine), "{method} of {spec}: {steps:?}");

        assert!(runs(strategy, case, more), "{strategy:?} never ran for {spec}");
    }
}

/// Checks a case, and says whether the strategy ran.
#[track_caller]
fn runs(strategy: Strategy, case: &Case, more: &[String]) -> bool {
    let mut inputs = Inputs::new(&case.spec());
    let mut all = inputs.short(25);
    all.extend([inputs.dense(300), inputs.dense(9000)]);
    all.extend((0..20).map(|_| inputs.pieces(384)));
    all.extend(more.iter().map(|input| input.clone().into_bytes()));
    let mut checker = Checker::default();
    _ = strategy.take();
    checker.check(case, all);
    checker.finish();
    strategy.take()
}

#[test]
fn direct_code_runs_at_a_candidate() {
    let cases = [
        case!(Text r"(\w+)@(\w+)\.org"),
        case!(Bytes "id=([0-9]+)(?=px)"),
        case!(Text "id=(.{0,200})px"),
        case!(Text r"(?<=\b[a-z]{1,3}|é) (?:(a)|(b+?)|ab)+c*\d"),
    ];
    check(Strategy::Direct, ("captures", Engine::Direct), &cases, &near_misses(&cases));
}

#[test]
fn direct_code_passes_characters_outside_ascii() {
    let cases = [
        case!(Text r"(\w+)\s+(\d{2})"),
        case!(Text r"(\p{L}{2,5})\b(.{3})"),
        case!(Bytes r"([а-я]+?)(.*)я"),
    ];
    check(Strategy::WideRun, ("captures", Engine::Direct), &cases, &near_misses(&cases));
}

#[test]
fn direct_code_passes_characters_that_begin_no_match() {
    let cases = [
        case!(Text r"(\p{Lu})\p{Ll}"),
        case!(Bytes r"(\p{Lu}\pL?)+"),
        case!(Text r"\B([\p{Lu}b]{1,3})"),
    ];
    let lines = ["век живи, а Учись", "век A→b →●Жa", "→●7→ Ab", "век"].map(String::from);
    check(Strategy::WideStart, ("captures", Engine::Direct), &cases, &lines);
}

/// A gap gives back, and a search looks back, a cache line at a time. What ends that may lie anywhere in one.
#[test]
fn a_long_way_back_ends_at_the_right_byte() {
    let cases = [case!(Bytes "^(.*)=(x)"), case!(Text "a(.*)=x(.*)!"), case!(Text "(x+)=!")];
    let line = |len| format!("{}a=x={}=!", "-".repeat(len % 67), "x".repeat(len));
    let lines: Vec<_> = (120..460).map(line).collect();
    for case in &cases {
        assert!(runs(Strategy::BlocksBack, case, &lines), "{}", case.spec());
    }
}

/// Each takes a backtracker exponential or quadratic time, or a frame for each pass.
#[test]
fn a_linear_engine_takes_over_where_direct_code_runs_out() {
    let cases = [
        case!(Text "^(a|aa)+b"),
        case!(Text "(?:(a)|a)+b"),
        case!(Bytes "^(a{1,40})(a{1,40})(a{1,40})a[bc]?!"),
        case!(Text "(?<=a{1,90}!|b)(a)"),
        case!(Text "(a)(?!a*!)"),
    ];
    let inputs = [90, 350, 2000].map(|len| "a".repeat(len) + "!-b aab");
    for case in &cases {
        _ = Strategy::OutOfFuel.take();
        for input in &inputs {
            Search::Captures.run(case.subject, input.as_bytes());
        }
        assert!(Strategy::OutOfFuel.take(), "{}", case.spec());
    }
    check(Strategy::OutOfFuel, ("captures", Engine::Direct), &cases, &inputs);
}

#[test]
fn a_failed_try_rules_out_the_rest_of_its_leading_run() {
    let cases = [
        case!(Text r"(\w+)@\w+\.org"),
        case!(Text r"\b[a-z-]*?:\d!"),
        case!(Text r"\B([^,]){2,}id=\d"),
        case!(Bytes r"(?m)^[^,]+id=\d"),
        case!(Bytes r"[a-z]+(?<!b)=\d;"),
    ];
    check(Strategy::Direct, ("find", Engine::Direct), &cases, &near_misses(&cases));
    let cases = [case!(Text r"([a-zé ]+)=(.{0,9})px")];
    check(Strategy::Direct, ("captures", Engine::Direct), &cases, &near_misses(&cases));
}

/// Short lines in which a match follows one that is damaged, and may share a run with it.
fn near_misses(cases: &[Case]) -> Vec<String> {
    let lines = |case: &Case| {
        let mut inputs = Inputs::new(&case.spec());
        let lines = (0..300).map(|index| inputs.pieces(8 + index % 50)).collect::<Vec<_>>();
        lines.into_iter().filter_map(|line| String::from_utf8(line).ok())
    };
    cases.iter().flat_map(lines).collect()
}

#[test]
fn a_search_for_ends_does_not_look_back_over_a_leading_repeat() {
    let text = "é".repeat(50_000) + "quiz!";
    for regex in [ofa::regex!(r"\w+quiz!"), ofa::regex!(r"(\s*)(?:é|x)*.{2,}quiz!", budget = 1)] {
        let first = count_of(|| assert_eq!(regex.shortest_match(&text), Some(text.len())));
        let any = count_of(|| assert!(regex.is_match(&text)));
        // The filter passes the text once.
        assert!(first.max(any) < 110_000, "{regex}: {first} and {any}");
    }
}

#[test]
fn near_misses_after_many_matches_are_turned_away() {
    let words = [("quartz", "quarts"), ("jackdaw", "jackdew"), ("жёлудь", "жёлуди"), ("é9", "ê9")];
    let inputs = words.map(|(word, miss)| {
        let filler = "-é".repeat(30);
        (format!("{word} {filler}").repeat(40) + &format!("{miss}{filler}").repeat(9)).repeat(4)
    });
    let cases = [
        case!(Text "quartz"),
        case!(Bytes r"\b(?:quartz|jackdaw)"),
        case!(Text r"\S{0,3}жёлудь"),
        case!(Text r"é\d "),
    ];
    check(Strategy::Candidate, ("find", Engine::Prefilter), &cases, &inputs);
}

#[test]
fn one_length_gives_the_start() {
    let cases = [
        case!(Text "([a-c])[0-9]{3}x", simd = false),
        case!(Bytes "[a-z]{2}[a-z0-9]", simd = false),
        case!(Bytes "[a-z]{12}"),
    ];
    check(Strategy::FixedLength, ("find", Engine::Ends), &cases, &["-".repeat(40) + "aa1"]);
}

#[test]
fn the_first_end_leads_to_the_leftmost_match() {
    let cases = [case!(Text "(a)(.*)b", simd = false), case!(Bytes "[a-z]+[0-9]+", simd = false)];
    check(Strategy::FirstEnd, ("find", Engine::Ends), &cases, &[]);
}

#[test]
fn an_ofa_that_has_forgotten_a_prefix_gives_no_start() {
    let cases = [
        case!(Text r"(?:https?://)?www\.", simd = false),
        case!(Text "(?:abc)*x", simd = false),
        case!(Text "task|ask"),
        case!(Bytes "abc|(b)", simd = false),
    ];
    check(Strategy::LastEnd, ("find", Engine::Leftmost), &cases, &[]);
}

#[test]
fn a_match_at_the_end_is_read_backwards() {
    check(Strategy::FromEnd, ("find", Engine::Reverse), &[case!(Text r"(\w+)\.rs$")], &[]);
    let cases =
        [case!(Bytes "[ab]{20}a[ab]{0,30}$"), case!(Text "(a|bc)(.*?)(?:ab|ca)$", budget = 1)];
    check(Strategy::FromEnd, ("find", Engine::Lazy), &cases, &[]);
}

#[test]
fn a_second_filter_rules_out_candidates_of_the_first() {
    let inputs = ["quiz jazz ", "fjord vex "].map(|word| word.repeat(200) + "quiz jazz fjord vex");
    check(
        Strategy::SecondFilter,
        ("find", Engine::Prefilter),
        &[case!(Text "quiz jazz.{0,4}fjord vex")],
        &inputs,
    );
}

#[test]
fn a_prefilter_that_does_not_pay_is_suspended() {
    check(
        Strategy::Suspended,
        ("find", Engine::Prefilter),
        &[case!(Text "q[a-z]*!")],
        &["q q".repeat(900) + "-!"],
    );
}

#[test]
fn a_prefilter_comes_back_after_a_burst_of_matches() {
    let text = "QZXJK\n".repeat(200) + &("the quick\n".repeat(2000) + "QZXJK\n").repeat(60);
    for regex in [ofa::regex!("QZX.{0,200}JK"), ofa::regex!("QZX.*?JK", budget = 1)] {
        let mut late = regex.find_iter(&text).skip(240);
        late.next();
        _ = Strategy::Candidate.take();
        assert_eq!((late.count(), Strategy::Candidate.take()), (19, true), "{regex}");
    }
}

#[test]
fn bit_streams_find_dense_ends() {
    check(Strategy::Bits, ("end_positions", Engine::Bits), &[case!(Bytes "[a-m][a-z]*[n-z]")], &[]);
}

#[test]
fn the_lazy_dfa_finds_starts_and_groups() {
    let cases =
        [case!(Text r"(\w+)=(\w*);", budget = 1), case!(Bytes "(?:(a)|(b))+(c)", budget = 1)];
    let long = ["ab".repeat(700) + "c", "é".repeat(700) + "=;"];
    for strategy in [Strategy::KnownStart, Strategy::Traceback] {
        check(strategy, ("captures", Engine::Lazy), &cases, &long);
    }
    check(Strategy::Checkpoints, ("captures", Engine::Lazy), &cases[1..], &long);
}

#[test]
fn the_lazy_dfa_looks_for_a_start_only_as_far_back_as_a_match_can_reach() {
    let regex = ofa::regex!(r"\pL{2}!", budget = 1, simd = false);
    let text = "é".repeat(20_000) + "!";
    let work = count_of(|| assert_eq!(regex.find(&text).unwrap().as_str(), "éé!"));
    assert!(work < 3 * text.len() as u64 / 2, "{work}");
}

#[test]
fn the_lazy_dfa_passes_a_long_run_with_vectors() {
    let cases = [
        case!(Text r#"k="([^"]*)"(.*)"#, budget = 1),
        case!(Bytes r#"(?-u)k="([^"]*)"\B"#, budget = 1),
    ];
    // Each byte that may end the run, or that it has not met yet, at each place in a vector.
    let inputs = (10..50).flat_map(|len| {
        let run = "ab".repeat(len)[..len].to_owned();
        ["\"", "\n", "é", "\u{7F}", "k"].map(|other| format!("k=\"{run}{other}{run}\"{run}{other}"))
    });
    check(Strategy::VectorRun, ("captures", Engine::Lazy), &cases, &inputs.collect::<Vec<_>>());
}

#[test]
fn a_pattern_with_no_alphabet_caches_each_letter() {
    let cases = [
        case!(Bytes r"(\w+)\b(?-u:\xFF|\xC3)?(.)"),
        case!(Bytes r"(\s*)(?!\S)"),
        case!(Bytes r"\B([яé]|(?-u:\xA9))+\b{end}(?m:$)"),
        case!(Bytes r"(?<=\bя.)((?-u:.)\w)\b$"),
    ];
    // Letters that share a first byte, a last byte or a side, in each order.
    let pieces = ["я", "Ѓ", "é", "×", "©", "中", "丮", "、", " ", "a", "\n"];
    let pairs = pieces.iter().flat_map(|first| pieces.map(|second| format!("{first}{second}")));
    let inputs = pairs.flat_map(|pair| pieces.map(|last| format!("я{pair}{last}")));
    check(Strategy::WideSymbols, ("captures", Engine::Lazy), &cases, &inputs.collect::<Vec<_>>());
}

#[test]
fn an_nfa_takes_over_where_the_cache_does_not_serve() {
    let plain = [
        case!(Text "a(.{9})b", budget = 1, cache = 0),
        case!(Bytes "a(.{9})b", budget = 1, cache = 900),
    ];
    check(Strategy::BitParallelNfa, ("captures", Engine::Lazy), &plain, &[]);
    let peeking =
        [case!(Text "(?<=xy)(.{9})b", cache = 0), case!(Bytes "(?<!xy)a(.{9})b", cache = 900)];
    check(Strategy::PikeVm, ("captures", Engine::Lazy), &peeking, &[]);
    check(Strategy::Uncached, ("find", Engine::Lazy), &peeking[1..], &[]);
    check(Strategy::Emptied, ("find", Engine::Lazy), &[plain[1], peeking[1]], &[]);
}

#[test]
fn a_look_around_is_asked_until_marking_it_costs_less() {
    let bounded =
        [case!(Text "(?<=b[ac]{0,40})a"), case!(Bytes "(?<=(?<!c)b.{0,40})a(?!.{0,30}c)")];
    let unbounded = [case!(Text "(?<!bb)a(?=.*!)"), case!(Bytes "a(?!.*(?<=cc)!)")];
    let inputs = ["a".repeat(900) + "cc!", ("b".to_owned() + &"a".repeat(70)).repeat(14)];
    check(Strategy::Asked, ("find", Engine::Lazy), &bounded, &[]);
    check(Strategy::Window, ("find", Engine::Lazy), &bounded, &inputs);
    check(Strategy::Marked, ("find", Engine::Lazy), &unbounded, &inputs);
}

#[test]
fn a_short_branch_is_found_at_the_very_end() {
    let cases = [case!(Text r"\b(?:e|tall|stone|north)"), case!(Bytes "at|the(?:re|n)|o[nr]ly")];
    let lengths = (0..20).chain([63, 64, 65, 383, 384, 385, 386, 387, 388, 9000]);
    let inputs =
        lengths.flat_map(|len| ["e", "e.", "at", "at.", "th"].map(|end| "-".repeat(len) + end));
    check(Strategy::ShortBranch, ("find", Engine::Prefilter), &cases, &inputs.collect::<Vec<_>>());
}

#[test]
fn a_filter_passes_every_letter_of_a_case() {
    let letters: String =
        ('\u{A0}'..'\u{600}').chain("ẞⰀꙀＡ𐐀𐐨".chars()).flat_map(|it| [it, 'я', ' ']).collect();
    let cases = [case!(Text r"\p{Lu}\p{Ll}+"), case!(Bytes r"\p{Ll}\p{Ll} ")];
    check(Strategy::Candidate, ("find", Engine::Prefilter), &cases, &[letters]);
}

#[test]
fn a_gap_stops_before_a_run_that_follows_an_empty_pass() {
    let cases = [
        case!(Text r".*(?:x*(?:\b|y)){2}z"),
        case!(Text r"(?:x*(?:\b|y)| .*){3}z"),
        case!(Text r"(?:x*(?:\b|y)| .*){12}z"),
    ];
    check(Strategy::Direct, ("find", Engine::Direct), &cases, &[" xxyz".to_owned()]);
}

#[test]
fn a_try_inside_a_character_leaves_no_trace() {
    let cases = [
        case!(Bytes r"^(?-u:.)?\w*x"),
        case!(Bytes r"(?-u:.)?\w*x"),
        case!(Text "(?<=(?!a).{2})x"),
        case!(Text "(?<=(?!a).{1,3})x"),
    ];
    let inputs = ["éx", "éabx", "中aaax", "bbx"].map(str::to_owned);
    check(Strategy::Direct, ("find", Engine::Direct), &cases, &inputs);
}

#[test]
fn a_gap_gives_up_only_if_the_whole_pattern_lacks_its_text() {
    let cases = [
        case!(Text "^(.*) (.*) took"),
        case!(Text "^(.{0,90}?)[a-z]{0,50}took"),
        case!(Text "(?=.* .* !)took"),
    ];
    let inputs =
        ["a b took c d e f g", "a b c d e f g tool", "took a b ! c d e f g"].map(str::to_owned);
    check(Strategy::Direct, ("captures", Engine::Direct), &cases, &inputs);
    assert_eq!(ofa::regex!("(?>axy.* .* c|a)xy").find("axy b c d e f g"), None);
}

//! What the manual promises of the lazy DFA's cache.

use std::rc::Rc;

use ofa::__private::{Strategy, preempt, take_visits};
use ofa::{Regex, ofa};
use ofa_test_support::generate::{
    Arounds, Inputs, Shape, alternating_haystack, pattern_with, without_alphabet,
};
use ofa_test_support::levels::Levels;
use ofa_test_support::load::{load, load_generated};
use ofa_test_support::{
    Case, Exam, Haystack, Oracle, Patterns, Query, Report, Rng, Search, Spec, Subject,
};

/// Generated patterns that have no compiled DFA.
fn lazy_cases(count: usize, cache: &str) -> impl Iterator<Item = Case> {
    let mut rng = Rng::with_seed(17);
    (0..count).filter_map(move |index| {
        let shape = [Shape::Gaps, Shape::Fields, Shape::Nested][index % 3];
        let arounds = if index % 5 < 2 { Arounds::Long } else { Arounds::None };
        let haystack = alternating_haystack(index);
        let pattern = pattern_with(&mut rng, haystack, shape, arounds);
        let pattern =
            Patterns::One(if index % 7 == 6 { without_alphabet(&pattern) } else { pattern });
        load_generated(
            &Spec::new(haystack, pattern).with_options(&format!("budget = 1, cache = {cache}")),
        )
    })
}

/// Whether a task takes a step of any NFA.
fn steps(task: impl FnOnce()) -> bool {
    _ = (take_visits(), Strategy::BitParallelNfa.take());
    task();
    take_visits() > 0 || Strategy::BitParallelNfa.take()
}

#[test]
fn a_warm_cache_takes_no_step_of_the_nfa_and_no_cache_always_does() {
    let (mut warmed, mut uncached) = (0, 0);
    for (cached, bare) in lazy_cases(60, "4_000_000").zip(lazy_cases(60, "0")) {
        let input = Inputs::new(&cached.spec()).pieces(200);
        let all = |case: Case| {
            for search in [Search::IsMatch, Search::Find, Search::Captures] {
                search.run(case.subject, &input);
            }
        };
        _ = Strategy::Cached.take();
        all(cached);
        if Strategy::Cached.take() {
            assert!(!steps(|| all(cached)), "{}", cached.spec());
            warmed += 1;
            all(bare);
            uncached += usize::from(steps(|| all(bare)) && !Strategy::Cached.take());
        }
    }
    assert!(warmed >= 30 && uncached == warmed, "{warmed} and {uncached}");
}

#[test]
fn threads_get_right_answers_while_the_cache_is_emptied_under_them() {
    let (mut report, mut emptied) = (Report::default(), 0);
    for level in Levels::best() {
        for case in lazy_cases(20, "1500").chain(lazy_cases(20, "5000")) {
            let mut inputs = Inputs::new(&case.spec());
            let exams =
                [0; 4].map(|_| Exam::new(&case, [100, 300, 900].map(|len| inputs.pieces(len))));
            let outcomes = std::thread::scope(|scope| {
                let threads = exams
                    .each_ref()
                    .map(|exam| scope.spawn(move || (exam.sit(level), Strategy::Emptied.take())));
                threads.map(|thread| thread.join().unwrap())
            });
            emptied += usize::from(outcomes.iter().any(|outcome| outcome.1));
            report = outcomes.into_iter().fold(report, |all, outcome| all.and(outcome.0));
        }
    }
    report.finish();
    assert!(emptied >= 10, "only {emptied} caches were emptied");
}

/// Threads seldom meet at the worst moment, so this plays the other thread at each moment in turn.
#[test]
fn a_search_is_right_at_whichever_read_the_cache_is_emptied_and_refilled() {
    let (mut rng, mut retried) = (Rng::with_seed(2), 0);
    for case in lazy_cases(30, "2500, simd = false") {
        let (subject, spec) = (case.subject, case.spec());
        let (oracle, mut inputs) = (Oracle::new(&spec), Inputs::new(&spec));
        let others = Rc::new([0; 12].map(|_| inputs.dense(100)));
        // It stops soon after the cache has been emptied, which leaves a mix of new words and zeros.
        let intruder = |refill: usize| {
            let others = Rc::clone(&others);
            move || {
                let run = |input: &Vec<u8>| _ = Search::Captures.run(subject, input);
                _ = Strategy::Emptied.take();
                _ = others.iter().cycle().take(50).map(run).any(|()| Strategy::Emptied.take());
                others.iter().skip(refill).take(refill % 3).for_each(run);
            }
        };
        for query in [Query::IsMatch, Query::Find, Query::Captures, Query::EndsByNext] {
            let input = inputs.pieces(8);
            let expected = oracle.answer(&query, &input);
            for read in 1..40 {
                intruder(0)();
                subject.answer(&query, &input);
                preempt(read, intruder(rng.usize(..others.len())));
                assert_eq!(subject.answer(&query, &input), expected, "{spec}, read {read}");
                preempt(0, || {});
                retried += usize::from(Strategy::Retried.take());
            }
        }
    }
    assert!(retried > 500, "only {retried} searches had to begin again");
}

#[test]
fn a_search_gets_the_cache_back_after_input_that_thrashes_it() {
    let regexes: [&Regex; 2] = [
        ofa!("a[ab]{14}c", budget = 1, simd = false, cache = 8000),
        ofa!("(?<!cc)a[ab]{14}c", budget = 1, simd = false, cache = 8000),
    ];
    let mut rng = Rng::with_seed(1);
    let noise: String = (0..400_000).map(|_| if rng.bool() { 'a' } else { 'b' }).collect();
    let calm = "abb-ab-".repeat(1000);
    for regex in regexes {
        assert!(!regex.is_match(&noise));
        assert!(steps(|| assert!(!regex.is_match(&noise))), "{regex} does not thrash");
        assert!((0..10).any(|_| !steps(|| assert!(!regex.is_match(&calm)))), "{regex}");
    }
}

#[test]
fn an_unused_cache_takes_no_memory_and_no_bytes_of_the_binary() {
    const LARGE: &Regex = ofa!("a.{30}b", budget = 1, cache = 67_108_864);
    assert!(
        !LARGE.is_match(std::hint::black_box("a line with nothing of the sort in it, but a b"))
    );

    // The cache lies in the zeroed part of a segment, which the file does not hold.
    #[cfg(target_os = "linux")]
    {
        let file = std::fs::read(std::env::current_exe().unwrap()).unwrap();
        assert!(!file.chunks_exact(16 << 20).any(|chunk| chunk == vec![0; chunk.len()]));

        let maps = std::fs::read_to_string("/proc/self/smaps").unwrap();
        let kilobytes = |key: &'static str| {
            let values =
                maps.lines().filter_map(move |line| line.strip_prefix(key)?.strip_suffix("kB"));
            values.map(|value| value.trim().parse::<usize>().unwrap())
        };
        let mut mappings = kilobytes("Size:").zip(kilobytes("Rss:"));
        let (_, resident) = mappings.find(|&(size, _)| size >= 64 << 10).unwrap();
        assert!(resident < 8 << 10, "{resident} kB");
    }
}

/// There are more of them than caches, so most share theirs.
#[test]
fn patterns_that_share_a_cache_keep_their_states_apart() {
    let regex = |index: usize| {
        let pattern = format!("user{index} .{{0,200}}(pass)");
        ofa_loader::regex(&pattern, &ofa_core::Settings::default()).unwrap()
    };
    let regexes: Vec<_> = (0..100).map(regex).collect();
    let search_all = || {
        for (index, regex) in regexes.iter().enumerate() {
            let line = format!("user{} user{index} has a pass", index + 1);
            assert_eq!(regex.captures(&line).unwrap().get(1).unwrap().end(), line.len());
            assert_eq!(regex.shortest_match(&line), Some(line.len()));
            let other = format!("user{index} \nuser{} has a pass", index + 1);
            assert_eq!(regex.shortest_match(&other), None);
        }
    };
    search_all();
    assert!(Strategy::Cached.take() && (0..10).any(|_| !steps(search_all)));
}

#[test]
fn by_default_no_call_has_a_cache_to_itself() {
    let (settings, text) = (ofa_core::Settings::default(), ofa_core::Haystack::Text);
    let pattern = ofa_core::Program::new("user1.{0,200}pass", text, &settings).unwrap().items();
    let set = ofa_core::set_items(&[r"Edg/(\d+)", r"Chrome/(\d+)"], text, &settings).unwrap();
    for code in [pattern, set].map(|items| items.to_string()) {
        assert!(code.contains("Lease") && !code.contains("Zeroed"), "{code}");
    }
}

#[test]
fn the_members_of_a_loaded_set_share_one_cache() {
    let members = ["[ab]*a[ab]{14}c", "x.{14}z"].map(String::from).to_vec();
    let spec =
        Spec::new(Haystack::Text, Patterns::Set(members)).with_options("budget = 1, cache = 32000");
    let Subject::TextSet(set) = load(&spec).subject else { panic!("it is a set") };
    let calm = || assert_eq!(set.first("x-------------- x--------------z").unwrap().0, 1);
    assert!(steps(calm) && !steps(calm));

    let mut rng = Rng::with_seed(1);
    let noise: String = (0..400_000).map(|_| if rng.bool() { 'a' } else { 'b' }).collect();
    assert_eq!(set.first(&(noise + "abbbbbbbbbbbbbbc")).unwrap().0, 0);
    assert!(Strategy::Emptied.take());
    assert!(steps(calm), "the first member has not emptied the cache of the second");
}

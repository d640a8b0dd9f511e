//! The lazy DFA: counted and nested look-around in every search, a cold cache, and two threads.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::Result;
use ofa_bench::case::Rule;
use ofa_bench::duel::{self, Duel, Rows};
use ofa_bench::peers::backtrackers::Backtrackers;
use ofa_bench::race::{Engine, Seconds, race};
use ofa_bench::report::{Goal, Ratio, Summary, Target};
use ofa_bench::text::{self, Corpus};
use ofa_bench::{Compiled, Options, Suite, compiled, rival};

static AROUNDS: &[Compiled<&ofa::Regex>] = compiled!("counted");
/// Each pattern by default, with a cache that is too small, and with none.
static GAPS: &[Compiled<[&ofa::Regex; 3]>] = compiled!("gaps");

const ALLOWANCE: Duration = Duration::from_millis(120);
const PROSE_BYTES: usize = 20_000;
const COLD_BYTES: usize = 2000;
const THREAD_TIME: Duration = Duration::from_millis(40);

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("The lazy DFA", options);
    let prose = Corpus::English.load(PROSE_BYTES)?;
    let mut summary = Summary::default();

    let mut cold = Vec::new();
    let mut thrashing = Vec::new();
    let mut threads = Vec::new();
    let mut unshared = Vec::new();
    for (Rule { name, pattern }, [ours, small, bare]) in suite.select(GAPS)? {
        let duel = |times| Duel { name: name.clone(), pattern: pattern.clone(), times };
        let start = text::prefix(&prose, COLD_BYTES);
        let first = [
            once(|| ours.captures_iter(start).count()),
            once(|| rival::text(&pattern).map(|it| it.captures_iter(start).count())),
        ];
        cold.push(duel(first.map(Some)));

        let expected = rival::text(&pattern)?.captures_iter(&prose).count();
        let entry = |regex: &'static ofa::Regex| {
            suite.check(&name, Engine::Ofa, &expected, || regex.captures_iter(&prose).count())
        };
        thrashing.push(duel(race(ALLOWANCE, [small, bare].map(entry))));
        threads.push(scaling(|| ours.captures_iter(&prose).count()));
        // Two cores may be the two halves of one, which no program gets twice as much from.
        unshared.push(scaling(|| bare.captures_iter(&prose).count()));
    }
    duel::print("The first search of 2 kB", "regex, built and run", &cold, Rows::All);
    duel::print("With a cache of 4 kB", "with none", &thrashing, Rows::All);
    summary.speedups("First search", &duel::speedups(&cold), Goal::NONE);
    summary.speedups(
        "Small cache / none",
        &duel::speedups(&thrashing),
        Goal { worst: Some(0.5), ..Goal::NONE },
    );
    for (name, ratios, target) in [
        ("Two threads / one, at worst", threads, Target::AtLeast(Ratio(1.8))),
        ("The same with no cache", unshared, Target::None),
    ] {
        summary.figure(name, Ratio(ratios.into_iter().fold(2.0, f64::min)), target);
    }

    let mut duels = Vec::new();
    for (Rule { name, .. }, ours) in suite.select(AROUNDS)? {
        duels.extend(every_search(&suite, &name, ours, &prose)?);
    }
    duel::print(
        "Counted and nested look-around",
        "fancy-regex's find_iter",
        &duels,
        suite.options.rows(),
    );
    summary.speedups(
        "Look-around",
        &duel::speedups(&duels),
        Goal { mean: Some(1.5), worst: Some(0.3), lost: None },
    );
    summary.print();
    suite.finish()
}

fn once<R>(task: impl FnOnce() -> R) -> Seconds {
    let start = Instant::now();
    black_box(task());
    Seconds(start.elapsed().as_secs_f64())
}

/// How many times as much two threads get done as one, each at its best.
fn scaling(search: impl Fn() -> usize + Sync) -> f64 {
    let rate = || {
        let start = Instant::now();
        let mut done = 0.0;
        while start.elapsed() < THREAD_TIME {
            black_box(search());
            done += 1.0;
        }
        done / start.elapsed().as_secs_f64()
    };
    let together = || {
        std::thread::scope(|scope| {
            let other = scope.spawn(rate);
            rate() + other.join().expect("a search does not panic")
        })
    };
    let best = |rate: &dyn Fn() -> f64| (0..5).map(|_| rate()).fold(0.0, f64::max);
    best(&together) / best(&rate)
}

/// The searches for one match go on from its end, so that each passes the whole text.
fn every_search(suite: &Suite, name: &str, ours: &ofa::Regex, text: &str) -> Result<Vec<Duel>> {
    let fancy = Backtrackers::new(name, ours.as_str())?.fancy;
    let on_fancy = || fancy.find_iter(text).flatten().count();
    let next = |end: usize| (end + 1..=text.len()).find(|&at| text.is_char_boundary(at));
    let first_ends = || {
        std::iter::successors(ours.shortest_match(text), |&end| {
            ours.shortest_match_at(text, next(end)?)
        })
        .count()
    };
    let ends = || ours.end_positions(text).count();
    let count = on_fancy();
    // The peer has no answer for the last two, which the tests check.
    let searches: [(_, usize, &dyn Fn() -> usize); 4] = [
        ("find_iter", count, &|| ours.find_iter(text).count()),
        ("captures_iter", count, &|| ours.captures_iter(text).count()),
        ("shortest_match", first_ends(), &first_ends),
        ("end_positions", ends(), &ends),
    ];
    let duels = searches.map(|(method, expected, search)| {
        let name = format!("{name}/{method}");
        let entries = [
            suite.check(&name, Engine::Ofa, &expected, search),
            suite.check(&name, Engine::FancyRegex, &count, on_fancy),
        ];
        Duel { times: race(ALLOWANCE, entries), name, pattern: ours.as_str().to_owned() }
    });
    Ok(duels.into())
}

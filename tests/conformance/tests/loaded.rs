//! Generated patterns, compiled at run time, on the real searches against the oracle.
//!
//! `OFA_CALLS` says how many, and `OFA_SEED` draws others. `scripts/profiles` runs thousands, on an
//! optimized runtime.

use std::fmt::Debug;
use std::str::FromStr;

use ofa_test_support::generate::{
    Arounds, Inputs, Shape, alternating_haystack, format, pattern_with, pick, without_alphabet,
};
use ofa_test_support::levels::Levels;
use ofa_test_support::load::load_generated;
use ofa_test_support::{Exam, Haystack, Patterns, Report, Rng, Spec};
use rayon::prelude::*;

const LEAST_SEARCHES_PER_CALL: usize = 200;
/// The vector level is the whole process's, so this many calls take their turn at each together.
const BATCH: usize = 100;

const SHAPES: [Shape; 11] = {
    use Shape::{Affixes, Fields, Gaps, Literal, Nested, Runs, Words};
    [Nested, Affixes, Literal, Nested, Runs, Affixes, Fields, Words, Nested, Literal, Gaps]
};

const OPTIONS: [&str; 22] = [
    "",
    "",
    "",
    "",
    "",
    "",
    "",
    "simd = false",
    "simd = false",
    "lookahead = 3",
    "lookahead = 64, simd = false",
    "lookahead = 1, simd = false",
    "budget = 12",
    "budget = 1",
    "budget = 1",
    "budget = 1, simd = false",
    "budget = 1, cache = 0",
    "budget = 1, cache = 0, simd = false",
    "budget = 1, cache = 700",
    "budget = 1, cache = 1500",
    "budget = 1, cache = 4000, simd = false",
    "budget = 12, cache = 2000",
];

fn call(rng: &mut Rng, index: usize) -> Spec {
    let haystack = alternating_haystack(index);
    let patterns = if rng.u8(..8) == 0 {
        set(rng, haystack)
    } else if rng.u8(..5) == 0 {
        return Spec::new(haystack, Patterns::One(format(rng)));
    } else {
        let arounds = match rng.u8(..12) {
            0 => Arounds::Short,
            1 | 2 => Arounds::Long,
            _ => Arounds::None,
        };
        let pattern = pattern_with(rng, haystack, SHAPES[index % SHAPES.len()], arounds);
        Patterns::One(if rng.u8(..16) == 0 { without_alphabet(&pattern) } else { pattern })
    };
    Spec::new(haystack, patterns).with_options(pick::<&str>(rng, &OPTIONS))
}

/// Mostly a few members of any shape, and now and then more than a machine word has bits.
fn set(rng: &mut Rng, haystack: Haystack) -> Patterns {
    let (size, shapes) = match rng.u8(..40) {
        0 => (70, &[Shape::Literal, Shape::Affixes][..]),
        _ => (rng.usize(1..=5), &SHAPES[..]),
    };
    let member = |_| {
        let arounds = match rng.u8(..12) {
            0 => Arounds::Short,
            1 if haystack == Haystack::Text => Arounds::Long,
            _ => Arounds::None,
        };
        let shape = *pick(rng, shapes);
        pattern_with(rng, haystack, shape, arounds)
    };
    Patterns::Set((0..size).map(member).collect())
}

fn exam((index, spec): (usize, &Spec)) -> Option<Exam> {
    let case = load_generated(spec)?;
    let mut inputs = Inputs::new(spec);
    let mut all = inputs.short(1);
    all.extend([32, 64, 128, 256, 512].map(|longest| inputs.pieces(longest)));
    all.push(match index % 16 {
        0 => inputs.pieces(12_288),
        1 => inputs.long(5000),
        2..8 => inputs.pieces(1536),
        8..11 => inputs.dense(2500),
        _ => inputs.across_edges(),
    });
    Some(Exam::new(&case, all))
}

fn setting<T: FromStr<Err: Debug>>(name: &str, default: T) -> T {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

#[test]
fn every_search_agrees_with_the_oracle_at_every_level() {
    let (count, mut rng) = (setting("OFA_CALLS", 300), Rng::with_seed(setting("OFA_SEED", 16)));
    let calls: Vec<_> = (0..count).map(|index| call(&mut rng, index)).collect();
    let mut report = Report::default();
    for batch in calls.chunks(BATCH) {
        let exams: Vec<_> = batch.par_iter().enumerate().filter_map(exam).collect();
        for level in Levels::all() {
            let outcome = exams.par_iter().map(|exam| exam.sit(level));
            report = report.and(outcome.reduce(Report::default, Report::and));
        }
        if report.has_failed() {
            break;
        }
    }
    let searches = report.comparisons();
    report.finish();
    println!("{searches} searches of {count} calls");
    assert!(searches >= LEAST_SEARCHES_PER_CALL * count, "only {searches} searches");
}

//! The macro calls for generated patterns.

use ofa_test_oracle::generate::{
    Shape, alternating_haystack, drawn_seed, format, pattern, pick, table,
};
use ofa_test_oracle::{Patterns, Rng, Spec, around};

/// The options that the calls take in turn. Their number shares no factor with the number of
/// shapes or of haystacks, so that every combination comes up.
const OPTIONS: [&str; 11] = [
    "",
    "simd = false",
    "budget = 1",
    "",
    "lookahead = 2",
    "lookahead = 64, simd = false",
    "budget = 12, cache = 1500",
    "",
    "lookahead = 1, simd = false",
    "budget = 60, lookahead = 12",
    "budget = 1, simd = false, cache = 0",
];

/// Most of these patterns are over the default budget too.
const GAP_OPTIONS: [&str; 5] = ["", "budget = 1", "", "simd = false", "budget = 40"];

pub fn meaning() -> Vec<Spec> {
    regexes(1, 220, &Shape::MEANING, &OPTIONS)
}

pub fn scanning() -> Vec<Spec> {
    regexes(2, 165, &Shape::SCANNING, &OPTIONS)
}

pub fn gaps() -> Vec<Spec> {
    regexes(6, 50, &[Shape::Gaps], &GAP_OPTIONS)
}

pub fn formats() -> Vec<Spec> {
    let mut rng = Rng::with_seed(drawn_seed(7));
    let spec = |index: usize| {
        let options = if index.is_multiple_of(9) { "simd = false" } else { "" };
        Spec::new(alternating_haystack(index), Patterns::One(format(&mut rng)))
            .with_options(options)
    };
    (0..285).map(spec).collect()
}

pub fn arounds() -> Vec<Spec> {
    around::samples(drawn_seed(13), 210).into_iter().map(|sample| sample.spec).collect()
}

pub fn unlimited() -> Vec<Spec> {
    around::unlimited_samples(drawn_seed(32), 60).into_iter().map(|sample| sample.spec).collect()
}

pub fn atomics() -> Vec<Spec> {
    around::pcre2_samples(drawn_seed(20), 70).into_iter().map(|sample| sample.spec).collect()
}

fn regexes(seed: u64, count: usize, shapes: &[Shape], options: &[&str]) -> Vec<Spec> {
    let mut rng = Rng::with_seed(drawn_seed(seed));
    let spec = |index| {
        let haystack = alternating_haystack(index);
        let pattern = pattern(&mut rng, haystack, shapes[index % shapes.len()]);
        Spec::new(haystack, Patterns::One(pattern)).with_options(options[index % options.len()])
    };
    (0..count).map(spec).collect()
}

/// Sets of a few members of any shape, and some with more members than a machine word has bits.
pub fn sets() -> Vec<Spec> {
    let mut rng = Rng::with_seed(3);
    let any_shape = [Shape::MEANING, Shape::SCANNING].concat();
    let spec = |index: usize| {
        let haystack = alternating_haystack(index);
        let (size, shapes) = match index % 15 {
            0 => (70, &[Shape::Literal][..]),
            7 => (20, &any_shape[..]),
            _ => (rng.usize(1..=6), &any_shape[..]),
        };
        let member = |_| {
            let shape = *pick(&mut rng, shapes);
            pattern(&mut rng, haystack, shape)
        };
        let members = Patterns::Set((0..size).map(member).collect());
        Spec::new(haystack, members).with_options(OPTIONS[index % OPTIONS.len()])
    };
    (0..44).map(spec).collect()
}

/// Tables of each size at which a set runs otherwise, up to one of thousands.
pub fn tables() -> Vec<Spec> {
    [16, 17, 65, 300, 3000]
        .into_iter()
        .enumerate()
        .map(|(index, count)| table(count, index as u64))
        .collect()
}

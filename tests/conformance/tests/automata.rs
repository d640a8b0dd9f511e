//! Thousands of generated patterns, on the compiler's automata, against the oracle.

use ofa_test_support::automata::{self, Settings};
use ofa_test_support::generate::{Inputs, Shape, pattern, pick};
use ofa_test_support::{Haystack, Patterns, Report, Rng, Spec};

fn check_patterns(seed: u64, count: usize, haystack: Haystack, shapes: &[Shape]) {
    let mut rng = Rng::with_seed(seed);
    let mut report = Report::default();
    let mut without_nfa = 0;
    for &shape in shapes.iter().cycle().take(count) {
        let pattern = pattern(&mut rng, haystack, shape);
        let settings = Settings {
            lookahead: *pick(
                &mut rng,
                &[None, None, Some(1), Some(2), Some(3), Some(12), Some(64)],
            ),
            budget: *pick(&mut rng, &[None, None, None, None, Some(20), Some(100)]),
            simd: rng.bool(),
        };
        let mut generator = Inputs::new(&Spec::new(haystack, Patterns::One(pattern.clone())));
        let mut inputs = generator.short(4);
        inputs.extend([generator.dense(100), generator.across_edges()]);
        without_nfa +=
            usize::from(automata::check(&mut report, (haystack, &pattern), settings, &inputs));
    }
    report.finish();
    // A search on the NFA is not simulated, so a compiler that always chose it would pass above.
    assert!(without_nfa > count / 2, "only {without_nfa} of {count} patterns avoid the NFA");
}

#[test]
fn nested_operators_on_text() {
    check_patterns(11, 1200, Haystack::Text, &Shape::MEANING);
}

#[test]
fn nested_operators_on_bytes() {
    check_patterns(12, 1200, Haystack::Bytes, &Shape::MEANING);
}

#[test]
fn literals_and_runs_on_text() {
    check_patterns(13, 300, Haystack::Text, &Shape::SCANNING);
}

#[test]
fn literals_and_runs_on_bytes() {
    check_patterns(14, 300, Haystack::Bytes, &Shape::SCANNING);
}

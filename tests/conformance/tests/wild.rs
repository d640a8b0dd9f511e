//! Patterns from public programs, through the macro, against `regex`.

use ofa_test_support::data::Data;
use ofa_test_support::generate::pick;
use ofa_test_support::{Case, Checker, Rng};

static WILD: &[Case] = include!(concat!(env!("OUT_DIR"), "/wild.rs"));

#[test]
fn every_pattern_is_compiled() {
    let Some(data) = Data::or_skip() else { return };
    assert_eq!(WILD.iter().map(Case::spec).collect::<Vec<_>>(), data.wild());
}

#[test]
fn matches_and_near_misses_agree_with_regex() {
    if Data::or_skip().is_some() {
        Checker::run(WILD, |inputs| [inputs.short(4), vec![inputs.across_edges()]].concat());
    }
}

#[test]
fn real_lines_agree_with_regex() {
    let Some(data) = Data::or_skip() else { return };
    let lines = data.real_lines();
    let mut rng = Rng::with_seed(5);
    Checker::run(WILD, |inputs| {
        let mut drawn: Vec<_> =
            (0..8).map(|_| pick(&mut rng, &lines).clone().into_bytes()).collect();
        let with_matches = drawn.iter().map(|line| [line.clone(), inputs.matching()].join(&b'\n'));
        drawn.push(with_matches.collect::<Vec<_>>().join(&b'\n'));
        drawn
    });
}

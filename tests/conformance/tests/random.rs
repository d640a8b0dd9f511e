//! Generated patterns, through the macro, against the oracle and the promises of cost.

use ofa_test_support::generate::Inputs;
use ofa_test_support::work::Growth;
use ofa_test_support::{Case, Checker, stack};

static MEANING: &[Case] = include!(concat!(env!("OUT_DIR"), "/random_meaning.rs"));
static SCANNING: &[Case] = include!(concat!(env!("OUT_DIR"), "/random_scanning.rs"));
static GAPS: &[Case] = include!(concat!(env!("OUT_DIR"), "/random_gaps.rs"));
static FORMATS: &[Case] = include!(concat!(env!("OUT_DIR"), "/random_formats.rs"));

#[test]
fn nested_operators_agree_with_the_oracle() {
    Checker::run(MEANING, Inputs::assorted);
}

#[test]
fn literals_and_runs_agree_with_the_oracle() {
    Checker::run(SCANNING, Inputs::assorted);
}

#[test]
fn filters_lose_nothing_when_the_density_of_matches_changes() {
    let filtered = SCANNING.iter().filter(|case| case.options.is_empty());
    Checker::run(filtered, |inputs| vec![inputs.long(100_000)]);
}

#[test]
fn gaps_agree_with_the_oracle() {
    Checker::run(GAPS, Inputs::assorted);
}

#[test]
fn formats_agree_with_the_oracle() {
    Checker::run(FORMATS, |inputs| {
        let mut lines = inputs.short(4);
        lines.extend([16, 24, 32, 48, 64, 128, 1000].map(|longest| inputs.pieces(longest)));
        lines
    });
}

/// An engine that stores something for each position has to work in stretches.
#[test]
fn gaps_agree_with_the_oracle_on_long_input() {
    Checker::run(GAPS.iter().step_by(7), |inputs| vec![inputs.long(20_000)]);
}

#[test]
fn ten_times_the_input_costs_about_ten_times_the_work() {
    Growth::run([MEANING, SCANNING, GAPS, FORMATS].into_iter().flatten());
}

#[test]
fn every_search_fits_a_small_stack() {
    for case in [MEANING, SCANNING, GAPS, FORMATS].into_iter().flatten() {
        let mut inputs = Inputs::new(&case.spec());
        stack::search_all(case, &[inputs.matching(), inputs.near_miss(), inputs.long(500)]);
    }
}

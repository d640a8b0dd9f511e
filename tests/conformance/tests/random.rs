//! Generated patterns, through the macro, against the oracle.

use ofa_test_support::generate::Inputs;
use ofa_test_support::{Case, Checker};

static MEANING: &[Case] = include!(concat!(env!("OUT_DIR"), "/random_meaning.rs"));
static SCANNING: &[Case] = include!(concat!(env!("OUT_DIR"), "/random_scanning.rs"));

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

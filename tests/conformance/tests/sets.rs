//! Sets of generated and of real patterns, against `regex::RegexSet` and the oracle's ends.

use ofa_test_support::data::Data;
use ofa_test_support::generate::Inputs;
use ofa_test_support::work::Growth;
use ofa_test_support::{Case, Checker, stack};

static RANDOM: &[Case] = include!(concat!(env!("OUT_DIR"), "/random_sets.rs"));
static WILD: &[Case] = include!(concat!(env!("OUT_DIR"), "/wild_sets.rs"));

#[test]
fn sets_of_generated_patterns_agree_with_the_oracle() {
    Checker::run(RANDOM, |inputs| [inputs.short(10), inputs.assorted()].concat());
}

#[test]
fn sets_of_real_patterns_agree_with_regex() {
    let Some(data) = Data::or_skip() else { return };
    let lines = data.real_lines();
    let lines: Vec<_> = lines.into_iter().step_by(25).map(String::into_bytes).collect();
    Checker::run(WILD, |inputs| {
        [inputs.short(20), lines.clone(), vec![inputs.long(2000)]].concat()
    });
}

#[test]
fn ten_times_the_input_costs_about_ten_times_the_work() {
    Growth::run(RANDOM);
}

#[test]
fn every_search_fits_a_small_stack() {
    for case in RANDOM.iter().chain(WILD) {
        let mut inputs = Inputs::new(&case.spec());
        stack::search_all(case, &[inputs.matching(), inputs.near_miss(), inputs.long(500)]);
    }
}

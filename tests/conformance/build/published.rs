//! The macro calls for patterns that other people wrote.

use std::collections::BTreeSet;

use ofa_test_oracle::data::{Data, suite_spec};
use ofa_test_oracle::generate::{alternating_haystack, pick};
use ofa_test_oracle::{Patterns, Rng, Spec};

pub fn paper(data: &Data) -> Vec<Spec> {
    data.paper().into_iter().map(|case| case.spec).collect()
}

/// One call for all the cases that share their patterns and flags.
pub fn suite(data: &Data) -> Vec<Spec> {
    let suite = data.suite();
    let specs: BTreeSet<_> =
        suite.iter().filter(|test| test.compiles()).filter_map(suite_spec).collect();
    specs.into_iter().collect()
}

pub fn wild_sets(data: &Data) -> Vec<Spec> {
    let mut rng = Rng::with_seed(4);
    let wild = data.wild();
    let set = |(index, size)| {
        let haystack = alternating_haystack(index);
        let drawn = std::iter::repeat_with(|| &pick(&mut rng, &wild).patterns.as_slice()[0]);
        let members = drawn.filter(|pattern| haystack.parse(pattern).is_some()).take(size);
        Spec::new(haystack, Patterns::Set(members.cloned().collect()))
    };
    [2, 2, 3, 3, 5, 5, 10, 10, 10, 10, 20, 20, 50].into_iter().enumerate().map(set).collect()
}

//! Compares macro calls with the meaning of the samples that they were written from.

use ofa_test_oracle::around::Sample;
use ofa_test_oracle::{Query, Report, Rng};

use crate::levels::Levels;
use crate::subject::Case;

/// On average, so many of a sample's inputs must have a match, or the comparison says little.
const LEAST_MATCHES: usize = 3;

/// A whole test: checks each call on an input of each length, with each share of fuel.
#[track_caller]
pub fn check_samples<'c>(calls: impl Iterator<Item = (Sample, &'c Case)>, lengths: &[usize]) {
    let mut rng = Rng::with_seed(1);
    let mut report = Report::default();
    let mut samples = 0;
    let mut matches = 0;
    for (sample, case) in calls {
        samples += 1;
        for &length in lengths {
            let input = sample.input(&mut rng, length);
            let answers = sample.answers(&input);
            let has_match =
                answers.iter().any(|(query, right)| *query == Query::FindIter && !right.is_empty());
            matches += usize::from(has_match);
            for level in Levels::all() {
                for (query, right) in &answers {
                    let found = case.subject.answer(query, &input);
                    report.require(found == *right, || {
                        let (spec, input) = (&sample.spec, input.escape_ascii());
                        format!(
                            "{spec}\n  {query:?} ({level}) on \"{input}\": {found:?}, not {right:?}"
                        )
                    });
                }
            }
        }
    }
    report.finish();
    assert!(matches > LEAST_MATCHES * samples, "only {matches} inputs had a match");
}

//! Collects disagreements, so that one run shows many.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::query::quote;
use crate::shrink::shrink;
use crate::{Answer, Item, Oracle, Query, Spec};

/// The most failures that are printed.
const SHOWN: usize = 60;

/// An input, and what is asked about it, with the right answers.
#[derive(Debug)]
pub struct Trial {
    /// The haystack.
    pub input: Vec<u8>,
    queries: Vec<Query>,
    expected: Vec<Answer>,
}

impl Trial {
    /// Asks the oracle.
    pub fn new(oracle: &Oracle, queries: Vec<Query>, input: Vec<u8>) -> Self {
        Self { expected: oracle.answers(&queries, &input), input, queries }
    }
}

/// The outcome of many comparisons. A test ends with [`Report::finish`].
#[derive(Debug, Default)]
pub struct Report {
    comparisons: usize,
    failures: Vec<String>,
}

impl Report {
    /// Records whether `holds`, and the message if it does not.
    pub fn require(&mut self, holds: bool, message: impl FnOnce() -> String) {
        self.comparisons += 1;
        if !holds {
            self.failures.push(message());
        }
    }

    /// Compares `subject`'s answer to each query of a trial with the right one. Stops at the first
    /// disagreement, and returns whether all agree.
    pub fn compare(
        &mut self,
        (spec, oracle): (&Spec, &Oracle),
        subject: &dyn Fn(&Query, &[u8]) -> Answer,
        Trial { input, queries, expected }: &Trial,
        setting: &str,
    ) -> bool {
        for (query, expected) in queries.iter().zip(expected) {
            let actual = |input: &[u8]| catching(|| subject(query, input));
            self.comparisons += 1;
            let first = actual(input);
            if first == *expected {
                continue;
            }
            let shrunk = shrink(input, |input| {
                query.start() <= input.len()
                    && spec.haystack.admits(input)
                    && actual(input) != oracle.answer(query, input)
            });
            let (right, wrong) = (oracle.answer(query, &shrunk), actual(&shrunk));
            // A fault that depends on earlier searches may not come again.
            let (input, difference) = if right == wrong {
                (quote(input), difference(expected, &first))
            } else {
                (quote(&shrunk), difference(&right, &wrong))
            };
            self.failures.push(format!("{spec}\n  {query:?} ({setting}) on {input}\n{difference}"));
            return false;
        }
        true
    }

    /// Adds the outcome of other comparisons.
    #[must_use]
    pub fn and(mut self, other: Self) -> Self {
        self.comparisons += other.comparisons;
        self.failures.extend(other.failures);
        self
    }

    /// How many comparisons have been made.
    pub fn comparisons(&self) -> usize {
        self.comparisons
    }

    /// Whether any has failed.
    pub fn has_failed(&self) -> bool {
        !self.failures.is_empty()
    }

    /// Fails the test if anything disagreed, or if nothing was compared.
    #[track_caller]
    pub fn finish(self) {
        assert!(self.comparisons > 0, "nothing was compared");
        let count = self.failures.len();
        let shown = self.failures[..count.min(SHOWN)].join("\n\n");
        assert!(count == 0, "{shown}\n\n{count} of {} comparisons failed", self.comparisons);
    }
}

/// Turns a panic into an answer, so that the run goes on.
fn catching(answer: impl FnOnce() -> Answer) -> Answer {
    catch_unwind(AssertUnwindSafe(answer)).unwrap_or_else(|payload| {
        let fixed = payload.downcast_ref::<&str>().map(ToString::to_string);
        let message = fixed.or_else(|| payload.downcast_ref::<String>().cloned());
        vec![Item::Panic(message.unwrap_or_default())]
    })
}

/// Both answers, from shortly before the first item in which they differ.
fn difference(expected: &[Item], actual: &[Item]) -> String {
    let same = expected.iter().zip(actual).take_while(|(left, right)| left == right).count();
    let from = same.saturating_sub(2);
    let excerpt = |items: &[Item]| match &items[from..items.len().min(from + 8)] {
        shown if shown.len() == items.len() => format!("{shown:?}"),
        shown => format!("{shown:?} from item {from} of {}", items.len()),
    };
    format!("  expected {}\n  actual   {}", excerpt(expected), excerpt(actual))
}

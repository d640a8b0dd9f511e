//! Compares a macro call with the oracle, on every method and at every vector level.

use ofa_test_oracle::generate::Inputs;
use ofa_test_oracle::{Oracle, Query, Report, Spec, Trial, script};

use crate::levels::{Level, Levels};
use crate::subject::Case;

/// An input shorter than this fills no vector.
const NARROWEST_VECTOR: usize = 16;

/// A call with its inputs and the right answers, which can be compared many times.
pub struct Exam {
    case: Case,
    spec: Spec,
    oracle: Oracle,
    trials: Vec<Trial>,
}

impl Exam {
    /// Asks the oracle about every search on each input.
    pub fn new(case: &Case, inputs: impl IntoIterator<Item = Vec<u8>>) -> Self {
        let spec = case.spec();
        let oracle = Oracle::new(&spec);
        Self { case: *case, trials: script::trials((&spec, &oracle), inputs), spec, oracle }
    }

    /// Compares at the level that is in force, up to the first disagreement. Below the best level,
    /// it leaves out what no vector code runs on.
    pub fn sit(&self, level: Level) -> Report {
        let subject = |query: &Query, input: &[u8]| self.case.subject.answer(query, input);
        let has_vectors = !self.case.options.contains("simd = false");
        let matters = |trial: &&Trial| {
            level.is_best() || (has_vectors && trial.input.len() >= NARROWEST_VECTOR)
        };
        let (mut report, setting) = (Report::default(), level.to_string());
        let mut trials = self.trials.iter().filter(matters);
        trials.all(|trial| report.compare((&self.spec, &self.oracle), &subject, trial, &setting));
        report
    }
}

/// Checks macro calls, and reports the first disagreement of each.
#[derive(Debug, Default)]
pub struct Checker(Report);

impl Checker {
    /// Checks `case` on `inputs`.
    pub fn check(&mut self, case: &Case, inputs: impl IntoIterator<Item = impl AsRef<[u8]>>) {
        let exam = Exam::new(case, inputs.into_iter().map(|input| input.as_ref().to_vec()));
        for report in Levels::all().map(|level| exam.sit(level)) {
            let has_failed = report.has_failed();
            self.0 = std::mem::take(&mut self.0).and(report);
            if has_failed {
                break;
            }
        }
    }

    /// Fails the test if anything disagreed.
    #[track_caller]
    pub fn finish(self) {
        self.0.finish();
    }

    /// A whole test: checks each case on the inputs that `inputs` generates for it.
    #[track_caller]
    pub fn run<'c>(
        cases: impl IntoIterator<Item = &'c Case>,
        mut inputs: impl FnMut(&mut Inputs) -> Vec<Vec<u8>>,
    ) {
        let mut checker = Self::default();
        for case in cases {
            checker.check(case, inputs(&mut Inputs::new(&case.spec())));
        }
        checker.finish();
    }
}

/// A [`Case`] from the name of a [`Subject`](crate::Subject) variant and the macro's arguments.
#[macro_export]
macro_rules! case {
    (@$kind:ident $call:expr, $($options:tt)*) => {
        $crate::Case { subject: $crate::Subject::$kind($call), options: stringify!($($options)*) }
    };
    (Text $pattern:literal $(, $($options:tt)+)?) => {
        $crate::case!(@Text ofa::ofa!($pattern $(, $($options)+)?), $($($options)+)?)
    };
    (Bytes $pattern:literal $(, $($options:tt)+)?) => {
        $crate::case!(@Bytes ofa::bytes::ofa!($pattern $(, $($options)+)?), $($($options)+)?)
    };
    (TextSet [$($pattern:literal),*] $(, $($options:tt)+)?) => {
        $crate::case!(@TextSet ofa::set![$($pattern,)* $($($options)+)?], $($($options)+)?)
    };
    (BytesSet [$($pattern:literal),*] $(, $($options:tt)+)?) => {
        $crate::case!(@BytesSet ofa::bytes::set![$($pattern,)* $($($options)+)?], $($($options)+)?)
    };
}

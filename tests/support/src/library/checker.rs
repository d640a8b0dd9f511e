//! Compares a macro call with the oracle, on every method and at every vector level.

use super::levels::Levels;
use super::script;
use crate::generate::{Inputs, rng_for};
use crate::{Case, Oracle, Query, Report};

/// An input shorter than this fills no vector.
const NARROWEST_VECTOR: usize = 16;

/// Checks macro calls, and reports the first disagreement of each.
#[derive(Debug, Default)]
pub struct Checker(Report);

impl Checker {
    /// Checks `case` on `inputs`.
    pub fn check(&mut self, case: &Case, inputs: impl IntoIterator<Item = impl AsRef<[u8]>>) {
        let spec = case.spec();
        let oracle = Oracle::new(&spec);
        let mut rng = rng_for(&spec.to_string());
        let subject = |query: &Query, input: &[u8]| case.subject.answer(query, input);
        let vectorized = !case.options.contains("simd = false");
        for input in inputs {
            let input = input.as_ref();
            let queries = script::queries(&mut rng, &spec, input.len());
            let levels = Levels::new(vectorized && input.len() >= NARROWEST_VECTOR);
            if !self.0.compare((&spec, &oracle), &subject, (&queries, input), levels) {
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

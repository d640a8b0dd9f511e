//! Compares the compiler's automata with the oracle.
//!
//! ```text
//! cargo +nightly fuzz run --sanitizer none automata -- \
//!     -dict=fuzz/regex.dict -max_len=96 -max_total_time=600
//! ```
//!
//! A test case is one byte of settings, a pattern, and after the first `0xFF` an input.

#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use ofa_test_support::automata::{self, Settings};
use ofa_test_support::generate::Inputs;
use ofa_test_support::{Haystack, Patterns, Report, Spec};

/// The most memory that `regex` may need for a pattern. Larger ones would only slow the run.
const SIZE_LIMIT: usize = 200_000;

fuzz_target!(|data: &[u8]| -> Corpus { check(data).map_or(Corpus::Reject, |()| Corpus::Keep) });

fn check(data: &[u8]) -> Option<()> {
    let (&bits, rest) = data.split_first()?;
    let (haystack, settings) = decode(bits);
    let mut parts = rest.splitn(2, |&byte| byte == 0xFF);
    let pattern = str::from_utf8(parts.next()?).ok()?;
    haystack.parse(pattern)?;
    regex::bytes::RegexBuilder::new(pattern).size_limit(SIZE_LIMIT).build().ok()?;

    let mut inputs = Inputs::new(&Spec::new(haystack, Patterns::One(pattern.into()))).short(1);
    inputs.extend(parts.next().filter(|input| haystack.admits(input)).map(Vec::from));

    let mut report = Report::default();
    automata::check(&mut report, (haystack, pattern), settings, &inputs);
    report.finish();
    Some(())
}

fn decode(bits: u8) -> (Haystack, Settings) {
    let haystack = if bits & 1 == 0 { Haystack::Text } else { Haystack::Bytes };
    let settings = Settings {
        simd: bits & 2 == 0,
        lookahead: [None, Some(1), Some(3), Some(12)][usize::from(bits >> 2 & 3)],
        budget: [None, Some(10), Some(50), Some(300)][usize::from(bits >> 4 & 3)],
    };
    (haystack, settings)
}

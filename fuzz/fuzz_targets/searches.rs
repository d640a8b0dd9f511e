//! Compares every search of the real runtime with the oracle. `scripts/fuzz` runs it.
//!
//! A test case is two bytes of settings, a pattern, and after the first `0xFF` an input. A `0xFE`
//! parts the members of a set.

#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use ofa_test_support::generate::{Inputs, without_alphabet};
use ofa_test_support::load::try_load;
use ofa_test_support::{Checker, Haystack, Patterns, Spec, has_group_in_look_around};

/// The most memory that `regex` may need for a pattern. Larger ones would only slow the run.
const SIZE_LIMIT: usize = 200_000;

/// What ofa refuses in a pattern that the oracle reads.
const REFUSALS: [&str; 2] =
    ["a pass of a loop can be empty", "look-arounds are over the nesting limit"];

fuzz_target!(|data: &[u8]| -> Corpus { check(data).map_or(Corpus::Reject, |()| Corpus::Keep) });

fn check(data: &[u8]) -> Option<()> {
    let (&[bits, length], rest) = data.split_first_chunk()?;
    let mut parts = rest.splitn(2, |&byte| byte == 0xFF);
    let spec = spec([bits, length], parts.next()?)?;
    let case = match try_load(&spec) {
        Ok(case) => case,
        Err(error) if REFUSALS.iter().any(|it| error.to_string().starts_with(it)) => return None,
        Err(error) => panic!("{spec}: {error}"),
    };

    let mut generator = Inputs::new(&spec);
    let mut inputs = vec![generator.matching(), generator.pieces(16 + 2 * usize::from(length))];
    // Only input of this length is scanned in chunks.
    inputs.extend((length % 4 == 0).then(|| generator.dense(1100 + 4 * usize::from(length))));
    inputs.extend(parts.next().filter(|input| spec.haystack.admits(input)).map(Vec::from));
    let mut checker = Checker::default();
    checker.check(&case, inputs);
    checker.finish();
    Some(())
}

fn spec([bits, length]: [u8; 2], text: &[u8]) -> Option<Spec> {
    let haystack = if bits & 1 == 0 { Haystack::Text } else { Haystack::Bytes };
    let member = |text| {
        let pattern = str::from_utf8(text).ok()?;
        let pattern = if length % 16 == 1 { without_alphabet(pattern) } else { pattern.to_owned() };
        let plain = haystack.parse(&pattern)?.to_string();
        regex::bytes::RegexBuilder::new(&plain).size_limit(SIZE_LIMIT).build().ok()?;
        Some(pattern).filter(|it| !has_group_in_look_around(it))
    };
    let mut members: Vec<_> =
        text.split(|&byte| byte == 0xFE).map(member).collect::<Option<_>>()?;
    let patterns =
        if members.len() == 1 { Patterns::One(members.remove(0)) } else { Patterns::Set(members) };
    let options = [
        ["", "simd = false"][usize::from(bits >> 1 & 1)],
        ["", "lookahead = 1", "lookahead = 3", "lookahead = 12"][usize::from(bits >> 2 & 3)],
        ["", "", "budget = 1", "budget = 20"][usize::from(bits >> 4 & 3)],
        ["", "cache = 0", "cache = 700", "cache = 2000"][usize::from(bits >> 6)],
    ];
    let options: Vec<_> = options.into_iter().filter(|option| !option.is_empty()).collect();
    Some(Spec::new(haystack, patterns).with_options(&options.join(", ")))
}

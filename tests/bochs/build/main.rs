//! Writes the calls of ofa's macros, and the inputs with their answers. `src/cases.rs` reads those.

mod inputs;
mod oracle;
mod subjects;

use std::path::PathBuf;
use std::{env, fs};

use fastrand::Rng;
use regex::bytes::{Regex, RegexSet};
use regex_syntax::ParserBuilder;

use crate::oracle::Ends;
use crate::subjects::{PATTERNS, SETS};

const INPUTS_EACH: usize = 150;

fn main() {
    println!("cargo::rerun-if-changed=link.ld");
    let (mut rng, mut cases) = (Rng::with_seed(1), Vec::new());
    for pattern in PATTERNS {
        let (regex, mut ends) = (Regex::new(pattern).unwrap(), Ends::new(&[pattern]));
        add_cases(&mut rng, &[pattern], &mut cases, |input| {
            let ends = ends.of(input).iter().map(|[end, _]| *end).collect();
            [ends, oracle::spans(&regex, input), oracle::groups(&regex, input)]
        });
    }
    for patterns in SETS {
        let (set, mut ends) = (RegexSet::new(*patterns).unwrap(), Ends::new(patterns));
        add_cases(&mut rng, patterns, &mut cases, |input| {
            [ends.of(input).into_flattened(), set.matches(input).iter().collect()]
        });
    }

    let regexes: Vec<_> = PATTERNS.iter().map(|it| format!("ofa::bytes::ofa!({it:?})")).collect();
    let sets: Vec<_> = SETS.iter().map(|it| format!("ofa::bytes::set!{it:?}")).collect();
    let code = format!(
        "const INPUTS_EACH: usize = {INPUTS_EACH};
         static REGEXES: &[&Regex] = &[{}];
         static SETS: &[&RegexSet] = &[{}];",
        regexes.join(",\n"),
        sets.join(",\n"),
    );
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    fs::write(out.join("subjects.rs"), code).unwrap();
    fs::write(out.join("cases.bin"), cases).unwrap();
}

/// Appends inputs, each followed by its answers. The first answer is the ends of its matches.
fn add_cases<const N: usize>(
    rng: &mut Rng,
    patterns: &[&str],
    cases: &mut Vec<u8>,
    mut answer: impl FnMut(&[u8]) -> [Vec<usize>; N],
) {
    let word = |number: usize| u32::try_from(number).unwrap().to_le_bytes();
    let mut add = |field: &[u8]| cases.extend(word(field.len()).iter().chain(field));
    let parse = |pattern: &&str| ParserBuilder::new().utf8(false).build().parse(pattern).unwrap();
    let trees: Vec<_> = patterns.iter().map(parse).collect();

    let mut matched = 0;
    for _ in 0..INPUTS_EACH {
        let input = inputs::input(rng, &trees);
        let answers = answer(&input);
        matched += usize::from(!answers[0].is_empty());
        add(&input);
        for numbers in answers {
            add(&numbers.into_iter().flat_map(word).collect::<Vec<_>>());
        }
    }
    assert!(matched >= INPUTS_EACH / 4, "only {matched} inputs match {patterns:?}");
}

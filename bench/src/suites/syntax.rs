//! Compares ofa's results with PCRE2's, on generated patterns in PCRE2's syntax. Nothing is timed.

use anyhow::{Result, ensure};
use fastrand::Rng;
use ofa_bench::Options;
use ofa_core::Settings;
use ofa_test_oracle::Haystack;
use ofa_test_oracle::around::pcre2_samples;
use pcre2::bytes::RegexBuilder;

const PATTERNS: usize = 40_000;
const LENGTHS: [usize; 12] = [0, 1, 2, 3, 3, 4, 4, 5, 6, 8, 12, 20];

pub(super) fn run(_: Options) -> Result<()> {
    let mut rng = Rng::with_seed(1);
    let mut compared = 0;
    let mut wrong = 0;
    let mut refused_by_ofa = 0;
    let mut refused_by_pcre2 = 0;
    for sample in pcre2_samples(1, PATTERNS).iter().filter(|it| it.spec.haystack == Haystack::Text)
    {
        let pattern = &sample.spec.patterns.as_slice()[0];
        // Before 10.43, PCRE2 lacks `{,n}`, and refuses a look-behind whose length varies.
        let spelt = if pcre2::version() < (10, 43) {
            pattern.replace("{,", "{0,")
        } else {
            pattern.clone()
        };
        // Some of PCRE2's shortcuts take a repeat for possessive where that changes the result.
        let theirs = RegexBuilder::new()
            .utf(true)
            .ucp(true)
            .build(&format!("(*NO_AUTO_POSSESS)(*NO_START_OPT)(?J){spelt}"));
        let ours = ofa_loader::regex(pattern, &Settings::default());
        let (Ok(ours), Ok(theirs)) = (&ours, &theirs) else {
            if ours.is_ok() {
                refused_by_pcre2 += 1;
            } else {
                refused_by_ofa += 1;
            }
            continue;
        };
        compared += 1;
        for input in LENGTHS.map(|length| sample.input(&mut rng, length)) {
            let text = str::from_utf8(&input)?;
            let Ok(expected) = theirs.captures(&input) else { continue };
            let expected = expected.map(|all| {
                (0..all.len())
                    .map(|group| all.get(group).map(|it| it.start()..it.end()))
                    .collect::<Vec<_>>()
            });
            let found =
                ours.captures(text).map(|all| all.iter().map(|it| Some(it?.range())).collect());
            if found != expected {
                println!("WRONG {pattern} on {text:?}: {found:?}, not {expected:?}");
                wrong += 1;
                break;
            }
        }
    }
    let (major, minor) = pcre2::version();
    println!(
        "PCRE2 {major}.{minor}: {wrong} of {compared} patterns differ. It refuses {refused_by_pcre2} more, and ofa {refused_by_ofa}."
    );
    ensure!(wrong == 0 && compared > PATTERNS / 4, "ofa and PCRE2 do not agree");
    Ok(())
}

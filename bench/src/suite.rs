//! One run of a suite: its options, its heading, and the wrong results that it met.

use std::cell::Cell;
use std::fmt::Debug;
use std::fs;
use std::time::Duration;

use anyhow::{Result, ensure};
use ofa::__private::{VectorLevel, limit_vector_level};
use serde::de::DeserializeOwned;

use crate::duel::Duel;
use crate::options::Options;
use crate::race::{Engine, Entry, Seconds, resumable_race};
use crate::report::Ratio;
use crate::tally::Spans;
use crate::text;

/// A case as the build script leaves it.
pub struct Compiled<T> {
    /// The case's line in its data file.
    pub json: &'static str,
    /// The case's pattern, compiled in each of the ways that the suite compares.
    pub ofa: T,
}

/// A run in progress.
pub struct Suite {
    /// The command line.
    pub options: Options,
    faults: Cell<usize>,
}

impl Suite {
    /// Sets ofa's vector level and prints the heading.
    pub fn start(title: &str, options: Options) -> Self {
        let level = options.level.or(VectorLevel::available().last());
        let level = level.unwrap_or(VectorLevel::Scalar);
        limit_vector_level(level);

        let cpu = cpu_name().unwrap_or_else(|| std::env::consts::ARCH.to_owned());
        println!("## {title}\n\n{cpu}, with ofa at vector level {level:?}.\n");
        if text::data_folder().is_none() {
            println!("OFA_DATA is not set: only built-in patterns run, on generated text.\n");
        }
        if env!("OFA_BENCH_PROFILE") != "release" {
            println!("This is a debug build, with one case a suite. Time a release build.\n");
        }
        Self { options, faults: Cell::new(0) }
    }

    /// The cases that the command line selects, each with its compiled patterns.
    pub fn select<C: DeserializeOwned, T: Copy>(
        &self,
        compiled: &[Compiled<T>],
    ) -> Result<Vec<(C, T)>> {
        let mut cases = Vec::new();
        for case in compiled {
            let row: serde_json::Value = serde_json::from_str(case.json)?;
            if row["name"].as_str().is_some_and(|name| self.options.selects(name)) {
                cases.push((serde_json::from_value(row)?, case.ofa));
            }
        }
        Ok(cases)
    }

    /// Admits `search` to a race if it gives the expected result, and reports it otherwise.
    pub fn check<'a, R: PartialEq + Debug>(
        &self,
        case: &str,
        engine: Engine,
        expected: &R,
        mut search: impl FnMut() -> R + 'a,
    ) -> Option<Entry<'a>> {
        let found = search();
        if found == *expected {
            return Some(Entry::new(search));
        }
        let [found, expected] = [&found, expected].map(|result| format!("{result:?}"));
        eprintln!("WRONG: {engine} on {case} gave {found:.200}, not {expected:.200}");
        self.faults.set(self.faults.get() + usize::from(engine.is_ofa()));
        None
    }

    /// Checks `ours` against `regex`'s `peer`, and times both for about `allowance`.
    pub fn duel<R: PartialEq + Debug>(
        &self,
        case: &str,
        allowance: Duration,
        ours: impl FnMut() -> R,
        mut peer: impl FnMut() -> R,
    ) -> [Option<Seconds>; 2] {
        let mut entries = [self.check(case, Engine::Ofa, &peer(), ours), Some(Entry::new(peer))];
        let times @ [ours, theirs] = resumable_race(allowance, &mut entries);
        // Among thousands of short races, the worst would otherwise be the noisiest.
        let lost = Ratio::speedup(ours, theirs).is_some_and(Ratio::is_loss);
        if lost { resumable_race(2 * allowance, &mut entries) } else { times }
    }

    /// Checks `ours` against `regex`, and times it beside the faster of `regex` and PCRE2. PCRE2 reads `$`
    /// and some classes a little otherwise, so it only has to find about as much.
    pub fn duel_with_both(
        &self,
        case: &str,
        pattern: &str,
        allowance: Duration,
        ours: impl FnMut() -> Spans,
        mut regex: impl FnMut() -> Spans,
        mut pcre2: Option<impl FnMut() -> Spans>,
    ) -> Duel {
        let expected = regex();
        if pcre2.take_if(|search| !search().is_about(expected)).is_some() {
            eprintln!("{} sits {case} out, as it finds other matches", Engine::Pcre2);
        }
        let ours = self.check(case, Engine::Ofa, &expected, ours);
        let mut entries = [ours, Some(Entry::new(regex)), pcre2.map(Entry::new)];
        let mut race = |allowance| {
            let [ours, regex, pcre2] = resumable_race(allowance, &mut entries);
            Duel::with_faster(case, pattern, ours, [(Engine::Regex, regex), (Engine::Pcre2, pcre2)])
        };
        let duel = race(allowance);
        if duel.speedup().is_some_and(Ratio::is_loss) { race(2 * allowance) } else { duel }
    }

    /// Fails if ofa was ever wrong. A missed target is only printed: timings are noisy.
    pub fn finish(self) -> Result<()> {
        let faults = self.faults.get();
        ensure!(faults == 0, "wrong results from ofa: {faults}");
        Ok(())
    }
}

fn cpu_name() -> Option<String> {
    let info = fs::read_to_string("/proc/cpuinfo").ok()?;
    let line = info.lines().find(|line| line.starts_with("model name"))?;
    Some(line.split_once(':')?.1.trim().to_owned())
}

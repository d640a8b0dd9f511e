//! Patterns from real programs, doing what those programs do, against the faster of `regex` and PCRE2's JIT.

mod searcher;
mod work;

use anyhow::{Result, ensure};
use ofa_bench::duel::{self, Duel};
use ofa_bench::report::{Goal, Lost, Summary};
use ofa_bench::wild::{AnyRegex, Wild};
use ofa_bench::{Compiled, Options, Suite, compiled};
use regex_syntax::hir::Look;

use work::{Inputs, Trial, Work};

static CASES: &[Compiled<AnyRegex>] = compiled!("wild");

struct Measured {
    work: Work,
    /// The pattern starts with `^`, so a search of a whole text is over at once.
    anchored: bool,
    duel: Duel,
}

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("Patterns from real programs", options);
    let works: Vec<_> = Work::ALL.into_iter().filter(|it| suite.options.does(&it.name())).collect();
    ensure!(!works.is_empty(), "no such work; there are {:?}", Work::ALL.map(Work::name));
    let measured = measure(&suite, &works)?;
    let duels = |wanted: &dyn Fn(&Measured) -> bool| -> Vec<_> {
        measured.iter().filter(|case| wanted(case)).map(|case| &case.duel).collect()
    };

    let mut summary = Summary::default();
    for work in works {
        let title = work.title();
        let all = duels(&|case| case.work == work);
        let unit = if work.is_on_lines() { "a line" } else { "the whole text" };
        let rival = if work.has_both_peers() { "faster peer" } else { "regex" };
        duel::print(&format!("{title}, time for {unit}"), rival, all.clone(), suite.options.rows());
        summary.speedups(&title, &duel::speedups(all), work.goal());
        if matches!(work, Work::FindIter | Work::ReplaceAll) {
            let scanning = duel::speedups(duels(&|case| case.work == work && !case.anchored));
            summary.speedups(&format!("{title}, unanchored only"), &scanning, Goal::NONE);
        }
    }
    let lines = duel::speedups(duels(&|case| case.work.is_on_lines()));
    summary.speedups("All lines", &lines, Goal::new(3.0, 0.9, Lost::Percent(1)));
    let texts = duel::speedups(duels(&|case| matches!(case.work, Work::Text(_))));
    summary.speedups("`captures_iter`, all texts", &texts, Goal::new(2.8, 0.7, Lost::Percent(2)));
    summary.print();
    suite.finish()
}

fn measure(suite: &Suite, works: &[Work]) -> Result<Vec<Measured>> {
    let cases = suite.select::<Wild, _>(CASES)?;
    let mut measured = Vec::new();
    if cases.is_empty() {
        return Ok(measured);
    }
    let inputs = Inputs::load(works)?;
    for (wild, regex) in cases {
        let pattern = &wild.pattern;
        let hir = regex_syntax::ParserBuilder::new().utf8(false).build().parse(pattern)?;
        let anchored = hir.properties().look_set_prefix().contains(Look::Start);
        let has_groups = hir.properties().explicit_captures_len() > 0;
        let trial = Trial { suite, inputs: &inputs, wild: &wild, has_groups };
        for &work in works.iter().filter(|work| !(anchored && matches!(work, Work::Text(_)))) {
            let duel = match regex {
                AnyRegex::Str(ours) => trial.run(work, ours, &regex::Regex::new(pattern)?),
                AnyRegex::Bytes(ours) => trial.run(work, ours, &regex::bytes::Regex::new(pattern)?),
            };
            measured.push(Measured { work, anchored, duel: duel? });
        }
    }
    Ok(measured)
}

//! Sieves and gates as static values.

use ofa_format::filter::{ProbeParts, Unit};

use super::text;
use crate::filter::{Filter, Finder, Gate, Probes, Sieve};

pub fn sieve(sieve: &Sieve) -> String {
    let (first, second) = (filter(&sieve.first), text::optional(sieve.second.as_ref().map(filter)));
    format!("Sieve {{ first: {first}, second: {second}, is_sparse: {} }}", sieve.is_sparse())
}

fn filter(Filter { finder, span, short, lead, reach, .. }: &Filter) -> String {
    let finder = match finder {
        Finder::Probes(all) => {
            let [long, short] = [all.long, all.short]
                .map(|count| format!("({count}, Method::{:?})", all.method(count)));
            format!(
                "Probes(Probes::new({}, {}, [Method::{:?}, Method::{:?}], {long}, {short}))",
                probes(&all.ranked),
                literal(all),
                all.exact,
                all.sure
            )
        }
        Finder::Grams(grams) => {
            let (mask, present, details) =
                (grams.byte_mask, text::bytes(&grams.present), text::bytes(&grams.table));
            format!(
                "Grams(Grams {{ span: {span}, byte_mask: {mask}, present: {present}, details: {details} }})"
            )
        }
    };
    let reach = reach.iter().map(|run| {
        let (max, unit) = run.max().unwrap_or((usize::MAX, Unit::Byte));
        format!("Run({}, {}, Unit::{unit:?})", text::bytes(&run.bytes.class()), text::bound(max))
    });
    format!(
        "Filter {{ finder: Finder::{finder}, span: {span}, short: {short}, lead: {lead}, reach: &[{}] }}",
        text::list(reach, ", ")
    )
}

fn literal(Probes { ranked: probes, literal: (text, offset), .. }: &Probes) -> String {
    let is_other =
        |probe: &ProbeParts| !(*offset..offset + text.len()).contains(&probe.offset.into());
    let others =
        probes.iter().rev().fold(0, |others, probe| others << 1 | u16::from(is_other(probe)));
    let is_longer = text.len() > probes.iter().filter(|probe| !is_other(probe)).count();
    format!(
        "Literal {{ text: {}, offset: {offset}, others: {others}, is_longer: {is_longer} }}",
        text::bytes(text)
    )
}

pub fn probes(probes: &[ProbeParts]) -> String {
    text::bytes(&probes.iter().flat_map(ProbeParts::encode).collect::<Vec<_>>())
}

pub fn gate(gate: &Gate) -> String {
    let [firsts, seconds] = [0, 1].map(|side| {
        let mut table = [0; 256];
        for (bit, pair) in gate.pairs.iter().enumerate() {
            pair[side].iter().for_each(|byte| table[usize::from(byte)] |= 1 << bit);
        }
        text::long_words(&table)
    });
    format!(
        "Gate {{ firsts: {firsts}, seconds: {seconds}, needs: {} }}",
        text::long_words(&gate.needs)
    )
}

//! Turns sequences into the tables of a kernel that finds them.

use ofa_common::cost::Cost;
use ofa_common::filter::{BLOCK_POSITIONS, MAX_PROBES, Method, ProbeParts};
use ofa_common::keys::WINDOW_BYTES;

use super::lookup::{Halves, Lookup};
use super::sequences::{self, Sequence};
use super::shift_or::ShiftOr;
use super::spelling::SCRIPT_LEADS;
use crate::alphabet::text_model::TextModel;
use crate::base::byte_set::ByteSet;
use crate::base::ids::to_u32;
use crate::base::sort::Sort;

#[derive(Clone, Debug)]
pub enum Finder {
    Probes(Probes),
    ShiftOr(ShiftOr),
}

/// Tests at fixed offsets.
#[derive(Clone, Debug)]
pub struct Probes {
    /// The most telling first.
    pub ranked: Vec<ProbeParts>,
    /// `Set` or `Bucket`.
    pub exact: Method,
    /// The quickest method that passes no more than that.
    pub sure: Method,
    /// How many run on every block of long input at first.
    pub long: usize,
    /// How many long input is expected to end up with.
    likely: usize,
    /// Whether even the best few pass much.
    is_common: bool,
    /// How many run on short input.
    pub short: usize,
    /// The longest run of offsets at which only one byte passes, and the first of those.
    pub literal: (Vec<u8>, usize),
}

const BUCKETS: usize = 8;
/// Probes that pass more than this lose to the slower but sharper shift-or pass.
const BLUNT_RATE: f64 = 0.03;
/// Probes that pass less than this are not worth slowing with short sequences padded.
const PADDING_RATE: f64 = 0.005;
/// A probe that passes more than this rejects too little.
const USELESS_CHANCE: f64 = 0.97;
/// Eager probes are added while more than this share of positions is expected to survive them.
const LONG_SURVIVORS: f64 = 0.003;
const SHORT_SURVIVORS: f64 = 0.001;
const LONE_CHANCE: f64 = 0.15;
/// Once so few are expected to pass, a probe that passes most bytes is not worth making.
const SHARP_RATE: f64 = 0.01;
/// A few are kept all the same, as what follows a rare byte is seldom what is common elsewhere.
const DOUBTFUL_CHANCE: f64 = 0.85;
const MAX_EAGER: usize = 4;
/// Among buckets, a quick test of all their bytes serves if it passes less than this.
const QUICK_CHANCE: f64 = 0.04;

impl Finder {
    /// What it costs for each byte, where a machine costs 1.
    pub fn cost(&self) -> f64 {
        match self {
            Self::ShiftOr(_) => Cost::SHIFT_OR_BYTE.in_bytes(),
            Self::Probes(probes) => {
                let block = probes.method(probes.likely).cost().times(probes.likely);
                block.in_bytes() / f64::from(to_u32(BLOCK_POSITIONS))
            }
        }
    }
}

impl Probes {
    fn new(ranked: Vec<(ProbeParts, f64)>, exact: Method) -> Self {
        let eager = |most: f64| {
            let survivors =
                |count: usize| ranked[..count].iter().map(|probe| probe.1).product::<f64>();
            let is_telling =
                |count: &usize| ranked[*count].1 < 0.5 || survivors(*count) > SHARP_RATE;
            let limit = 1 + (1..ranked.len().min(MAX_EAGER)).take_while(is_telling).count();
            (1..limit).find(|&count| survivors(count) < most).unwrap_or(limit)
        };
        // One quick probe goes as fast as memory does, and the runtime adds to it if it has to.
        let (first, chance) = ranked[0];
        let is_enough =
            chance < LONE_CHANCE || (first.method <= Method::Folded && !first.byte.is_ascii());
        let (eager_for_long, short) = (eager(LONG_SURVIVORS), eager(SHORT_SURVIVORS));
        let long = if is_enough { 1 } else { eager_for_long };
        // Short input runs two probes in any case.
        let is_free = ranked.get(1).is_some_and(|second| second.0.method <= first.method);
        let short = short.max(1 + usize::from(is_free));
        // Where a run of one class passes some of its probes, it mostly passes the next one too.
        let is_alike =
            |(probe, _): &&(ProbeParts, f64)| (probe.low, probe.high) == (first.low, first.high);
        let likely = match ranked.iter().take_while(is_alike).count() {
            run if run > eager_for_long && first.method > Method::Byte => run,
            _ => eager_for_long,
        };
        Self {
            is_common: eager_for_long == MAX_EAGER,
            ranked: ranked.into_iter().map(|probe| probe.0).collect(),
            exact,
            sure: exact,
            literal: (Vec::new(), 0),
            long,
            likely,
            short,
        }
    }

    /// Whether they are many, and all for one common class.
    pub fn is_long_run(&self) -> bool {
        let first = self.ranked[0];
        self.ranked.len() > 2 * MAX_EAGER
            && self.is_common
            && self.ranked.iter().all(|probe| (probe.low, probe.high) == (first.low, first.high))
    }

    /// The quickest method that serves so many of the probes.
    pub fn method(&self, count: usize) -> Method {
        self.ranked[..count].iter().map(|probe| probe.method).fold(Method::Byte, Method::max)
    }
}

/// The finder, the bytes that it looks at, and the share of positions that it passes.
pub fn choose(whole: &[Sequence], model: &TextModel) -> (Finder, usize, f64) {
    let cut = |span: usize| {
        let pad = |sequence: &Sequence| {
            sequence.iter().copied().chain(std::iter::repeat(ByteSet::ALL)).take(span).collect()
        };
        let mut sequences: Vec<Sequence> = whole.iter().map(pad).collect();
        // Short sequences go together, as they let anything pass in their buckets.
        sequences.order_by(|a, b| {
            (a[span - 1] == ByteSet::ALL, a).cmp(&(b[span - 1] == ByteSet::ALL, b))
        });
        sequences.dedup();
        sequences
    };
    // In a union, one script's letters would pass with the first bytes of another's.
    let is_script =
        |sequence: &Sequence| SCRIPT_LEADS.iter().any(|&lead| sequence[0] == ByteSet::of(lead));
    let mut span = sequences::span(whole);
    let sequences = cut(span);
    let union = sequences::union(&sequences);
    let rate = sequences::sequence_rate(&union, model);
    let sharper = (sequences.len() > 1)
        .then(|| bucketed(&sequences, &union, model))
        .filter(|bucketed| bucketed.1 < rate / 2.0 || sequences.iter().any(is_script));
    let (mut probes, mut rate) = sharper.unwrap_or_else(|| (single(&union, model), rate));
    let longer = sequences::padded_span(whole);
    if longer > span
        && (rate > PADDING_RATE || longer > sequences::PADDED_SPAN)
        && let sequences = cut(longer)
        && let padded = bucketed(&sequences, &sequences::union(&sequences), model)
        && (padded.1 < rate / 2.0 || longer > sequences::PADDED_SPAN)
    {
        (span, (probes, rate)) = (longer, padded);
    }
    if sequences.len() > BUCKETS && rate > BLUNT_RATE {
        let mut windows: Vec<Sequence> =
            whole.iter().map(|it| it[..it.len().min(WINDOW_BYTES)].to_vec()).collect();
        windows.order();
        windows.dedup();
        let pass = ShiftOr::new(&windows, windows.len(), model);
        let hits: f64 = windows.iter().map(|window| sequences::sequence_rate(window, model)).sum();
        if hits.max(pass.rate) < rate / 2.0 {
            let longest = windows.iter().map(Vec::len).fold(span, usize::max);
            return (Finder::ShiftOr(pass), longest, hits);
        }
    }
    (Finder::Probes(probes), span, rate)
}

/// The probes worth making, each with its chance, the most telling first.
///
/// An offset next to a chosen one says less, since neighbouring bytes go together. Offset 0 is always
/// among them, so that no candidate is inside a character.
fn ranked(mut left: Vec<(ProbeParts, f64)>) -> Vec<(ProbeParts, f64)> {
    left.retain(|(probe, chance)| probe.offset == 0 || *chance < USELESS_CHANCE);
    let mut scores: Vec<f64> = left
        .iter()
        .map(|(probe, chance)| (chance + 0.001) * probe.method.cost().in_bytes())
        .collect();
    let (mut chosen, mut rate) = (Vec::new(), 1.0);
    while chosen.len() < MAX_PROBES
        && let Some(mut best) = (0..left.len()).min_by(|&a, &b| scores[a].total_cmp(&scores[b]))
    {
        if chosen.len() + 1 == MAX_PROBES && left[0].0.offset == 0 {
            best = 0;
        }
        let (probe, _) = (left.remove(best), scores.remove(best));
        for ((other, _), score) in left.iter().zip(&mut scores) {
            *score *= 1.0 + 1.0 / f64::from(probe.0.offset.abs_diff(other.offset));
            // A byte that has passed is likely to come again.
            if (other.low, other.high) == (probe.0.low, probe.0.high) {
                *score = (*score + 0.005) * 1.5;
            }
        }
        if probe.0.offset == 0
            || probe.1 < 0.5
            || rate > SHARP_RATE
            || (chosen.len() < MAX_EAGER && probe.1 < DOUBTFUL_CHANCE)
        {
            rate *= probe.1;
            chosen.push(probe);
        }
    }
    chosen
}

/// Probes for one sequence.
fn single(sequence: &Sequence, model: &TextModel) -> Probes {
    let (mut all, mut is_quick_exact) = (Vec::<(ProbeParts, f64)>::new(), true);
    for (offset, &bytes) in sequence.iter().enumerate() {
        all.push(match all.last() {
            Some(&(last, chance)) if bytes == sequence[offset - 1] => {
                (ProbeParts { offset: last.offset + 1, ..last }, chance)
            }
            _ => {
                let lookup = Lookup::new(bytes, offset);
                is_quick_exact &= lookup.is_quick_exact;
                (lookup.parts, model.chance(bytes))
            }
        });
    }
    let probes = Probes::new(ranked(all), Method::Set);
    let sure = match probes.method(probes.ranked.len()) {
        quickest if is_quick_exact => quickest,
        _ => Method::Set,
    };
    Probes { sure, literal: literal(sequence), ..probes }
}

fn literal(sequence: &Sequence) -> (Vec<u8>, usize) {
    let run = |offset: usize| sequence[offset..].iter().take_while(|bytes| bytes.len() == 1);
    let starts =
        (0..sequence.len()).filter(|&offset| offset == 0 || sequence[offset - 1].len() != 1);
    let offset = starts.max_by_key(|&offset| run(offset).count()).unwrap_or(0);
    (run(offset).flat_map(|bytes| bytes.iter()).collect(), offset)
}

/// Probes that give each bucket of similar sequences its own bit, and the share that passes them.
fn bucketed(sequences: &[Sequence], union: &Sequence, model: &TextModel) -> (Probes, f64) {
    let buckets = buckets(sequences);
    let (mut all, mut passing) = (Vec::new(), vec![Sequence::new(); buckets.len()]);
    for (offset, &bytes) in union.iter().enumerate() {
        let mut halves = Halves::default();
        for (bit, (bucket, passing)) in buckets.iter().zip(&mut passing).enumerate() {
            halves.allow(bucket[offset], bit);
            passing.push(halves.passing(bit));
        }
        let (quick, chance) = (Lookup::new(bytes, offset).parts, model.chance(bytes));
        let is_quick =
            quick.method != Method::Set && (chance < QUICK_CHANCE || quick.method == Method::Byte);
        let method = if is_quick { quick.method } else { Method::Bucket };
        all.push((
            ProbeParts { low: halves.low, high: halves.high, method, ..quick },
            chance.min(0.49),
        ));
    }
    (Probes::new(ranked(all), Method::Bucket), sequences::rate(&passing, union.len(), model))
}

/// Merges sorted sequences into buckets. Sequences that agree on ASCII go together first, since they
/// differ only by what Unicode adds to a class.
fn buckets(sequences: &[Sequence]) -> Vec<Sequence> {
    let has_ascii = |sequence: &Sequence| sequence.iter().all(|bytes| bytes.meets(ByteSet::ASCII));
    let (ascii, other): (Vec<_>, Vec<_>) = sequences.iter().cloned().partition(has_ascii);
    let spare = if other.is_empty() { 0 } else { BUCKETS.saturating_sub(ascii.len()).max(1) };
    [merged(&ascii, BUCKETS - spare), merged(&other, spare)].concat()
}

fn merged(sequences: &[Sequence], count: usize) -> Vec<Sequence> {
    let count = count.min(sequences.len());
    let bound = |index: usize| index * sequences.len() / count;
    (0..count).map(|index| sequences::union(&sequences[bound(index)..bound(index + 1)])).collect()
}

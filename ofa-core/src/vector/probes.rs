//! Picks the probes of a shared kernel. A probe tests the byte at one offset of a stretch, for a whole block
//! of positions at once.
//!
//! Probes in buckets are Teddy, from Hyperscan: each bucket of sequences has a bit in the nibble tables, and
//! a position passes if one bit survives all the probes. Unlike in Teddy, the offsets need not be the first
//! few.
//!
//! The best few probes are *eager*: they run on every block. The others run only where those pass.

use ofa_common::cost::Cost;
use ofa_common::filter::{MAX_PROBES, Method, ProbeParts};

use super::lookup::{Lookup, NibbleTables};
use super::sequences::{self, Sequence};
use crate::alphabet::text_model::{ProbeScore, TextModel};
use crate::base::byte_set::ByteSet;

/// Teddy has a bucket for each bit of a byte.
pub const BUCKETS: usize = 8;
/// Most eager probes.
const MAX_EAGER: usize = 4;
/// On long input, eager probes are added while more than this share of positions is expected to survive them.
const LONG_SURVIVORS: f64 = 0.003;
/// On short input, eager probes are added while more than this share of positions is expected to survive
/// them.
const SHORT_SURVIVORS: f64 = 0.001;
/// Long input starts with one probe alone if that has less than this chance to pass.
const LONE_CHANCE: f64 = 0.15;
/// A probe with at least this chance to pass rejects too little to be made at all.
const USELESS_CHANCE: f64 = 0.97;
/// A probe with at least this chance to pass is *weak*.
const WEAK_CHANCE: f64 = 0.5;
/// Once no more than this share of positions is expected to survive, a weak probe is not worth making.
const SHARP_RATE: f64 = 0.01;
/// Among the first few probes, a weak one below this chance is kept all the same. What follows a rare byte is
/// seldom what is common elsewhere.
const KEPT_WEAK_CHANCE: f64 = 0.85;
/// The highest chance that a Teddy probe is given. It also tells buckets apart, so it never counts as weak.
const MOST_TEDDY_CHANCE: f64 = 0.49;
/// In Teddy, a quick test for the bytes of all buckets serves if it has less than this chance to pass.
const QUICK_CHANCE: f64 = 0.04;

/// Tests at fixed offsets of a stretch.
#[derive(Clone, Debug)]
pub struct Probes {
    /// The probes, the most telling first.
    pub ranked: Vec<ProbeParts>,
    /// The method of the exact test: `Bucket` for Teddy, and otherwise `Set`.
    pub exact: Method,
    /// The quickest method that passes no more than `exact` does.
    pub sure: Method,
    /// How many probes are eager on long input at first. The runtime adds to them if it has to.
    pub long: usize,
    /// How many eager probes long input is expected to end up with.
    likely: usize,
    /// Whether long input is expected to need as many eager probes as there can be.
    is_common: bool,
    /// How many probes are eager on short input.
    pub short: usize,
    /// The longest literal text in the stretch, and its offset.
    pub literal: (Vec<u8>, usize),
}

/// A probe, with the chance that a byte passes it.
#[derive(Clone, Copy)]
struct Probe {
    parts: ProbeParts,
    chance: f64,
}

impl Probes {
    /// Probes for one sequence.
    pub(super) fn single(sequence: &Sequence, model: &TextModel) -> Self {
        let mut all = Vec::<Probe>::new();
        let mut is_quick_exact = true;
        for (offset, &bytes) in sequence.iter().enumerate() {
            all.push(match all.last() {
                Some(&Probe { parts, chance }) if bytes == sequence[offset - 1] => {
                    Probe { parts: ProbeParts { offset: parts.offset + 1, ..parts }, chance }
                }
                _ => {
                    let lookup = Lookup::new(bytes, offset);
                    is_quick_exact &= lookup.is_quick_exact;
                    Probe { parts: lookup.parts, chance: model.chance(bytes) }
                }
            });
        }
        let probes = Self::new(&ranked(all), Method::Set);
        let sure = if is_quick_exact { probes.method(probes.ranked.len()) } else { Method::Set };
        Self { sure, literal: longest_literal(sequence), ..probes }
    }

    /// Teddy for sorted sequences of one length, and the share of positions that is expected to pass.
    pub(super) fn teddy(sequences: &[Sequence], model: &TextModel) -> (Self, f64) {
        let union = sequences::union(sequences);
        let buckets = buckets(sequences);
        let mut all = Vec::new();
        // What the tables let pass for each bucket, which may be more than the bucket has.
        let mut passing = vec![Sequence::new(); buckets.len()];
        for (offset, &bytes) in union.iter().enumerate() {
            let mut tables = NibbleTables::default();
            for (bit, (bucket, passing)) in buckets.iter().zip(&mut passing).enumerate() {
                tables.allow(bucket[offset], bit);
                passing.push(tables.passing(bit));
            }
            let quick = Lookup::new(bytes, offset).parts;
            let chance = model.chance(bytes);
            let is_quick = quick.method != Method::Set
                && (chance < QUICK_CHANCE || quick.method == Method::Byte);
            let method = if is_quick { quick.method } else { Method::Bucket };
            all.push(Probe {
                parts: ProbeParts { low: tables.low, high: tables.high, method, ..quick },
                chance: chance.min(MOST_TEDDY_CHANCE),
            });
        }
        (Self::new(&ranked(all), Method::Bucket), sequences::rate(&passing, union.len(), model))
    }

    fn new(ranked: &[Probe], exact: Method) -> Self {
        let Probe { parts: first, chance } = ranked[0];
        let eager_for_long = eager(ranked, LONG_SURVIVORS);
        // One quick probe goes as fast as memory does, and the runtime adds to it if it has to.
        let is_one_enough =
            chance < LONE_CHANCE || (first.method <= Method::Folded && !first.byte.is_ascii());
        // Short input runs two probes in any case.
        let is_second_free =
            ranked.get(1).is_some_and(|second| second.parts.method <= first.method);
        // Where a run of one class passes some of its probes, it mostly passes the next one too.
        let alike = ranked.iter().take_while(|it| have_one_class(&it.parts, &first)).count();
        let is_run = alike > eager_for_long && first.method > Method::Byte;
        Self {
            ranked: ranked.iter().map(|probe| probe.parts).collect(),
            exact,
            sure: exact,
            long: if is_one_enough { 1 } else { eager_for_long },
            likely: if is_run { alike } else { eager_for_long },
            is_common: eager_for_long == MAX_EAGER,
            short: eager(ranked, SHORT_SURVIVORS).max(1 + usize::from(is_second_free)),
            literal: (Vec::new(), 0),
        }
    }

    /// Whether the probes are many, and all for one common class.
    pub fn is_long_run(&self) -> bool {
        self.ranked.len() > 2 * MAX_EAGER
            && self.is_common
            && self.ranked.iter().all(|probe| have_one_class(probe, &self.ranked[0]))
    }

    /// The quickest method that serves the first `count` probes.
    pub fn method(&self, count: usize) -> Method {
        self.ranked[..count].iter().map(|probe| probe.method).fold(Method::Byte, Method::max)
    }

    /// What the eager probes are expected to cost for a block of long input.
    pub(super) fn block_cost(&self) -> Cost {
        self.method(self.likely).cost().times(self.likely)
    }
}

fn have_one_class(a: &ProbeParts, b: &ProbeParts) -> bool {
    a.low == b.low && a.high == b.high
}

/// How many probes should be eager, for less than the share `wanted` of positions to survive them.
fn eager(ranked: &[Probe], wanted: f64) -> usize {
    let survivors =
        |count: usize| ranked[..count].iter().map(|probe| probe.chance).product::<f64>();
    let is_telling =
        |&index: &usize| ranked[index].chance < WEAK_CHANCE || survivors(index) > SHARP_RATE;
    let most = 1 + (1..ranked.len().min(MAX_EAGER)).take_while(is_telling).count();
    (1..most).find(|&count| survivors(count) < wanted).unwrap_or(most)
}

/// The probes worth making, the most telling first. `left` has one for each offset, in order. Offset 0 is
/// always among the result, so that no candidate is inside a character.
fn ranked(mut left: Vec<Probe>) -> Vec<Probe> {
    left.retain(|probe| probe.parts.offset == 0 || probe.chance < USELESS_CHANCE);
    let mut scores: Vec<_> = left
        .iter()
        .map(|probe| ProbeScore::new(probe.chance, probe.parts.method.cost().in_bytes()))
        .collect();
    let mut chosen = Vec::new();
    let mut rate = 1.0;
    while chosen.len() < MAX_PROBES
        && let Some(mut best) = (0..left.len()).min_by(|&a, &b| scores[a].0.total_cmp(&scores[b].0))
    {
        if chosen.len() + 1 == MAX_PROBES && left[0].parts.offset == 0 {
            best = 0;
        }
        let probe = left.remove(best);
        scores.remove(best);
        for (other, score) in left.iter().zip(&mut scores) {
            score.note_neighbour(probe.parts.offset.abs_diff(other.parts.offset).into());
            if have_one_class(&other.parts, &probe.parts) {
                score.note_same_class();
            }
        }
        if probe.parts.offset == 0
            || probe.chance < WEAK_CHANCE
            || rate > SHARP_RATE
            || (chosen.len() < MAX_EAGER && probe.chance < KEPT_WEAK_CHANCE)
        {
            rate *= probe.chance;
            chosen.push(probe);
        }
    }
    chosen
}

/// The longest run of offsets at which only one byte passes: those bytes, and the first of the offsets.
fn longest_literal(sequence: &Sequence) -> (Vec<u8>, usize) {
    let run = |offset: usize| sequence[offset..].iter().take_while(|bytes| bytes.len() == 1);
    let starts =
        (0..sequence.len()).filter(|&offset| offset == 0 || sequence[offset - 1].len() != 1);
    let offset = starts.max_by_key(|&offset| run(offset).count()).unwrap_or(0);
    (run(offset).flat_map(|bytes| bytes.iter()).collect(), offset)
}

/// Merges sorted sequences into Teddy's buckets. Sequences that ASCII text can fit get buckets apart from the
/// others, which are mostly what Unicode adds to a class. The others get the buckets that are left, and at
/// least one.
fn buckets(sequences: &[Sequence]) -> Vec<Sequence> {
    let has_ascii = |sequence: &Sequence| sequence.iter().all(|bytes| bytes.meets(ByteSet::ASCII));
    let (ascii, other): (Vec<_>, Vec<_>) = sequences.iter().cloned().partition(has_ascii);
    let spare = if other.is_empty() { 0 } else { BUCKETS.saturating_sub(ascii.len()).max(1) };
    [merged(&ascii, BUCKETS - spare), merged(&other, spare)].concat()
}

/// Cuts the list into at most `count` even pieces, and returns the union of each.
fn merged(sequences: &[Sequence], count: usize) -> Vec<Sequence> {
    let count = count.min(sequences.len());
    let bound = |index: usize| index * sequences.len() / count;
    (0..count).map(|index| sequences::union(&sequences[bound(index)..bound(index + 1)])).collect()
}

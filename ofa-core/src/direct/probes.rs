//! Picks the probes that direct code has inline, to find its candidates on a line.
//!
//! They compare with ranges, as the target's baseline vectors have no shuffle. So they cannot be Teddy, and
//! each alternative has tests of its own. Costs are in cycles for one vector of input.

use super::classes::operations;
use crate::alphabet::text_model::{self, ProbeScore, TextModel};
use crate::base::byte_set::ByteSet;
use crate::base::ids::to_u32;
use crate::vector::{self, Sequence};

/// The cost of one vector operation.
const OPERATION: f64 = 0.4;
/// The cost if all 16 positions were false candidates.
const ALL_FALSE: f64 = 16.0 * 30.0;
/// The cost of a shared kernel, with its share of the call and the set-up.
const SHARED_KERNEL: f64 = 50.0;
/// The cost of the shared kernel that passes a run of any class, which needs no set-up.
const SHARED_RUN: f64 = 10.0;

/// Most operations in one probe.
const MOST_OPERATIONS: usize = 11;
/// Most probes for a lone sequence.
const MOST_PROBES: usize = 4;
/// Most probes for each of several sequences.
const ALTERNATIVE_PROBES: usize = 2;
/// Most sequences that get probes of their own.
const MOST_ALTERNATIVES: usize = 8;
/// Of a longer text, only the end is probed.
const LONGEST_TEXT: usize = 16;
/// A probe that passes more than this rejects too little.
const USELESS_CHANCE: f64 = 0.8;

/// The bytes that pass at one offset of a window.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Test {
    pub offset: usize,
    pub bytes: ByteSet,
}

/// A window passes if it passes all the tests of one alternative.
pub struct Probes {
    pub alternatives: Vec<Vec<Test>>,
    /// The share of positions that is expected to pass.
    rate: f64,
}

impl Probes {
    /// The cheapest probes that pass wherever one of the sequences fits, if any are of use.
    pub fn new(sequences: &[Sequence], model: &TextModel) -> Option<Self> {
        let union = vector::union_of(sequences);
        let together = Self::for_sequence(&union, MOST_PROBES, model);
        let apart = Self::for_each(sequences, union.len(), model);
        together.into_iter().chain(apart).min_by(|a, b| a.cost().total_cmp(&b.cost()))
    }

    /// The tests for one text, which has a byte of each of these sets.
    pub fn for_text(text: &[ByteSet], model: &TextModel) -> Option<Vec<Test>> {
        let start = text.len().saturating_sub(LONGEST_TEXT);
        Self::for_sequence(&text[start..], MOST_PROBES, model)?.alternatives.pop()
    }

    /// Whether a shared kernel that passes this share of positions would be quicker.
    pub fn lose_to_kernel(&self, rate: f64) -> bool {
        self.cost() > SHARED_KERNEL + false_candidates(rate)
    }

    fn cost(&self) -> f64 {
        let tests = self.alternatives.iter().flatten();
        let operations: usize = tests.map(|test| operations(test.bytes)).sum();
        OPERATION * f64::from(to_u32(operations)) + false_candidates(self.rate)
    }

    /// Probes for each sequence apart, within its first `span` bytes.
    fn for_each(sequences: &[Sequence], span: usize, model: &TextModel) -> Option<Self> {
        let has_ascii =
            |sequence: &Sequence| sequence[..span].iter().all(|it| it.meets(ByteSet::ASCII));
        let (mut apart, foreign): (Vec<_>, Vec<_>) = sequences.iter().cloned().partition(has_ascii);
        // What Unicode adds to the classes is rare, so one alternative does for all of it.
        if apart.is_empty() {
            apart = foreign;
        } else if !foreign.is_empty() {
            apart.push(vector::union_of(&foreign));
        }
        let mut all = Self { alternatives: Vec::new(), rate: 0.0 };
        for sequence in &apart {
            let Self { mut alternatives, rate } =
                Self::for_sequence(&sequence[..span], ALTERNATIVE_PROBES, model)?;
            if !all.alternatives.contains(&alternatives[0]) {
                all.alternatives.append(&mut alternatives);
                all.rate += rate;
            }
            if all.alternatives.len() > MOST_ALTERNATIVES {
                return None;
            }
        }
        Some(all).filter(|all| all.alternatives.len() > 1)
    }

    /// Up to `most` probes for one sequence. The most telling offset is added for as long as that pays. A
    /// second is always taken, since input tends to be rich in what a pattern names.
    fn for_sequence(sequence: &[ByteSet], most: usize, model: &TextModel) -> Option<Self> {
        let mut left = Offset::all(sequence, model);
        let mut probes = Self { alternatives: vec![Vec::new()], rate: 1.0 };
        while probes.alternatives[0].len() < most
            && let Some(best) =
                (0..left.len()).min_by(|&a, &b| left[a].score.0.total_cmp(&left[b].score.0))
        {
            let Offset { test, chance, .. } = left.remove(best);
            let tests = [&probes.alternatives[0][..], &[test]].concat();
            let more = Self { alternatives: vec![tests], rate: probes.rate * chance };
            if probes.alternatives[0].len() >= 2 && more.cost() >= probes.cost() {
                break;
            }
            probes = more;
            for other in &mut left {
                other.allow_for(test);
            }
        }
        Some(probes).filter(|probes| !probes.alternatives[0].is_empty())
    }
}

/// Whether a shared kernel that passes `rate` of the positions beats a run to each first byte, which has this
/// chance.
pub fn run_loses_to_kernel(chance: f64, rate: f64) -> bool {
    SHARED_RUN + false_candidates(chance) > SHARED_KERNEL + false_candidates(rate)
}

/// The cost of the candidates, if the text model expects this share of positions to pass.
fn false_candidates(rate: f64) -> f64 {
    ALL_FALSE * text_model::searched_rate(rate)
}

/// An offset that could be probed.
struct Offset {
    test: Test,
    /// The chance that a position passes the test, if it has passed the probes so far.
    chance: f64,
    score: ProbeScore,
}

impl Offset {
    /// The offsets whose tests are cheap enough and reject enough.
    fn all(sequence: &[ByteSet], model: &TextModel) -> Vec<Self> {
        let mut all = Vec::<Self>::new();
        for (offset, &exact) in sequence.iter().enumerate() {
            if let Some(last) = all.last().filter(|last| last.test.offset + 1 == offset)
                && sequence[offset - 1] == exact
            {
                all.push(Self { test: Test { offset, ..last.test }, ..*last });
                continue;
            }
            // Bytes outside ASCII are mostly rare beside ASCII, and all of them are one range.
            let coarse = exact.union(ByteSet::NON_ASCII);
            let is_mixed = exact.meets(ByteSet::ASCII) && exact.meets(ByteSet::NON_ASCII);
            let is_costly = operations(exact) > MOST_OPERATIONS;
            let bytes = if is_costly && is_mixed { coarse } else { exact };
            let chance = model.chance(bytes);
            let operations = operations(bytes);
            if chance < USELESS_CHANCE && operations <= MOST_OPERATIONS {
                let score = ProbeScore::new(chance, f64::from(to_u32(operations)).sqrt());
                all.push(Self { test: Test { offset, bytes }, chance, score });
            }
        }
        all
    }

    /// Updates this offset for a probe that has been chosen.
    fn allow_for(&mut self, chosen: Test) {
        self.score.note_neighbour(chosen.offset.abs_diff(self.test.offset));
        if chosen.bytes == self.test.bytes {
            self.score.note_same_class();
            self.chance = text_model::chance_again(self.chance);
        }
    }
}

//! Inputs for one macro call, built from matches, near misses and noise.

use regex_syntax::hir::Hir;

use super::near_misses::NearMisses;
use super::sample::sample;
use super::{pick, rng_for};
use crate::{Haystack, Rng, Spec};

const NOISE: &[&str] = &[
    "a", "a", "b", "b", "c", "A", "0", "_", "-", " ", " ", "\n", "\r", "\r\n", "\0", "é", "я", "ſ",
    "\u{212A}", "\u{301}", "\u{A0}", "٣", "☃", "中", "𝛼", "💩",
];
/// Stray, cut off, overlong, a surrogate, and past the last code point.
const INVALID: &[&[u8]] = &[
    b"\xFF",
    b"\x80",
    b"\xA9",
    b"\xC3",
    b"\xE2\x98",
    b"\xF0\x9F\x92",
    b"\xC0\x80",
    b"\xE0\x80\x80",
    b"\xED\xA0\x80",
    b"\xF4\x90\x80\x80",
];
const FILLERS: &[&str] = &["~", "~", " ", "~~~~~~~\n", "z", "ю", "the quick brown fox. "];

const SEPARATORS: &[&str] = &[" ", " ", "~", "\n", ", ", "é"];
/// Lengths at which a search may change its ways: the powers of two, and what lies half way between.
const THRESHOLDS: [usize; 24] = {
    let (mut all, mut index) = ([0; 24], 0);
    while index < all.len() {
        all[index] = (4 + 2 * (index % 2)) << (index / 2);
        index += 1;
    }
    all
};

/// The longest near miss that is repeated, so that a few kilobytes hold many.
const LONGEST_UNIT: usize = 200;

/// Makes the same inputs for the same patterns in every run.
#[derive(Debug)]
pub struct Inputs {
    rng: Rng,
    haystack: Haystack,
    patterns: Vec<Hir>,
}

impl Inputs {
    /// The generator for the patterns of `spec`.
    pub fn new(spec: &Spec) -> Self {
        let mut patterns = spec.syntax_trees();
        if patterns.is_empty() {
            patterns.push(Hir::empty());
        }
        Self { rng: rng_for(&spec.patterns.as_slice().concat()), haystack: spec.haystack, patterns }
    }

    /// The empty input, then `rounds` times a match, a near miss and two short mixtures.
    pub fn short(&mut self, rounds: usize) -> Vec<Vec<u8>> {
        let mut inputs = vec![Vec::new()];
        for _ in 0..rounds {
            inputs.extend([self.matching(), self.near_miss(), self.dense(4), self.dense(20)]);
        }
        inputs.sort_by(|left, right| (left.len(), left).cmp(&(right.len(), right)));
        inputs.dedup();
        inputs
    }

    /// A string that matches, unless an assertion forbids it.
    pub fn matching(&mut self) -> Vec<u8> {
        let mut out = Vec::new();
        let pattern = pick(&mut self.rng, &self.patterns);
        sample(&mut self.rng, pattern, &mut out);
        out
    }

    /// A match with one part cut, changed, added or doubled.
    pub fn near_miss(&mut self) -> Vec<u8> {
        let input = self.matching();
        let cuts: Vec<_> =
            (0..=input.len()).filter(|&at| self.haystack.is_boundary(&input, at)).collect();
        let index = self.rng.usize(..cuts.len());
        let (head, tail) = input.split_at(cuts[index]);
        let rest = &input[cuts[(index + 1).min(cuts.len() - 1)]..];
        match self.rng.u8(..6) {
            0 => head.to_vec(),
            1 => tail.to_vec(),
            2 => [head, rest].concat(),
            3 => [head, self.noise(), rest].concat(),
            4 => [head, self.noise(), tail].concat(),
            _ => [head, &input].concat(),
        }
    }

    /// A near miss to repeat, and an ending that is a match, the end of one, or nothing.
    pub fn near_misses(&mut self) -> NearMisses {
        let found = self.matching();
        let cut = self.rng.usize(..=found.len());
        let (head, tail) = found.split_at(self.boundary_before(&found, cut));
        let mut unit = match self.rng.u8(..5) {
            0 => head.to_vec(),
            1 => tail.to_vec(),
            2 => [head, self.noise()].concat(),
            3 => pick(&mut self.rng, FILLERS).as_bytes().to_vec(),
            _ => self.near_miss(),
        };
        unit.truncate(self.boundary_before(&unit, LONGEST_UNIT));
        if unit.is_empty() {
            unit.extend(self.noise());
        }
        let ending = pick(&mut self.rng, &[&found[..], &found, tail, &[]]).to_vec();
        NearMisses { unit, ending }
    }

    fn boundary_before(&self, input: &[u8], at: usize) -> usize {
        (0..=at.min(input.len())).rfind(|&at| self.haystack.is_boundary(input, at)).unwrap_or(0)
    }

    fn noise(&mut self) -> &'static [u8] {
        if self.haystack == Haystack::Bytes && self.rng.u8(..5) == 0 {
            return INVALID[self.rng.usize(..INVALID.len())];
        }
        pick(&mut self.rng, NOISE).as_bytes()
    }

    /// At least `length` bytes of matches, near misses and noise.
    pub fn dense(&mut self, length: usize) -> Vec<u8> {
        let mut out = Vec::new();
        while out.len() < length {
            match self.rng.u8(..5) {
                0 => out.extend(self.matching()),
                1 => out.extend(self.near_miss()),
                _ => out.extend_from_slice(self.noise()),
            }
        }
        out
    }

    /// Exactly `length` bytes that most patterns pass over.
    fn filler(&mut self, length: usize) -> Vec<u8> {
        let filler = pick(&mut self.rng, FILLERS);
        let mut out = filler.repeat(length / filler.len()).into_bytes();
        out.resize(length, b'~');
        out
    }

    /// Matches that touch or cross the edges of 16, 32 and 64-byte blocks, and one in the tail.
    pub fn across_edges(&mut self) -> Vec<u8> {
        let mut out = Vec::new();
        for _ in 0..self.rng.usize(1..=4) {
            let piece = self.matching();
            let block = *pick(&mut self.rng, &[16, 32, 64, 64, 128]);
            let before_edge = self.rng.usize(..=piece.len());
            let edge = (out.len() + before_edge + 1).next_multiple_of(block);
            out.extend(self.filler(edge - before_edge - out.len()));
            out.extend(piece);
        }
        let gap = self.rng.usize(..100);
        out.extend(self.filler(gap));
        out.extend(if self.rng.u8(..4) == 0 { self.near_miss() } else { self.matching() });
        out
    }

    /// About `length` bytes in which sparse, dense and nearly matching stretches take turns, so
    /// that a filter pays, then fires all the time, then pays again.
    pub fn long(&mut self, length: usize) -> Vec<u8> {
        let mut out = Vec::new();
        let mut stretch = self.rng.u8(..3);
        while out.len() < length {
            let size = self.rng.usize(length / 16..=length / 4).max(1);
            let end = out.len() + size;
            let miss = self.near_miss();
            while out.len() < end {
                match stretch % 3 {
                    0 => {
                        let gap = self.rng.usize(1..=size);
                        out.extend(self.filler(gap));
                        out.extend(self.matching());
                    }
                    1 => out.extend(self.dense(size)),
                    _ => out.extend([&miss, self.noise()].concat()),
                }
            }
            stretch += 1;
        }
        out.extend(self.matching());
        out
    }

    /// A length of up to about `longest`, on one side or the other of a threshold.
    fn near_threshold(&mut self, longest: usize) -> usize {
        let threshold = *pick(
            &mut self.rng,
            &THRESHOLDS[..THRESHOLDS.partition_point(|&it| it <= longest).max(1)],
        );
        let spread = *pick(&mut self.rng, &[1, 1, 8, 24]);
        (threshold + self.rng.usize(..=2 * spread)).saturating_sub(spread)
    }

    /// Prefixes and suffixes of matches, and whole ones, joined by nothing, by a separator or by filler.
    /// Its length is near a threshold of up to `longest`, and more often a large one than a small one.
    pub fn pieces(&mut self, longest: usize) -> Vec<u8> {
        let length = self.near_threshold(longest).max(self.near_threshold(longest));
        // Each input has its own habits, so that some have no match until their end.
        let (whole_odds, filler_odds) =
            (*pick(&mut self.rng, &[0, 0, 1, 4]), *pick(&mut self.rng, &[0, 1, 4]));
        let (separator, few) =
            (*pick(&mut self.rng, SEPARATORS), [self.matching(), self.matching()]);
        let varies = self.rng.bool();
        let ending = if self.rng.u8(..4) == 0 { self.near_miss() } else { self.matching() };
        let mut out = Vec::new();
        while out.len() + ending.len() < length {
            let found = if varies { self.matching() } else { pick(&mut self.rng, &few).clone() };
            let cut = if self.rng.bool() {
                found.len().saturating_sub(1)
            } else {
                self.rng.usize(..=found.len())
            };
            let (head, tail) = found.split_at(self.boundary_before(&found, cut));
            match self.rng.u8(..12) {
                odds if odds < whole_odds => out.extend(&found),
                ..9 => out.extend(head),
                9 => out.extend(tail),
                10 => out.extend(&found[self.boundary_before(&found, 1)..]),
                _ => out.extend(self.near_miss()),
            }
            match self.rng.u8(..12) {
                odds if odds < filler_odds => {
                    let gap = self.near_threshold(length / 2);
                    out.extend(self.filler(gap));
                }
                ..8 => out.extend(separator.bytes()),
                _ => {}
            }
        }
        out.truncate(self.boundary_before(&out, length.saturating_sub(ending.len())));
        out.extend(ending);
        out
    }

    /// Inputs of every kind up to a few kilobytes.
    pub fn assorted(&mut self) -> Vec<Vec<u8>> {
        let mut inputs = self.short(5);
        inputs.extend([self.across_edges(), self.across_edges(), self.dense(150), self.long(2000)]);
        inputs.extend([64, 128, 512, 512].map(|longest| self.pieces(longest)));
        inputs
    }
}

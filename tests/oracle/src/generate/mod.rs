//! Seeded generators of patterns, and of inputs that nearly or wholly match them.

mod formats;
mod inputs;
mod near_misses;
mod patterns;
mod sample;
mod tables;

pub use formats::format;
pub use inputs::Inputs;
pub use near_misses::NearMisses;
pub use patterns::{Arounds, Shape, pattern, pattern_with, without_alphabet};
pub use tables::table;

use crate::{Haystack, Rng};

/// Text and bytes in turn.
pub fn alternating_haystack(index: usize) -> Haystack {
    if index.is_multiple_of(2) { Haystack::Text } else { Haystack::Bytes }
}

/// The seed for the patterns that go through rustc. `OFA_DRAW` picks others than those of CI.
pub fn drawn_seed(seed: u64) -> u64 {
    let draw = std::env::var("OFA_DRAW").map_or(0, |it| it.parse().expect("OFA_DRAW is a number"));
    seed + 1000 * draw
}

/// A generator that depends only on `key`, so that a failure repeats when its case runs alone.
pub fn rng_for(key: &str) -> Rng {
    let mix = |seed: u64, byte| seed.wrapping_mul(0x0100_0000_01B3) ^ u64::from(byte);
    Rng::with_seed(key.bytes().fold(0, mix))
}

/// One to six of `pieces` in a row, which may or may not make a pattern.
pub fn jumble(rng: &mut Rng, pieces: &[&str]) -> String {
    (0..rng.usize(1..7)).map(|_| *pick(rng, pieces)).collect()
}

/// Short texts of `letters`, on which a jumble's readings would differ.
pub fn short_texts(rng: &mut Rng, letters: &[&str]) -> Vec<String> {
    let text = |length| (0..length).map(|_| *pick(rng, letters)).collect();
    [0, 1, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 8].map(text).into()
}

/// One of `choices`.
pub fn pick<'c, T>(rng: &mut Rng, choices: &'c [T]) -> &'c T {
    &choices[rng.usize(..choices.len())]
}

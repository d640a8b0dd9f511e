//! A piece of a literal, which fits a word.

use ofa_format::literals::{ATOM_BYTES, FOLD};

use crate::alphabet::prior::Prior;
use crate::base::byte_set::ByteSet;

/// Its bytes are folded, and the last is the lowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom(pub u64);

impl Atom {
    /// Each longest one in a folded string, with the offset of its end.
    pub fn all_in(text: &[u8]) -> impl Iterator<Item = (Self, usize)> {
        let len = text.len().min(ATOM_BYTES);
        let value =
            |window: &[u8]| window.iter().fold(0, |value, &byte| value << 8 | u64::from(byte));
        text.windows(len).map(move |window| Self(value(window))).zip(len..)
    }

    pub fn len(self) -> u8 {
        (64 - self.0.leading_zeros()).div_ceil(8).to_le_bytes()[0]
    }

    /// From the last to the first.
    pub fn bytes(self) -> impl Iterator<Item = u8> {
        self.0.to_le_bytes().into_iter().take(self.len().into())
    }
}

/// The bytes that fold to this one.
pub fn unfolded(byte: u8) -> ByteSet {
    ByteSet::of(byte).union(ByteSet::of(byte & !FOLD))
}

/// The chance of each folded byte.
pub struct Chances([f64; 256]);

impl Chances {
    pub fn new(prior: &Prior) -> Self {
        Self(std::array::from_fn(|byte| prior.chance(unfolded(byte.to_le_bytes()[0]))))
    }

    /// The share of positions at which an atom is expected. Neighbouring bytes go together, so each
    /// but the rarest counts for less than it would by chance.
    pub fn rate(&self, atom: Atom) -> f64 {
        let (mut rate, mut rarest, mut rest) = (1.0, 1.0f64, atom.0);
        while rest != 0 {
            let chance = self.0[(rest & 0xFF) as usize];
            (rate, rarest, rest) = (rate * blunted(chance), rarest.min(chance), rest >> 8);
        }
        rate * rarest / blunted(rarest)
    }

    /// That of the rarest atom in a string.
    pub fn least_rate(&self, text: &[u8]) -> f64 {
        Atom::all_in(text).map(|(atom, _)| self.rate(atom)).fold(1.0, f64::min)
    }
}

fn blunted(chance: f64) -> f64 {
    0.08 + 0.92 * chance
}

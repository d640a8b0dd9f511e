//! Tables of rules.

use super::alternating_haystack;
use super::patterns::{Shape, pattern};
use crate::{Patterns, Rng, Spec};

/// A set of so many rules. A word keeps most members of a large one from matching everywhere.
#[must_use]
pub fn table(count: usize, seed: u64) -> Spec {
    let shapes = [Shape::Literal, Shape::Affixes, Shape::Words, Shape::Gaps];
    let mut rng = Rng::with_seed(seed);
    let haystack = alternating_haystack(rng.usize(..2));
    let member = |number: usize| {
        let own = pattern(&mut rng, haystack, shapes[number % shapes.len()]);
        let word: String = (0..rng.usize(6..12)).map(|_| rng.lowercase()).collect();
        if number < 24 { own } else { format!("{word}(?:{own})") }
    };
    Spec::new(haystack, Patterns::Set((0..count).map(member).collect()))
}

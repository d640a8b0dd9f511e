//! Works out between which two symbols a match can begin.

use crate::alphabet::{self, Alphabet};
use crate::byte_set::ByteSet;
use crate::prior;
use crate::syntax::Expr;

/// Bytes that a match can follow are searched for with vectors if they are rarer than this.
const RARE: f64 = 0.05;

/// The runtime's `Openers` says what these are.
pub struct Openers {
    pub sides: Vec<[u8; 2]>,
    pub barren: Option<ByteSet>,
}

impl Openers {
    pub fn new(units: &Expr, alphabet: &Alphabet) -> Self {
        let ((befores, of_before), (afters, _)) =
            (alphabet::distinct(&alphabet.before), alphabet::distinct(&alphabet.after));
        let (mut sides, mut bits) = (vec![[0; 2]; alphabet.end() + 1], vec![0; befores.len()]);
        for (index, &before) in befores.iter().enumerate() {
            for &after in &afters {
                let mut open = |symbol: usize| {
                    if alphabet.after[symbol] == after {
                        // Views beyond the eighth share bits, which only lets more pass.
                        bits[index] = 1 << (index % 8);
                        sides[symbol][1] |= bits[index];
                    }
                };
                if units.first_sets((before, after), &mut |set| {
                    alphabet.symbols(set).iter().copied().for_each(&mut open);
                }) {
                    (0..=alphabet.end()).for_each(open);
                }
            }
        }
        sides.iter_mut().zip(of_before).for_each(|(side, view)| side[0] = bits[view]);

        let is_barren = |symbol: usize| sides[symbol][0] == 0;
        let mut barren: ByteSet = (0..=u8::MAX)
            .zip(&alphabet.bytes)
            .filter(|byte| is_barren(*byte.1))
            .map(|byte| byte.0)
            .collect();
        if alphabet.chars.is_some()
            && (0..)
                .zip(alphabet.wide_symbols())
                .all(|(symbol, is_wide)| !is_wide || is_barren(symbol))
        {
            barren = barren.union(ByteSet::NON_ASCII);
        }
        let others = barren.complement();
        let barren =
            (!others.meets(ByteSet::NON_ASCII) && prior::chance(others) < RARE).then_some(barren);
        Self { sides, barren }
    }

    /// Whether they rule out more than the first symbol alone does.
    pub fn look_behind(&self) -> bool {
        let all = self.sides.iter().fold(0, |all, side| all | side[0]);
        self.sides.iter().any(|&[leaves, needs]| leaves == 0 || (needs != 0 && needs != all))
    }
}

//! Passes the positions at which no match can begin, as the symbols on their two sides tell.

use crate::base::alphabet::Alphabet;
use crate::base::class::run_over;
use crate::base::work::{self, Strategy};

pub struct Openers {
    pub alphabet: &'static Alphabet,
    /// Two sets of bits for each symbol, the edge of the input included. A match can begin between
    /// two symbols if the first set of the earlier meets the second set of the later.
    pub sides: &'static [u8],
    /// The bytes after which none can, if they are nearly all, as they are for `(?m)^`.
    pub barren: Option<&'static [u8; 32]>,
}

impl Openers {
    /// The first position from `from` on at which a match could begin, or one from `end` on.
    #[inline]
    pub(crate) fn next(&self, bytes: &[u8], from: usize, end: usize) -> usize {
        let sides = |symbol: usize| self.sides.as_chunks::<2>().0[symbol];
        let mut at = self.alphabet.boundary_from(bytes, from);
        let mut behind = sides(self.alphabet.before(bytes, at))[0];
        while at < end {
            if let (0, Some(barren)) = (behind, self.barren) {
                work::run(Strategy::Barren);
                at = self.alphabet.boundary_from(bytes, run_over(bytes, at, barren) + 1);
                behind = sides(self.alphabet.before(bytes, at))[0];
                continue;
            }
            let (symbol, next) = self.alphabet.step_inline(bytes, at);
            let [leaves, needs] = sides(symbol);
            if behind & needs != 0 {
                break;
            }
            (at, behind) = (next.max(at + 1), leaves);
        }
        work::touch(at - from);
        at
    }
}

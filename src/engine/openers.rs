//! Passes the symbols with which no match can begin.

use crate::base::alphabet::Alphabet;
use crate::base::work;

pub struct Openers {
    pub alphabet: &'static Alphabet,
    /// For each symbol, the end of input included, 1 if a match can begin with it.
    pub opens: &'static [u8],
}

impl Openers {
    /// The first position from `from` on at which a match could begin, or one from `end` on.
    #[inline]
    pub(crate) fn next(&self, bytes: &[u8], from: usize, end: usize) -> usize {
        let mut at = self.alphabet.boundary_from(bytes, from);
        while at < end {
            let (symbol, next) = self.alphabet.step_inline(bytes, at);
            if self.opens[symbol] != 0 {
                break;
            }
            at = next.max(at + 1);
        }
        work::touch(at - from);
        at
    }
}

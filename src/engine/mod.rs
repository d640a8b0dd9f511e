//! Runs compiled patterns over bytes. Nothing here is generic, so all patterns share this code.

pub(crate) mod alphabet;
pub(crate) mod ends;
pub(crate) mod find;
pub(crate) mod gate;
pub(crate) mod machine;
mod meter;
pub(crate) mod program;
pub(crate) mod reverse;
pub(crate) mod runs;
pub(crate) mod scan_table;
pub(crate) mod set;
pub(crate) mod walker;

/// The bytes that a scan may look at.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Input<'a> {
    pub bytes: &'a [u8],
    /// How far the scan goes. Only the start of a character that is not yet whole lies beyond.
    pub limit: usize,
    /// Whether the end of `bytes` is the end of the haystack.
    pub is_last: bool,
}

impl<'a> Input<'a> {
    #[inline]
    pub fn whole(bytes: &'a [u8]) -> Self {
        Self { bytes, limit: bytes.len(), is_last: true }
    }
}

/// Ends of matches. For a lone pattern there is one at `at + i` for each bit `i` of `bits`. For a
/// set there is one at `at`, and `bits` is the number of the report.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hit {
    pub at: usize,
    pub bits: u64,
}

impl Hit {
    /// Takes out the first end of a lone pattern.
    #[inline]
    pub fn pop(&mut self) -> usize {
        let end = self.at + self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        end
    }

    /// Folds over the ends of a lone pattern.
    #[inline]
    pub fn fold<B>(hits: &[Self], mut value: B, mut fold: impl FnMut(B, usize) -> B) -> B {
        for &(mut hit) in hits {
            while hit.bits != 0 {
                value = fold(value, hit.pop());
            }
        }
        value
    }
}

/// How many hits are found at a time.
pub(crate) const BATCH: usize = 32;
/// How far a scan goes on after a hit before it hands that over, so that iterators are lazy.
pub(crate) const PATIENCE: usize = 4096;
/// How far back from the end of a chunk a scan may stand when it goes on with the next.
pub(crate) const LONGEST_WINDOW: usize = 64;
/// In place of a position at which a scan may rest.
pub(crate) const NEVER: usize = usize::MAX;

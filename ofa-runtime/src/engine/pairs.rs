//! Rules out members of a set by the pairs of bytes that a short input lacks.

use crate::base::work;

/// All tables are of 64-bit words, little-endian.
pub struct PairFilter {
    /// For each byte, a bit for each pair that it can begin.
    pub firsts: &'static [u8; 8 * 256],
    /// The same for the pairs that it can end.
    pub seconds: &'static [u8; 8 * 256],
    /// For each member, the pairs that the input must have.
    pub needs: &'static [u8],
}

impl PairFilter {
    /// A bit for each member that could match.
    #[inline]
    pub(crate) fn admits(&self, bytes: &[u8]) -> u64 {
        let pairs = |table: &[u8; 8 * 256], byte: u8| {
            u64::from_le_bytes(table.as_chunks().0[usize::from(byte)])
        };
        work::touch(bytes.len());
        let (mut present, mut begun) = (0, u64::MAX);
        for &byte in bytes {
            present |= begun & pairs(self.seconds, byte);
            begun = pairs(self.firsts, byte);
        }
        let needs = self.needs.as_chunks().0.iter().rev();
        needs.fold(0, |admitted, &needs| {
            admitted << 1 | u64::from(u64::from_le_bytes(needs) & !present == 0)
        })
    }
}

//! Rules out members of a set by the bytes that a short input lacks.

/// Both tables are of 64-bit words, little-endian.
#[derive(Debug)]
pub struct Gate {
    /// For each byte, a bit for each class that it is in.
    pub classes: &'static [u8; 8 * 256],
    /// For each member, the classes of which the input must have a byte.
    pub needs: &'static [u8],
}

impl Gate {
    /// Longer input has every byte, and is better served by a filter.
    pub(crate) const SHORT_INPUT: usize = 256;

    /// A bit for each member that could match.
    #[inline]
    pub(crate) fn admits(&self, bytes: &[u8]) -> u64 {
        let classes = self.classes.as_chunks().0;
        let present =
            bytes.iter().fold(0, |all, &byte| all | u64::from_le_bytes(classes[usize::from(byte)]));
        let needs = self.needs.as_chunks().0.iter().rev();
        needs.fold(0, |admitted, &needs| {
            admitted << 1 | u64::from(u64::from_le_bytes(needs) & !present == 0)
        })
    }
}

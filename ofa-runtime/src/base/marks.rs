//! What searches of one input find out about its look-aheads that have no bound.

#[cfg(feature = "alloc")]
use super::buffer::BitSet;

#[derive(Clone)]
pub struct Marks {
    /// The steps that deciding them one position at a time has taken.
    #[cfg(feature = "alloc")]
    pub(crate) steps: u64,
    /// For each that has been marked, a bit for each position at which its body matches.
    #[cfg(feature = "alloc")]
    pub(crate) whole: alloc::vec::Vec<Option<BitSet<0>>>,
}

impl Marks {
    pub(crate) const NONE: Self = Self {
        #[cfg(feature = "alloc")]
        steps: 0,
        #[cfg(feature = "alloc")]
        whole: alloc::vec::Vec::new(),
    };
}

//! What takes the place of a scanner for ends in long input.

use ofa_common::cost::Cost;

use crate::base::scan::EndScanner;
use crate::base::simd::has_vectors;

#[derive(Clone, Copy)]
pub struct Bulk {
    pub(crate) scanner: &'static dyn EndScanner,
    /// What a byte costs it.
    pub(crate) pace: Cost,
}

impl Bulk {
    #[must_use]
    pub const fn bits(scanner: &'static dyn EndScanner) -> Option<Self> {
        Some(Self { scanner, pace: Cost::VECTOR_BYTE })
    }

    /// A small CPU does one thing at a time, so its program is spared the table.
    #[must_use]
    pub const fn cursors(scanner: &'static dyn EndScanner) -> Option<Self> {
        let is_large =
            cfg!(any(target_pointer_width = "64", target_arch = "x86", target_arch = "wasm32"));
        if is_large { Some(Self { scanner, pace: Cost::CURSOR_BYTE }) } else { None }
    }

    #[inline]
    #[must_use]
    pub fn needs_vectors(&self) -> bool {
        self.pace == Cost::VECTOR_BYTE
    }

    #[inline]
    pub(crate) fn can_run(&self) -> bool {
        !self.needs_vectors() || has_vectors()
    }
}

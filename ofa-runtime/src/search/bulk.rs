//! The scanners for ends that are slow to start but quick for each byte, and so only serve long input.

use ofa_common::cost::Cost;

use crate::base::scan::EndScanner;
use crate::base::simd::has_vectors;

/// A scanner for long input: bit streams, or an OFA that several cursors step together.
#[derive(Clone, Copy)]
pub struct Bulk {
    pub(crate) scanner: &'static dyn EndScanner,
    /// What the scanner costs for a byte.
    pub(crate) byte_cost: Cost,
}

impl Bulk {
    /// Wraps bit streams. They need vectors, which [`Self::needs_vectors`] tells by their cost.
    #[must_use]
    pub const fn bits(scanner: &'static dyn EndScanner) -> Option<Self> {
        Some(Self { scanner, byte_cost: Cost::VECTOR_BYTE })
    }

    /// Wraps an OFA with several cursors, unless the target is a small CPU. That executes one instruction at
    /// a time and would gain nothing, so its program is spared the table.
    #[must_use]
    pub const fn cursors(scanner: &'static dyn EndScanner) -> Option<Self> {
        let is_large_cpu =
            cfg!(any(target_pointer_width = "64", target_arch = "x86", target_arch = "wasm32"));
        if is_large_cpu { Some(Self { scanner, byte_cost: Cost::CURSOR_BYTE }) } else { None }
    }

    #[inline]
    #[must_use]
    pub fn needs_vectors(&self) -> bool {
        self.byte_cost == Cost::VECTOR_BYTE
    }

    /// Whether this CPU can run the scanner.
    #[inline]
    pub(crate) fn can_run(&self) -> bool {
        !self.needs_vectors() || has_vectors()
    }
}

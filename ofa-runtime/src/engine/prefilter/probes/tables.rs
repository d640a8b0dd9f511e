//! What the compiler makes for probes, and the exact test of one window.

use core::ops::Range;

use ofa_common::filter::{Method, PROBE_BYTES, Probe};

use super::tuning::Tuning;

pub struct Probes {
    /// The most telling first.
    pub(super) all: &'static [[u8; PROBE_BYTES]],
    pub(super) literal: Literal,
    /// `Set` or `Bucket`.
    pub(super) exact: Method,
    /// The quickest method by which all the probes together leave nothing to confirm.
    pub(super) sure: Method,
    /// What input starts with if it is long enough to learn that it needs more.
    pub(super) lean: Tuning,
    /// What other input starts with.
    pub(super) short: Tuning,
}

/// The longest part of the stretch that is one string, which one comparison confirms.
#[derive(Clone, Copy)]
pub struct Literal {
    pub text: &'static [u8],
    pub offset: u8,
    /// A bit for each probe outside it.
    pub others: u16,
    /// Whether it has bytes that no probe tests.
    pub is_longer: bool,
}

impl Probes {
    /// `long` and `short` are each a number of eager probes and the slowest of their methods.
    #[must_use]
    pub const fn new(
        probes: &'static [u8],
        literal: Literal,
        [exact, sure]: [Method; 2],
        long: (u8, Method),
        short: (u8, Method),
    ) -> Self {
        let lean = Tuning::new(long.0, long.1);
        let short = Tuning::new(short.0, short.1);
        Self { all: probes.as_chunks().0, literal, exact, sure, lean, short }
    }

    /// The first of the last few positions that passes the bucketed probes which the input reaches.
    #[inline(never)]
    pub(crate) fn first_cut(&self, bytes: &[u8], mut positions: Range<usize>) -> Option<usize> {
        let bits = |at: usize, probe: Probe<'_>| {
            bytes.get(at + probe.offset()).map_or(u8::MAX, |&byte| probe.bits(byte))
        };
        positions.find(|&at| {
            let mut buckets = u8::MAX;
            self.all.iter().all(|probe| {
                buckets &= bits(at, Probe(probe));
                buckets != 0
            })
        })
    }

    #[inline(never)]
    pub(super) fn confirm_each(&self, bytes: &[u8], start: usize, mut survivors: u64) -> u64 {
        let mut passed = 0;
        while survivors != 0 {
            let at = survivors.trailing_zeros();
            passed |= u64::from(self.passes(bytes, start + at as usize)) << at;
            survivors &= survivors - 1;
        }
        passed
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub(super) fn passes(&self, bytes: &[u8], at: usize) -> bool {
        let (Literal { text, offset, mut others, .. }, window) = (self.literal, &bytes[at..]);
        if !text.is_empty() && !is_same(&window[offset.into()..][..text.len()], text) {
            return false;
        }
        let (fresh, mut buckets) =
            (if self.exact == Method::Bucket { 0 } else { u8::MAX }, u8::MAX);
        while others != 0 && buckets != 0 {
            let probe = Probe(&self.all[others.trailing_zeros() as usize]);
            buckets = (buckets | fresh) & probe.bits(window[probe.offset()]);
            others &= others - 1;
        }
        buckets != 0
    }
}

/// Compares short strings of one length by two loads, where a call would take longer.
#[inline]
fn is_same(a: &[u8], b: &[u8]) -> bool {
    fn ends<const N: usize>(bytes: &[u8]) -> (Option<&[u8; N]>, Option<&[u8; N]>) {
        (bytes.first_chunk(), bytes.last_chunk())
    }
    match b.len() {
        1 => a[0] == b[0],
        2..=4 => ends::<2>(a) == ends(b),
        5..=8 => ends::<4>(a) == ends(b),
        9..=16 => ends::<8>(a) == ends(b),
        _ => a == b,
    }
}

//! The tables that the compiler makes for probes, and the exact test of one window.

use core::ops::Range;

use ofa_common::filter::{Method, PROBE_BYTES, Probe};

use super::tuning::Tuning;

/// The probes of one stretch. With buckets, they are the masks of Teddy.
pub struct Probes {
    /// The encoded [`Probe`]s, the most selective first.
    pub(super) all: &'static [[u8; PROBE_BYTES]],
    pub(super) literal: Literal,
    /// The method of the exact test: `Bucket` for Teddy, and otherwise `Set`.
    pub(super) exact: Method,
    /// The quickest method by which all the probes together leave nothing to confirm.
    pub(super) sure: Method,
    /// The first tuning for input that is long enough to learn from. It has as few eager probes as may do.
    pub(super) for_long_input: Tuning,
    /// The first tuning for other input.
    pub(super) for_short_input: Tuning,
}

/// The longest part of the stretch that is one string, which one comparison confirms.
#[derive(Clone, Copy)]
pub struct Literal {
    pub text: &'static [u8],
    /// Where `text` begins in a window.
    pub offset: u8,
    /// A bit for each probe whose offset is outside `text`.
    pub others: u16,
    /// Whether `text` has bytes that no probe tests.
    pub is_longer: bool,
}

/// The probes that run on every block, until the input shows better.
#[derive(Clone, Copy)]
pub struct Eager {
    /// How many of the most selective probes.
    pub count: u8,
    /// The slowest of their methods.
    pub method: Method,
}

impl Probes {
    /// Takes the encoded probes, and the other fields in their order.
    #[must_use]
    pub const fn new(
        probes: &'static [u8],
        literal: Literal,
        exact: Method,
        sure: Method,
        long: Eager,
        short: Eager,
    ) -> Self {
        let for_long_input = Tuning::new(long.count, long.method);
        let for_short_input = Tuning::new(short.count, short.method);
        Self { all: probes.as_chunks().0, literal, exact, sure, for_long_input, for_short_input }
    }

    /// The first of `positions` at which one bucket passes all the probes that the input reaches. It is for
    /// the last few positions, whose windows are cut off.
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

    /// The `survivors` that pass the exact test, tested one at a time. They are bits for the positions from
    /// `start` on.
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

    /// The exact test of the window at `at`: the literal, and then each probe outside it.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub(super) fn passes(&self, bytes: &[u8], at: usize) -> bool {
        let Literal { text, offset, mut others, .. } = self.literal;
        let window = &bytes[at..];
        if !text.is_empty() && !is_same(&window[offset.into()..][..text.len()], text) {
            return false;
        }
        let revived = self.revived_bits();
        let mut buckets = u8::MAX;
        while others != 0 && buckets != 0 {
            let probe = Probe(&self.all[others.trailing_zeros() as usize]);
            buckets = (buckets | revived) & probe.bits(window[probe.offset()]);
            others &= others - 1;
        }
        buckets != 0
    }

    /// The bits that are set again before each probe of an exact test. In Teddy there are none, since a
    /// bucket that one probe rules out stays out. Without buckets, each probe stands alone and gets all.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub(super) fn revived_bits(&self) -> u8 {
        if self.exact == Method::Bucket { 0 } else { u8::MAX }
    }
}

/// Compares two strings of one length. A short one takes two overlapping loads, which is quicker than a
/// call.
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

//! What the compiler makes for probes, and the exact test of one window.

use ofa_format::filter::{Method, PROBE_BYTES, Probe};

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
    pub(super) brief: Brief,
}

/// The eager probes of short input, which has no time to learn.
pub(super) struct Brief {
    /// The same one twice, if there is no other.
    pub(super) pair: [Probe<'static>; 2],
    pub(super) more: &'static [[u8; PROBE_BYTES]],
    pub(super) method: Method,
    /// Whether their survivors need no further test.
    pub(super) is_final: bool,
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
        let probes = probes.as_chunks().0;
        let (eager, others) = probes.split_at(short.0 as usize);
        let is_final = others.is_empty() && short.1 as u8 >= sure as u8 && !literal.is_longer;
        let brief = Brief::new(eager, short.1, is_final);
        Self { all: probes, literal, exact, sure, lean: Tuning::new(long.0, long.1), brief }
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

impl Brief {
    #[inline]
    pub const fn new(eager: &'static [[u8; PROBE_BYTES]], method: Method, is_final: bool) -> Self {
        let (pair, more) = match eager {
            [a, b, more @ ..] => ([Probe(a), Probe(b)], more),
            one => ([Probe(&one[0]); 2], one.split_at(0).0),
        };
        Self { pair, more, method, is_final }
    }

    pub fn tuning(&self) -> Tuning {
        let eager =
            1 + usize::from(self.pair[0].offset() != self.pair[1].offset()) + self.more.len();
        Tuning::new(eager.to_le_bytes()[0], self.method)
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

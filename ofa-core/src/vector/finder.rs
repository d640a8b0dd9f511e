//! Picks the kernel that finds some sequences, and builds its tables.
//!
//! The cheapest kernel probes for the union of the sequences. Teddy is slower, but keeps up to eight groups
//! of them apart. The shift-or pass is the slowest, and stays sharp for hundreds. A slower kernel is taken if
//! it is expected to pass far fewer positions.

use ofa_common::cost::Cost;
use ofa_common::filter::BLOCK_POSITIONS;
use ofa_common::keys::WINDOW_BYTES;

use super::probes::{BUCKETS, Probes};
use super::sequences::{self, PADDED_SPAN, Sequence};
use super::shift_or::ShiftOr;
use crate::alphabet::text_model::{SCRIPT_LEADS, TextModel};
use crate::base::byte_set::ByteSet;
use crate::base::ids::to_u32;
use crate::base::sort::Sort;

/// A slower kernel has to pass this many times fewer positions.
const WORTH_A_SLOWER_KERNEL: f64 = 2.0;
/// If probes pass more than this share of positions, the shift-or pass is considered.
const BLUNT_RATE: f64 = 0.03;
/// If probes pass less than this share of positions, padding short sequences is not worth the further probes.
const PADDING_RATE: f64 = 0.005;

/// The tables of a kernel.
#[derive(Clone, Debug)]
pub enum Finder {
    Probes(Probes),
    ShiftOr(ShiftOr),
}

impl Finder {
    /// The cost for each byte of input, where a machine's is 1.
    pub fn cost(&self) -> f64 {
        match self {
            Self::ShiftOr(_) => Cost::SHIFT_OR_BYTE.in_bytes(),
            Self::Probes(probes) => {
                probes.block_cost().in_bytes() / f64::from(to_u32(BLOCK_POSITIONS))
            }
        }
    }
}

/// A finder, with what a filter has to know about it.
pub struct Kernel {
    pub finder: Finder,
    /// How many bytes it looks at from each position.
    pub span: usize,
    /// The share of positions that is expected to pass.
    pub rate: f64,
}

/// The best kernel that passes wherever one of the sequences fits.
pub fn choose(whole: &[Sequence], model: &TextModel) -> Kernel {
    let span = sequences::span(whole);
    let sequences = with_span(whole, span);
    let union = sequences::union(&sequences);
    let rate = model.rate(&union);

    // In a union, one script's letters would pass with the first bytes of another's.
    let is_script =
        |sequence: &Sequence| SCRIPT_LEADS.iter().any(|&lead| sequence[0] == ByteSet::of(lead));
    let mut best = (sequences.len() > 1)
        .then(|| Kernel::teddy(&sequences, model))
        .filter(|teddy| teddy.is_sharper_than(rate) || sequences.iter().any(is_script))
        .unwrap_or_else(|| Kernel {
            finder: Finder::Probes(Probes::single(&union, model)),
            span,
            rate,
        });

    let padded_span = sequences::padded_span(whole);
    let has_long_chars = padded_span > PADDED_SPAN;
    if padded_span > span && (best.rate > PADDING_RATE || has_long_chars) {
        let padded = Kernel::teddy(&with_span(whole, padded_span), model);
        if padded.is_sharper_than(best.rate) || has_long_chars {
            best = padded;
        }
    }

    if sequences.len() > BUCKETS && best.rate > BLUNT_RATE {
        return best.or_shift_or(whole, model);
    }
    best
}

impl Kernel {
    /// Teddy for sorted sequences of one length.
    fn teddy(sequences: &[Sequence], model: &TextModel) -> Self {
        let (probes, rate) = Probes::teddy(sequences, model);
        Self { finder: Finder::Probes(probes), span: sequences::span(sequences), rate }
    }

    fn is_sharper_than(&self, rate: f64) -> bool {
        self.rate < rate / WORTH_A_SLOWER_KERNEL
    }

    /// The shift-or pass for the sequences, if it is much sharper than this kernel. Otherwise this kernel.
    fn or_shift_or(self, sequences: &[Sequence], model: &TextModel) -> Self {
        let mut windows: Vec<Sequence> =
            sequences.iter().map(|it| it[..it.len().min(WINDOW_BYTES)].to_vec()).collect();
        windows.order();
        windows.dedup();
        let pass = ShiftOr::new(&windows, windows.len(), model);
        let hits: f64 = windows.iter().map(|window| model.rate(window)).sum();
        if hits.max(pass.rate) < self.rate / WORTH_A_SLOWER_KERNEL {
            let span = windows.iter().map(Vec::len).fold(self.span, usize::max);
            return Self { finder: Finder::ShiftOr(pass), span, rate: hits };
        }
        self
    }
}

/// The distinct sequences, sorted, once each is cut or padded to `span` bytes.
fn with_span(whole: &[Sequence], span: usize) -> Vec<Sequence> {
    let pad = |sequence: &Sequence| {
        sequence.iter().copied().chain(std::iter::repeat(ByteSet::ALL)).take(span).collect()
    };
    let mut sequences: Vec<Sequence> = whole.iter().map(pad).collect();
    // Padded sequences go together, as they let any byte pass in their buckets.
    let is_padded = |sequence: &Sequence| sequence[span - 1] == ByteSet::ALL;
    sequences.order_by(|a, b| (is_padded(a), a).cmp(&(is_padded(b), b)));
    sequences.dedup();
    sequences
}

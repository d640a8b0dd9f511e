//! Sequences of byte classes, and how often they are expected in the input.

use crate::alphabet::text_model::TextModel;
use crate::base::byte_set::ByteSet;

/// One class of bytes for each offset. A sequence *fits* at a position if each byte from there is in its
/// class.
pub type Sequence = Vec<ByteSet>;

/// With more sequences than this, only their first bytes are of use.
pub const FEW_SEQUENCES: usize = 32;
/// The length to which short sequences are padded with the class of all bytes.
pub const PADDED_SPAN: usize = 4;
/// The padded length where characters have three bytes, so that it covers three of them.
const PADDED_LONG_CHARS: usize = 9;

/// The length of the shortest sequence.
pub fn span(sequences: &[Sequence]) -> usize {
    sequences.iter().map(Vec::len).min().unwrap_or(0)
}

/// How many bytes probes can look at. Among few sequences, a short one is padded, so that it does not cut the
/// others short.
pub fn padded_span(sequences: &[Sequence]) -> usize {
    let longest = sequences.iter().map(Vec::len).max().filter(|_| sequences.len() <= FEW_SEQUENCES);
    let is_long = |sequence: &Sequence| {
        sequence.first().is_some_and(|first| first.iter().all(|byte| byte >= 0xE0))
    };
    let most = if sequences.iter().any(is_long) { PADDED_LONG_CHARS } else { PADDED_SPAN };
    span(sequences).max(longest.unwrap_or(0).min(most))
}

/// The share of positions at which some sequence fits, as far as probes look and up to `horizon`.
pub fn rate(sequences: &[Sequence], horizon: usize, model: &TextModel) -> f64 {
    let span = padded_span(sequences).min(horizon);
    let cut = |sequence: &Sequence| sequence.len().min(span);
    let alike = sequences.chunk_by(|a, b| a[..cut(a)] == b[..cut(b)]);
    // Sequences that the input is not expected to have only count if there are no others.
    let is_expected =
        |sequence: &Sequence| sequence.first().is_none_or(|&bytes| model.expects(bytes));
    let counts_all = !sequences.iter().any(is_expected);
    alike
        .filter(|sequences| counts_all || is_expected(&sequences[0]))
        .map(|sequences| model.rate(&sequences[0][..cut(&sequences[0])]))
        .sum()
}

/// The tightest sequence that fits wherever one of these does.
pub fn union(sequences: &[Sequence]) -> Sequence {
    (0..span(sequences))
        .map(|offset| sequences.iter().map(|sequence| sequence[offset]).collect())
        .collect()
}

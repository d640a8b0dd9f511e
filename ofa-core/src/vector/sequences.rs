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
/// Classes and signs with no letter are a format, such as a date's, and may be in every line.
const FORMAT_RATE: f64 = 5e-4;
/// The least chance that a run of one class takes one more byte.
const RUN_GOES_ON: f64 = 0.6;
/// Words of so many letters are more likely to end than to go on.
const LONG_WORD: usize = 7;
const LONG_WORD_GOES_ON: f64 = 0.45;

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
    // What Unicode adds to classes is rare, unless the pattern asks for it.
    let has_ascii =
        |sequence: &Sequence| sequence.first().is_none_or(|bytes| bytes.meets(ByteSet::ASCII));
    let counts_all = model.is_foreign() || !sequences.iter().any(has_ascii);
    alike
        .filter(|sequences| counts_all || has_ascii(&sequences[0]))
        .map(|sequences| sequence_rate(&sequences[0][..cut(&sequences[0])], model))
        .sum()
}

/// Neighbouring bytes of real input are far from independent, so each offset but the rarest counts
/// for less than it would by chance. That goes most of all for a run of one class.
pub fn sequence_rate(sequence: &[ByteSet], model: &TextModel) -> f64 {
    let blunted = |chance: f64| 0.04 + 0.96 * chance;
    let (mut rate, mut chance, mut rarest, mut run) = (1.0, 1.0, 1.0f64, 0);
    for (offset, &bytes) in sequence.iter().enumerate() {
        if offset > 0 && bytes == sequence[offset - 1] {
            run += 1;
            let is_long_word = run >= LONG_WORD && bytes.contains(b'e') && !bytes.contains(b' ');
            rate *=
                if is_long_word { LONG_WORD_GOES_ON } else { f64::sqrt(chance).max(RUN_GOES_ON) };
        } else {
            run = 0;
            chance = model.chance(bytes);
            rarest = rarest.min(chance);
            rate *= blunted(chance);
        }
        if rate < 1e-8 {
            break;
        }
    }
    let rate = rate * rarest / blunted(rarest);
    let is_signs = |bytes: &ByteSet| {
        bytes.len() > 4 || bytes.iter().all(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic())
    };
    // A class that takes most bytes, such as `[^)]`, is no sign of a number.
    let is_digits =
        |&bytes: &ByteSet| bytes.len() > 4 && bytes.contains(b'5') && model.chance(bytes) < 0.5;
    let is_format =
        rate < FORMAT_RATE && sequence.iter().any(is_digits) && sequence.iter().all(is_signs);
    if is_format { FORMAT_RATE.min(rarest) } else { rate }
}

/// The tightest sequence that fits wherever one of these does.
pub fn union(sequences: &[Sequence]) -> Sequence {
    (0..span(sequences))
        .map(|offset| sequences.iter().map(|sequence| sequence[offset]).collect())
        .collect()
}

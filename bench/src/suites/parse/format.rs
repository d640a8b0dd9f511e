//! What each kind of line provides.

use fastrand::Rng;

/// A kind of line, and each library's way to read it. All give a digest of the fields, since
/// their structs differ: `parse-display` cannot borrow.
pub trait Format {
    const NAME: &'static str;

    /// A line, and its digest.
    fn generate(rng: &mut Rng) -> (String, u64);

    fn ofa() -> impl FnMut(&str) -> Option<u64>;
    fn regex() -> impl FnMut(&str) -> Option<u64>;
    fn sscanf<'h>() -> impl FnMut(&'h str) -> Option<u64>;
    fn parse_display() -> impl FnMut(&str) -> Option<u64>;
}

pub fn digest<const N: usize>(fields: [u64; N]) -> u64 {
    fields.into_iter().fold(0, |digest, field| digest.rotate_left(13) ^ field)
}

//! The fixed parts of a `ParseError`'s message, and the code that reads such a message back.
//!
//! The error of a nested type is kept only as its message. So a message has a *layer* for each type, from the
//! outermost in, and then the cause:
//!
//! ```text
//! field `to` of `Command::Move` at byte 5: field `y` of `Point` at byte 7: number too large to fit in target type
//! ```

use core::fmt;

/// Begins the layer of a text that does not match.
pub(super) const MISMATCH: &str = "the text does not match `";
/// Begins the layer of a field that did not convert.
pub(super) const FIELD: &str = "field `";
/// Stands before [`FIELD`] where the offset is that of a fault in the field, and not that of its start.
pub(super) const INSIDE: &str = "in ";
/// Stands before the offset of a layer.
pub(super) const PLACE: &str = " at byte ";
/// Stands between a field's layer and its cause.
pub(super) const CAUSE: &str = ": ";

/// A message, split at the offset of its outermost layer.
pub(super) struct Layer<'a> {
    /// All before [`PLACE`].
    head: &'a str,
    pub offset: usize,
    /// All after the offset, which includes any inner layers.
    pub tail: &'a str,
}

impl<'a> Layer<'a> {
    /// The outermost layer of `message`, or `None` if the message is not that of a `ParseError`.
    pub fn outermost(message: &'a str) -> Option<Self> {
        let is_field = message.strip_prefix(INSIDE).unwrap_or(message).starts_with(FIELD);
        let is_parse_error = is_field || message.starts_with(MISMATCH);
        let (head, rest) = message.split_once(PLACE).filter(|_| is_parse_error)?;
        let tail = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &rest[..rest.len() - tail.len()];
        Some(Self { head, offset: digits.parse().ok()?, tail })
    }
}

/// Prints the message of a `ParseError` with `to - from` added to the offset of each layer.
pub(super) struct ShiftedMessage<'a> {
    pub message: &'a str,
    pub from: usize,
    pub to: usize,
}

impl fmt::Display for ShiftedMessage<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rest = self.message;
        while let Some(Layer { head, offset, tail }) = Layer::outermost(rest) {
            let shifted = offset.saturating_add(self.to).saturating_sub(self.from);
            write!(f, "{head}{PLACE}{shifted}")?;
            rest = tail.strip_prefix(CAUSE).unwrap_or(tail);
            let separator = &tail[..tail.len() - rest.len()];
            f.write_str(separator)?;
        }
        f.write_str(rest)
    }
}

//! Writes a class in the syntax of a pattern, for messages and reports.

use super::byte_set::ByteSet;
use super::error::printable;

/// What the members of a class are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A class of bytes.
    Byte,
    /// A class of whole characters.
    Character,
}

/// Inclusive ranges of bytes or code points, ascending and apart.
pub type Ranges = Vec<(u32, u32)>;

/// A class is cut short after this many ranges.
const SHOWN_RANGES: usize = 6;

/// Writes a set of bytes as a class.
pub fn bytes(set: ByteSet) -> String {
    let ranges = |set: ByteSet| -> Ranges {
        set.ranges().iter().map(|range| ((*range.start()).into(), (*range.end()).into())).collect()
    };
    Unit::Byte.class(&ranges(set), &ranges(set.complement()))
}

impl Unit {
    /// The highest byte or code point.
    #[cfg(feature = "inspect")]
    pub(crate) fn last(self) -> u32 {
        match self {
            Self::Byte => u8::MAX.into(),
            Self::Character => char::MAX.into(),
        }
    }

    /// Writes a class that has the members `inside` and the complement `outside`. It is negated if that
    /// takes fewer ranges.
    pub(crate) fn class(self, inside: &Ranges, outside: &Ranges) -> String {
        match inside[..] {
            _ if outside.is_empty() => "any".to_owned(),
            [(first, last)] if first == last => self.one(first),
            _ if outside.len() < inside.len() => format!("[^{}]", self.list(outside)),
            _ => format!("[{}]", self.list(inside)),
        }
    }

    fn list(self, ranges: &Ranges) -> String {
        let range = |&(first, last): &(u32, u32)| match last - first {
            0 => self.one(first),
            1 => self.one(first) + &self.one(last),
            _ => format!("{}-{}", self.one(first), self.one(last)),
        };
        let rest = if ranges.len() > SHOWN_RANGES { "…" } else { "" };
        ranges.iter().take(SHOWN_RANGES).map(range).collect::<String>() + rest
    }

    /// Writes one member, escaped where needed.
    fn one(self, code: u32) -> String {
        // Later scripts are written as numbers, since right-to-left ones would turn a range round.
        const SHOWN_SCRIPTS: u32 = 0x530;
        match char::from_u32(code) {
            Some(c @ ('\\' | '[' | ']' | '^' | '-' | ',')) => format!("\\{c}"),
            Some(c @ ('\t' | '\n' | '\r' | '!'..='~')) => printable([c].into_iter()),
            _ if self == Self::Byte || code < 0x80 => format!("\\x{code:02X}"),
            Some(c) if code < SHOWN_SCRIPTS => printable([c].into_iter()),
            _ => format!("\\u{{{code:x}}}"),
        }
    }
}

//! The bytes that spell the members of a set.

use crate::byte_set::ByteSet;
use crate::syntax::Set;

/// A class with more ranges than this is taken to allow any byte after its first.
const FEW_RANGES: usize = 16;

#[derive(Debug)]
pub struct Spelling {
    /// The bytes at each offset that every member reaches.
    pub offsets: Vec<ByteSet>,
    /// How many more bytes a member can have, and which.
    pub slack: usize,
    pub extra: ByteSet,
    /// The encodings one by one, if they are few.
    pub encodings: Vec<Vec<ByteSet>>,
}

impl Spelling {
    pub fn of(set: &Set) -> Self {
        let width = set.width();
        let slack = width.max.unwrap_or(width.min) - width.min;
        let mut encodings = Vec::new();
        let mut offsets = vec![ByteSet::CONTINUATION; width.min + slack];
        if set.wide_ranges().len() <= FEW_RANGES {
            if let Set::Chars(chars) = set {
                encodings.extend(chars.encodings());
            }
            encodings.extend(
                Some(set.single_bytes()).filter(|bytes| !bytes.is_empty()).map(|bytes| vec![bytes]),
            );
            for (offset, bytes) in offsets.iter_mut().enumerate() {
                *bytes =
                    encodings.iter().filter_map(|encoding| encoding.get(offset)).copied().collect();
            }
        }
        offsets[0] = set.first_bytes();
        let extra = offsets.split_off(width.min).into_iter().collect();
        Self { offsets, slack, extra, encodings }
    }

    /// Whether any bytes from the offsets' sets spell a member.
    pub fn is_exact(&self) -> bool {
        self.encodings.len() == 1
    }
}

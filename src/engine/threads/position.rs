//! What the NFA's states ask about a position.

use ofa_format::nfa::CLASS_WORDS;
use ofa_format::text::Truth;

use super::tables::ThreadNfa;
use crate::base::{look, utf8, work};

pub(super) struct Position<'a> {
    pub bytes: &'a [u8],
    pub at: usize,
    /// The character outside ASCII that starts here.
    wide: Option<u32>,
    pub is_inside_char: bool,
}

impl<'a> Position<'a> {
    #[inline]
    pub fn new(bytes: &'a [u8], at: usize) -> Self {
        work::touch(1);
        let mut position = Self { bytes, at, wide: None, is_inside_char: false };
        if let Some(0x80..) = bytes.get(at) {
            position.wide = utf8::decode(bytes, at).map(|(code, _)| code);
            position.is_inside_char = utf8::is_inside_char(bytes, at);
        }
        position
    }

    /// Whether the byte or the character here is in a class.
    #[inline]
    pub fn is_in(&self, nfa: &ThreadNfa, class: usize) -> bool {
        let has_byte =
            |&byte: &u8| nfa.data.get(class + usize::from(byte / 32)) >> (byte % 32) & 1 != 0;
        let bounds = || nfa.data.slice(class + CLASS_WORDS + 1, nfa.data.get(class + CLASS_WORDS));
        self.bytes.get(self.at).is_some_and(has_byte)
            || self.wide.is_some_and(|code| bounds().rank(code) % 2 == 1)
    }

    #[inline]
    pub fn satisfies(&self, nfa: &ThreadNfa, truth: usize) -> bool {
        let half = |index: usize| (nfa.data.get(truth + index) as u64) << (32 * index);
        look::holds(Truth(half(0) | half(1)), self.bytes, self.at)
    }
}

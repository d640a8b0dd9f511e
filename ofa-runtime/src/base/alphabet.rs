//! Turns input into the symbols that a pattern's automata read.
//!
//! A symbol is an equivalence class, either of bytes or of whole characters. Positions are in bytes in both
//! cases, and there are two ways to read characters:
//!
//! - [`Alphabet::step`] goes a character at a time, for an automaton that reads all of its input.
//! - [`Alphabet::symbol`] gives a symbol for any byte, for a scan that skips. The first byte of a character
//!   stands for the character, and each later byte is a symbol that changes no state.
//!
//! A *wide* character is one outside ASCII. Decoding one is split into a chain of functions, for two bytes,
//! for three, and for all else, so that the common lengths run little code.

use ofa_common::text::DECODE;

use super::chars::CharTable;
use super::utf8::{self, Located};

/// [`Alphabet::run`] leaves a run to its caller after this many bytes without a wide character.
const LONG_ASCII_RUN: usize = 16;

/// The map from input to the symbols of one pattern.
pub struct Alphabet {
    /// The symbol of each byte. With `chars`, it may be `DECODE` outside ASCII.
    pub symbols: &'static [u8; 256],
    /// The symbol of the edge of the input. The next one is for the later bytes of a character.
    pub end: usize,
    /// Present if a symbol stands for whole characters.
    pub chars: Option<Chars>,
}

/// The map from characters outside ASCII to symbols.
pub struct Chars {
    pub table: &'static CharTable,
    /// The symbol of each class of the table.
    pub symbols: &'static [u8],
    /// The symbol of a byte that is part of no character.
    pub invalid: usize,
    /// The symbol of a stray continuation byte, indexed by the symbol of the character that it trails.
    /// Beyond the end of this list, it is `invalid`.
    pub trailing: &'static [u8],
}

// Generated code calls these on a constant, and inlining them removes the part about characters.
impl Alphabet {
    /// The symbol that a scan reads at `at`, where it has found `byte`. `None` is the end of the input.
    #[inline]
    #[must_use]
    pub fn symbol(&self, byte: Option<u8>, bytes: &[u8], at: usize) -> usize {
        let Some(byte) = byte else { return self.end };
        match (self.symbols[byte as usize], &self.chars) {
            (DECODE, Some(chars)) => self.symbol_wide(chars, bytes, at),
            (symbol, _) => symbol as usize,
        }
    }

    /// The symbol that starts at `at`, and where it ends.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn step(&self, bytes: &[u8], at: usize) -> (usize, usize) {
        match (bytes.get(at), &self.chars) {
            (None, _) => (self.end, at),
            (Some(0x80..), Some(chars)) => self.step_wide(chars, bytes, at),
            (Some(&byte), _) => (self.symbols[byte as usize] as usize, at + 1),
        }
    }

    /// The symbol of the byte before `at`, and where that symbol starts.
    #[inline]
    pub(crate) fn step_back(&self, bytes: &[u8], at: usize) -> (usize, usize) {
        match (bytes.get(at.wrapping_sub(1)), &self.chars) {
            (None, _) => (self.end, at),
            (Some(0x80..), Some(chars)) => self.step_back_wide(chars, bytes, at),
            (Some(&byte), _) => (self.symbols[byte as usize] as usize, at - 1),
        }
    }

    /// The symbol of the byte before `at`, or `end` at the start of the input.
    #[inline]
    #[must_use]
    pub fn before(&self, bytes: &[u8], at: usize) -> usize {
        self.step_back(bytes, at).0
    }

    /// The bytes that are this symbol wherever they stand.
    #[inline]
    pub(crate) fn lone_bytes(&self, symbol: usize) -> impl Iterator<Item = u8> {
        (0..=self.last_lone_byte())
            .filter(move |&byte| usize::from(self.symbols[usize::from(byte)]) == symbol)
    }

    /// The last of the bytes that are a whole symbol on their own. All lower bytes are too.
    #[inline]
    pub(crate) fn last_lone_byte(&self) -> u8 {
        if self.chars.is_some() { 0x7F } else { u8::MAX }
    }

    /// The symbol of each byte of a character but the first.
    #[inline]
    pub(super) fn later_byte(&self) -> usize {
        self.end + 1
    }

    /// The first position from `at` on at which a symbol starts.
    #[inline]
    pub(crate) fn boundary_from(&self, bytes: &[u8], at: usize) -> usize {
        if self.chars.is_some() { utf8::boundary_from(bytes, at) } else { at }
    }

    /// [`Self::symbol`] for a byte that does not tell its symbol.
    #[inline(never)]
    fn symbol_wide(&self, chars: &Chars, bytes: &[u8], at: usize) -> usize {
        match chars.pair(bytes, at) {
            Some(symbol) => symbol,
            None => self.symbol_rare(chars, bytes, at),
        }
    }

    /// [`Self::symbol_wide`] where no character of two bytes starts.
    #[inline(never)]
    fn symbol_rare(&self, chars: &Chars, bytes: &[u8], at: usize) -> usize {
        chars.triple(bytes, at).unwrap_or_else(|| self.symbol_rarest(chars, bytes, at))
    }

    /// [`Self::symbol_wide`] where no character of two or three bytes starts.
    #[inline(never)]
    fn symbol_rarest(&self, chars: &Chars, bytes: &[u8], at: usize) -> usize {
        // The second byte of two is common enough for a test of its own.
        if let Some([0xC2..0xE0, 0x80..0xC0, ..]) = bytes.get(at.wrapping_sub(1)..) {
            return self.later_byte();
        }
        match utf8::decode(bytes, at) {
            Some((code, _)) => chars.symbol(code),
            None if utf8::is_inside_char(bytes, at) => self.later_byte(),
            None => self.containing(chars, bytes, at).0,
        }
    }

    /// [`Self::step`] at a byte outside ASCII.
    #[inline(never)]
    fn step_wide(&self, chars: &Chars, bytes: &[u8], at: usize) -> (usize, usize) {
        self.step_wide_inline(chars, bytes, at)
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn step_wide_inline(&self, chars: &Chars, bytes: &[u8], at: usize) -> (usize, usize) {
        // In valid text, the first byte may tell both the symbol and the length.
        match (self.symbols[usize::from(bytes[at])], &bytes[at..]) {
            (DECODE, _) => {}
            (symbol, [0xC2..0xE0, _, ..]) => return (symbol.into(), at + 2),
            (symbol, [0xE0..0xF0, _, _, ..]) => return (symbol.into(), at + 3),
            _ => {}
        }
        match chars.pair(bytes, at) {
            Some(symbol) => (symbol, at + 2),
            None => self.step_rare(chars, bytes, at),
        }
    }

    /// [`Self::step_wide`] where no character of two bytes starts.
    #[inline(never)]
    fn step_rare(&self, chars: &Chars, bytes: &[u8], at: usize) -> (usize, usize) {
        chars
            .triple(bytes, at)
            .map_or_else(|| self.step_rarest(chars, bytes, at), |symbol| (symbol, at + 3))
    }

    /// [`Self::step`] at any byte outside ASCII, with no fast path. A `const fn` has to use this one.
    #[cold]
    pub(crate) const fn step_rarest(
        &self,
        chars: &Chars,
        bytes: &[u8],
        at: usize,
    ) -> (usize, usize) {
        match utf8::decode(bytes, at) {
            Some((code, len)) => (chars.symbol(code), at + len),
            None => (self.containing(chars, bytes, at).0, at + 1),
        }
    }

    /// [`Self::step_back`] after a byte outside ASCII.
    #[inline(never)]
    fn step_back_wide(&self, chars: &Chars, bytes: &[u8], at: usize) -> (usize, usize) {
        match chars.pair(bytes, at.wrapping_sub(2)) {
            Some(symbol) => (symbol, at - 2),
            None => match chars.triple(bytes, at.wrapping_sub(3)) {
                Some(symbol) => (symbol, at - 3),
                None => self.containing(chars, bytes, at - 1),
            },
        }
    }

    /// Passes the symbols that `members` marks with an `x`, and gives the position after them. It stops
    /// early once the run has long been ASCII, which the caller passes faster.
    #[inline(never)]
    #[must_use]
    pub fn run(&self, bytes: &[u8], mut at: usize, members: &[u8]) -> usize {
        let mut last_wide = at;
        loop {
            let (symbol, next) = self.step_inline(bytes, at);
            if members[symbol] != b'x' || at - last_wide > LONG_ASCII_RUN {
                return at;
            }
            last_wide = if next - at > 1 { at } else { last_wide };
            at = next;
        }
    }

    /// [`Self::symbol`], with characters of two bytes decoded inline.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn symbol_inline(&self, byte: Option<u8>, bytes: &[u8], at: usize) -> usize {
        let Some(byte) = byte else { return self.end };
        match (self.symbols[byte as usize], &self.chars) {
            (DECODE, Some(chars)) => {
                chars.pair(bytes, at).unwrap_or_else(|| self.symbol_rare(chars, bytes, at))
            }
            (symbol, _) => symbol as usize,
        }
    }

    /// [`Self::step`], with characters of two bytes decoded inline. It is for the loops that all patterns
    /// share, and for patterns that name other scripts.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn step_inline(&self, bytes: &[u8], at: usize) -> (usize, usize) {
        match (bytes.get(at), &self.chars) {
            (None, _) => (self.end, at),
            (Some(0x80..), Some(chars)) => self.step_wide_inline(chars, bytes, at),
            (Some(&byte), _) => (self.symbols[byte as usize] as usize, at + 1),
        }
    }

    /// The symbol that the byte at `at`, which is not ASCII, is part of, and where that starts.
    #[inline(never)]
    const fn containing(&self, chars: &Chars, bytes: &[u8], at: usize) -> (usize, usize) {
        match utf8::locate(bytes, at) {
            Some(Located { code, start, end }) if at < end => (chars.symbol(code), start),
            Some(Located { code, .. }) => {
                let trailed = match code {
                    ..0x80 => self.symbols[code as usize] as usize,
                    _ => chars.symbol(code),
                };
                let symbol = if trailed < chars.trailing.len() {
                    chars.trailing[trailed] as usize
                } else {
                    chars.invalid
                };
                (symbol, at)
            }
            None => (chars.invalid, at),
        }
    }
}

impl Chars {
    /// The symbol of the character at `at`, if that has two bytes: Greek, Cyrillic, Hebrew, Arabic
    /// and accented Latin.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub(super) fn pair(&self, bytes: &[u8], at: usize) -> Option<usize> {
        let &[lead @ 0xC2..0xE0, second @ 0x80..0xC0, ..] = bytes.get(at..)? else { return None };
        let class = self.table.two_byte[usize::from(lead & 0x1F) << 6 | usize::from(second & 0x3F)];
        self.symbols.get(usize::from(class)).map(|&symbol| symbol.into())
    }

    /// The symbol of the character at `at`, if that has three bytes, as most other scripts do.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub(super) fn triple(&self, bytes: &[u8], at: usize) -> Option<usize> {
        let &[lead @ 0xE0..0xF0, second @ 0x80..0xC0, third @ 0x80..0xC0, ..] = bytes.get(at..)?
        else {
            return None;
        };
        let code =
            u32::from(lead & 0x0F) << 12 | u32::from(second & 0x3F) << 6 | u32::from(third & 0x3F);
        // Overlong encodings and surrogates are invalid. The surrogates share all but their low 11 bits.
        (code >= 0x800 && code >> 11 != 0xD800 >> 11).then(|| self.symbol(code))
    }

    #[inline]
    const fn symbol(&self, code: u32) -> usize {
        self.symbols[self.table.class(code) as usize] as usize
    }
}

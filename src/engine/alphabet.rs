//! Turns input into the symbols that a pattern's machines read.

use crate::utf8::{self, Located};
use crate::words::Words;

#[derive(Debug)]
pub struct Alphabet {
    /// The symbol of each byte. With `chars`, it may be `DECODE` outside ASCII.
    pub symbols: &'static [u8; 256],
    /// The symbol of the edge of the input. The next one is for the later bytes of a character.
    pub end: usize,
    /// Present if a symbol stands for whole characters.
    pub chars: Option<Chars>,
}

#[derive(Debug)]
pub struct Chars {
    /// The symbols from U+0080 on, as far as they are listed.
    pub two_byte: &'static [u8],
    /// `first code point << 8 | symbol` for each run of characters, ascending.
    pub runs: Words,
    /// The symbol of a byte that is part of no character.
    pub invalid: usize,
    /// The same for a stray continuation byte, by the symbol of the character that it trails.
    pub trailing: &'static [u8],
}

const DECODE: u8 = u8::MAX;

// Generated code calls these on a constant, and inlining them removes the part about characters.
#[expect(clippy::inline_always)]
impl Alphabet {
    /// For a pattern that runs on the NFA alone.
    pub const UNUSED: Self = Self { symbols: &[0; 256], end: 1, chars: None };

    /// What a scan reads at `at`, where it found `byte`.
    #[inline(always)]
    #[must_use]
    pub fn symbol(&self, byte: Option<u8>, bytes: &[u8], at: usize) -> usize {
        let Some(byte) = byte else { return self.end };
        match (self.symbols[byte as usize], &self.chars) {
            (DECODE, Some(chars)) => self.scan_wide(chars, bytes, at),
            (symbol, _) => symbol as usize,
        }
    }

    /// The symbol that starts at `at`, and where it ends.
    #[inline(always)]
    #[must_use]
    pub fn step(&self, bytes: &[u8], at: usize) -> (usize, usize) {
        match (bytes.get(at), &self.chars) {
            (None, _) => (self.end, at),
            (Some(0x80..), Some(chars)) => self.step_wide(chars, bytes, at),
            (Some(&byte), _) => (self.symbols[byte as usize] as usize, at + 1),
        }
    }

    /// The symbol of the byte before `at`, and where that symbol starts.
    #[inline(always)]
    pub(crate) fn step_back(&self, bytes: &[u8], at: usize) -> (usize, usize) {
        match (bytes.get(at.wrapping_sub(1)), &self.chars) {
            (None, _) => (self.end, at),
            (Some(0x80..), Some(chars)) => self.containing(chars, bytes, at - 1),
            (Some(&byte), _) => (self.symbols[byte as usize] as usize, at - 1),
        }
    }

    #[inline(always)]
    #[must_use]
    pub fn before(&self, bytes: &[u8], at: usize) -> usize {
        self.step_back(bytes, at).0
    }

    /// Whether a match could start at `at`, as far as characters go.
    #[inline(always)]
    pub(crate) fn is_boundary(&self, bytes: &[u8], at: usize) -> bool {
        self.chars.is_none() || !utf8::is_inside_char(bytes, at)
    }

    /// Whether the byte at `at` does not give its symbol away.
    #[inline(always)]
    pub(crate) fn decodes(&self, bytes: &[u8], at: usize) -> bool {
        self.chars.is_some()
            && bytes.get(at).is_some_and(|&byte| self.symbols[byte as usize] == DECODE)
    }

    #[inline(never)]
    fn scan_wide(&self, chars: &Chars, bytes: &[u8], at: usize) -> usize {
        if let Some(symbol) = chars.two_byte_symbol(bytes, at) {
            return symbol;
        }
        if let Some([0xC2..0xE0, 0x80..0xC0, ..]) = bytes.get(at.wrapping_sub(1)..) {
            return self.end + 1;
        }
        if utf8::is_inside_char(bytes, at) { self.end + 1 } else { self.decode(chars, bytes, at).0 }
    }

    #[inline(never)]
    fn step_wide(&self, chars: &Chars, bytes: &[u8], at: usize) -> (usize, usize) {
        chars
            .two_byte_symbol(bytes, at)
            .map_or_else(|| self.decode(chars, bytes, at), |symbol| (symbol, at + 2))
    }

    #[inline(never)]
    fn decode(&self, chars: &Chars, bytes: &[u8], at: usize) -> (usize, usize) {
        match utf8::decode(bytes, at) {
            Some((code, len)) => (chars.symbol(code), at + len),
            None => (self.containing(chars, bytes, at).0, at + 1),
        }
    }

    /// The symbol that the byte at `at`, which is not ASCII, is part of, and where that starts.
    #[inline(never)]
    fn containing(&self, chars: &Chars, bytes: &[u8], at: usize) -> (usize, usize) {
        match utf8::locate(bytes, at) {
            Some(Located { code, start, end }) if at < end => (chars.symbol(code), start),
            Some(Located { code, .. }) => {
                let trailed = if code < 0x80 {
                    self.symbols[code as usize] as usize
                } else {
                    chars.symbol(code)
                };
                (chars.trailing[trailed] as usize, at)
            }
            None => (chars.invalid, at),
        }
    }
}

impl Chars {
    /// The quick way for Greek, Cyrillic, Hebrew, Arabic and accented Latin.
    #[inline]
    fn two_byte_symbol(&self, bytes: &[u8], at: usize) -> Option<usize> {
        let &[lead @ 0xC2..0xE0, second @ 0x80..0xC0, ..] = bytes.get(at..)? else { return None };
        self.two_byte
            .get(usize::from(lead - 0xC2) << 6 | usize::from(second & 0x3F))
            .map(|&symbol| symbol.into())
    }

    #[inline]
    fn symbol(&self, code: u32) -> usize {
        match self.two_byte.get(code as usize - 0x80) {
            Some(&symbol) => symbol as usize,
            None => self.runs.get(self.runs.rank(code << 8 | 0xFF) - 1) & 0xFF,
        }
    }
}

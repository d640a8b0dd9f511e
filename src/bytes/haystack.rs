//! What the shared `api` needs to know of `[u8]`. `text::haystack` has the same names for `str`.

use core::fmt;

pub type Haystack = [u8];
/// The growable form of a haystack.
#[cfg(feature = "alloc")]
pub type Owned = alloc::vec::Vec<u8>;

/// The offset at which a haystack begins in its stream. Outside a stream it is 0.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Origin(pub usize);

impl Origin {
    /// The offset that users see for the offset `at` in the haystack. A stream can outgrow a `usize`.
    #[inline]
    pub fn position(self, at: usize) -> usize {
        self.0.wrapping_add(at)
    }
}

/// The name of the matched text in `Debug` output.
pub const HAYSTACK_NAME: &str = "bytes";

/// Picks the docs for `&[u8]` from `for_text!("for text" else "for bytes")`. Without `else` there are none.
macro_rules! for_text {
    ($text:literal $(else $bytes:literal)?) => {
        concat!($($bytes)?)
    };
}
pub(crate) use for_text;

pub fn as_bytes(haystack: &[u8]) -> &[u8] {
    haystack
}

#[cfg(feature = "alloc")]
pub fn append(owned: &mut Owned, more: &[u8]) {
    owned.extend_from_slice(more);
}

pub fn debug(haystack: &[u8]) -> impl fmt::Debug {
    Escaped(haystack)
}

/// Shows bytes as a string, with escapes for what is not text.
struct Escaped<'a>(&'a [u8]);

impl fmt::Debug for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("\"")?;
        for chunk in self.0.utf8_chunks() {
            for c in chunk.valid().chars() {
                match c {
                    '\0' | '\t' | '\n' | '\r' | '\x1A'..='\x7E' | '\u{80}'.. => {
                        write!(f, "{}", c.escape_debug())?;
                    }
                    _ => write!(f, "\\x{:02x}", u32::from(c))?,
                }
            }
            chunk.invalid().iter().try_for_each(|byte| write!(f, "\\x{byte:02x}"))?;
        }
        f.write_str("\"")
    }
}

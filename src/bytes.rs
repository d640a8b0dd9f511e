//! The same API for `&[u8]`, and streams.
//!
//! As in `regex::bytes`, Unicode is on by default, and `(?-u)` lets a pattern match any byte.
//! The examples at the crate root apply here too.
//!
//! ```
//! static MAGIC: &ofa::bytes::Regex = ofa::bytes::ofa!(r"(?-u)\x7FELF");
//!
//! assert_eq!(MAGIC.find(b"\xFF\x7FELF").unwrap().range(), 1..5);
//! ```

use core::fmt;

pub use self::api::public::*;
#[doc(inline)]
pub use crate::__ofa_bytes as ofa;
#[doc(inline)]
pub use crate::__ofa_bytes_regex as regex;
#[doc(inline)]
pub use crate::__ofa_bytes_set as set;
pub use crate::stream::{SetStream, Stream};

type Haystack = [u8];
#[cfg(feature = "alloc")]
type Owned = alloc::vec::Vec<u8>;

/// The name of the matched text in `Debug` output.
const HAYSTACK_NAME: &str = "bytes";

/// Drops an example that is written for `&str`.
macro_rules! for_text {
    ($doc:literal) => {
        ""
    };
}

#[expect(clippy::duplicate_mod, reason = "one source serves both kinds of haystack")]
#[path = "api/mod.rs"]
pub(crate) mod api;

fn as_bytes(haystack: &[u8]) -> &[u8] {
    haystack
}

#[cfg(feature = "alloc")]
fn append(owned: &mut Owned, more: &[u8]) {
    owned.extend_from_slice(more);
}

fn debug(haystack: &[u8]) -> impl fmt::Debug {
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

impl<'h> Match<'h> {
    /// The matched bytes.
    #[inline]
    #[must_use]
    pub fn as_bytes(&self) -> &'h [u8] {
        self.get()
    }
}

#[cfg(feature = "alloc")]
api::replace::template_replacers!([const N: usize] [u8; N], [const N: usize] &[u8; N]);

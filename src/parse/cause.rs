//! The message of a field's own error.
//!
//! That error may be of any type, and `ParseError` is not generic. So only its message is kept: in a
//! `String`, or without an allocator in an array.

use core::fmt::{self, Write};

#[cfg(feature = "alloc")]
type Text = alloc::string::String;
#[cfg(not(feature = "alloc"))]
type Text = inline::Text;

/// The message of the error with which a field did not convert.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Cause(Text);

impl Cause {
    pub fn new(message: fmt::Arguments<'_>) -> Self {
        let mut text = Text::new();
        // A message that is cut short still says more than none.
        let _ = text.write_fmt(message);
        Self(text)
    }

    pub fn as_str(&self) -> &str {
        self.0.as_str()
    }
}

impl fmt::Debug for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

#[cfg(not(feature = "alloc"))]
mod inline {
    use core::fmt;

    /// The most bytes of a message. With more, clippy would find `ParseError` too large for the user's
    /// `Result`.
    const CAPACITY: usize = 95;
    /// Fills the array after the message. No UTF-8 has this byte, so the text needs no length.
    const FILLER: u8 = 0xFF;

    /// The start of a message, in whole characters.
    #[derive(Clone, PartialEq, Eq)]
    pub struct Text([u8; CAPACITY]);

    impl Text {
        pub fn new() -> Self {
            Self([FILLER; CAPACITY])
        }

        pub fn as_str(&self) -> &str {
            self.0.utf8_chunks().next().map_or("", |chunk| chunk.valid())
        }
    }

    impl fmt::Write for Text {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            let mut len = self.as_str().len();
            for c in text.chars() {
                let room = self.0.get_mut(len..len + c.len_utf8()).ok_or(fmt::Error)?;
                len += c.encode_utf8(room).len();
            }
            Ok(())
        }
    }
}

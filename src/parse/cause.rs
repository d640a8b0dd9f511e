//! The words of a field's own error.
//!
//! That error may be of any type, so its message is kept in its place.

use core::fmt::{self, Write};

#[cfg(feature = "alloc")]
type Text = alloc::string::String;
#[cfg(not(feature = "alloc"))]
type Text = inline::Text;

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

    /// Keeps the error under the size at which clippy objects to it in the user's `Result`.
    const CAPACITY: usize = 95;

    /// The start of a message, in whole characters.
    #[derive(Clone, PartialEq, Eq)]
    pub struct Text {
        bytes: [u8; CAPACITY],
        len: u8,
    }

    impl Text {
        pub fn new() -> Self {
            Self { bytes: [0; CAPACITY], len: 0 }
        }

        pub fn as_str(&self) -> &str {
            str::from_utf8(&self.bytes[..self.len.into()]).unwrap_or_default()
        }
    }

    impl fmt::Write for Text {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            for c in text.chars() {
                let (start, end) = (usize::from(self.len), usize::from(self.len) + c.len_utf8());
                c.encode_utf8(self.bytes.get_mut(start..end).ok_or(fmt::Error)?);
                self.len = end.try_into().map_err(|_| fmt::Error)?;
            }
            Ok(())
        }
    }
}

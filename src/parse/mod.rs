//! Parses text into the user's types.

mod cause;
mod error;
mod found;
mod reader;
mod typed;

pub use self::error::ParseError;
pub use self::typed::{Parse, ParseMatches};

/// What the derive's code uses.
#[doc(hidden)]
pub mod for_derive {
    pub use core::fmt::Display;
    pub use core::option::Option::{None, Some};
    pub use core::primitive::str;
    pub use core::result::Result::{self, Ok};
    pub use core::str::FromStr;
    pub use core::unreachable;

    pub use super::error::Site;
    pub use super::found::Found;
    pub use super::reader::reader;
    pub use crate::base::walk::Slot;
}

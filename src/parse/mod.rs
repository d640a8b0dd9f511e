//! Parses text into the user's types.

mod cause;
mod error;
mod found;
mod probe;
mod reader;
mod standard;
mod typed;

pub use self::error::ParseError;
pub use self::typed::{Parse, ParseMatches};

/// What the derive's code uses.
#[doc(hidden)]
pub mod for_derive {
    pub use core::fmt::Display;
    pub use core::marker::PhantomData;
    pub use core::option::Option::{None, Some};
    pub use core::primitive::{str, u8};
    pub use core::result::Result::{self, Ok};
    pub use core::str::FromStr;
    pub use core::unreachable;

    pub use super::error::Site;
    pub use super::found::Found;
    pub use super::probe::{Opaque, Otherwise, Probe, Unless};
    pub use super::reader::reader;
    pub use ofa_runtime::base::anchored::Slot;

    /// Takes the place of the module of this name, in the code of a type's patterns.
    pub mod for_text {
        pub use crate::Regex;
        pub use crate::text::api::constructors::regex_without_captures as regex;
    }
}

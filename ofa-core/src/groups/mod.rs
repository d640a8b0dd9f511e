//! A pattern's groups as the fields of a struct.

mod canonical;
pub mod fields;
#[cfg(feature = "derive")]
pub mod outline;
#[cfg(feature = "derive")]
mod texts;
#[cfg(feature = "derive")]
pub mod wording;

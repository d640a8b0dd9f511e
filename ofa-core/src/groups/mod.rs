//! A pattern's groups as the fields of a struct.
//!
//! | Module | Job |
//! |---|---|
//! | `fields` | Finds a field for each name, and whether it is optional |
//! | `identifiers` | Turns names into distinct Rust identifiers |
//! | `outline` | Tells a derive which groups there are, and where they stand |
//! | `contents`, `texts` | Tell a derive what texts a group can take |
//! | `intent` | Guesses what a group was written for, so that a derive can refuse a likely mistake |
//! | `wording` | Describes a set for an error message |

#[cfg(feature = "derive")]
mod contents;
pub mod fields;
mod identifiers;
#[cfg(feature = "derive")]
mod intent;
#[cfg(feature = "derive")]
pub mod outline;
#[cfg(feature = "derive")]
mod texts;
#[cfg(feature = "derive")]
pub mod wording;

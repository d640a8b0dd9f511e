//! A pattern's groups as the fields of a struct.

mod canonical;
pub mod fields;
pub mod outline;

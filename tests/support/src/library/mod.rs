//! Checks what the macros generate.
//!
//! Nothing here is generic: a macro call is coerced to `&Regex`, so a test pays for the call's own
//! code and for no copy of a checker.

mod checker;
mod levels;
pub mod reads;
mod script;
mod search;
pub mod stack;
mod subject;
pub mod work;

pub use checker::Checker;
pub use search::Search;
pub use subject::{Case, Subject};

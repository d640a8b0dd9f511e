//! Stands in for direct code. Its files follow those of the compiler's `emit/direct/`.

mod classes;
mod matcher;
mod search;

pub use self::search::direct;

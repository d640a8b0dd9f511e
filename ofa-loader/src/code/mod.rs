//! An interpreter for each form that the compiler emits as code. Each works from the automaton that
//! the code was written from, and calls what the code calls.

mod bits;
mod direct;
mod scan;

pub use self::direct::direct;
pub use self::scan::scan;

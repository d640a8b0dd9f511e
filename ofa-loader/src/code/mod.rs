//! An interpreter for each form that the compiler emits as code. Each works from the automaton that
//! the code was written from, and calls what the code calls.

mod bits;
mod scan;
mod walk;

pub use self::scan::scan;
pub use self::walk::walk;

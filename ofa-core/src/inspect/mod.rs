//! Looks inside a compiled pattern, for the inspector and the tests.
//!
//! This module changes with the compiler's insides, and is not covered by semantic versioning.

mod simulate;

pub use self::simulate::Simulation;

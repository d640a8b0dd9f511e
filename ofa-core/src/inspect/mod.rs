//! Looks inside a compiled pattern, for the inspector and the tests.
//!
//! This module changes with the compiler's insides, and is not covered by semantic versioning.

mod arounds;
mod cost;
mod dot;
mod explain;
mod fallback;
mod fault;
mod graph;
mod input;
mod labels;
mod simulate;
mod state;
mod steps;
mod trace;

pub use self::arounds::LookAround;
pub use self::cost::BuildCost;
pub use self::explain::{Explanation, FilterSummary, Machine, explain};
pub use self::fallback::Fallback;
pub use self::fault::Fault;
pub use self::graph::Graph;
pub use self::labels::Unit;
pub use self::simulate::Simulation;
pub use self::state::State;
pub use self::steps::{Engine, Search, Step};
pub use self::trace::{Positions, Trace};
pub use crate::error::printable;

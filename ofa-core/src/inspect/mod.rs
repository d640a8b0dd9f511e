//! Looks inside a compiled pattern, for the inspector and the tests.
//!
//! This module changes with the compiler's insides, and is not covered by semantic versioning. But with
//! the feature `serde`, the fields of the reports are the keys of `ofa explain --json`, which scripts read.

mod arounds;
mod cost;
mod dot;
mod explain;
mod fallback;
mod fault;
mod graph;
mod labels;
mod listing;
#[cfg(feature = "serde")]
mod serialize;
mod set;
mod state;
mod steps;

pub use self::arounds::LookAround;
pub use self::cost::BuildCost;
pub use self::explain::{Explanation, FilterSummary, Machine, MachineForm, ProbeSummary, explain};
pub use self::fallback::Fallback;
pub use self::fault::Fault;
pub use self::graph::Graph;
pub use self::labels::Unit;
pub use self::listing::{Code, Listing};
pub use self::set::{JointSummary, MemberSummary, SetExplanation, explain_set};
pub use self::state::State;
pub use self::steps::{Engine, Search, Step};
pub use crate::base::error::printable;

/// The compiler's own types, for the interpreters that stand in for generated code.
#[doc(hidden)]
pub mod automata {
    pub use crate::base::ids::Tag;
    pub use crate::dfa::{DEAD, Dfa, Source};
    pub use crate::ofa::{Node, Ofa};
    pub use crate::vector::bits::{Bits, Op, Stream};
}

/// The compiler's types for direct code, for its interpreter.
#[doc(hidden)]
pub mod direct {
    pub use crate::base::byte_set::ByteSet;
    pub use crate::base::ids::{ClassId, PartId};
    pub use crate::direct::{
        Around, Block, Candidates, Caseless, Choice, Code, CountStep, Ending, Gap, Loop, Op, Probe,
        Range, Runs, Starts, Test,
    };
    pub use crate::syntax::Greed;
}

//! What runs in front of the scalar machine: prefilters, and bit streams.
//!
//! A prefilter looks for a stretch of bytes that every match contains and that input rarely does. It
//! only says that no match starts before some position, and a machine takes over from there. The keys of a set
//! are such stretches too, each of which calls for its own member.

pub mod bits;
mod choices;
mod finder;
pub mod keys;
pub mod lookup;
mod prefilter;
mod reach;
mod sequences;
mod shift_or;
mod spelling;

pub use self::choices::likely;
pub use self::finder::{Finder, Probes};
pub use self::prefilter::{Filter, Prefilter};
pub use self::reach::{Run, edge_bytes, idle_bytes, reach_from_the_end, reach_of_look_behinds};
pub use self::sequences::{Sequence, union as union_of};
pub use self::shift_or::ShiftOr;

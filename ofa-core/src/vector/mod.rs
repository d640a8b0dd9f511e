//! What runs in front of the scalar machine: prefilters, and bit streams.
//!
//! A prefilter looks for a stretch of bytes that every match contains and that input rarely does. It
//! only says that no match starts before some position, and a machine takes over from there.

pub mod bits;
mod choices;
mod finder;
mod grams;
pub mod lookup;
mod pairs;
mod prefilter;
mod reach;
mod shapes;
mod spelling;

pub use self::choices::likely;
pub use self::finder::{Finder, Probes};
pub use self::pairs::{PairFilter, edge_bytes};
pub use self::prefilter::{Filter, Prefilter};
pub use self::reach::{Run, reach_from_the_end};
pub use self::shapes::{Shape, union as union_of};

//! What runs in front of the scalar machine: prefilters, and bit streams.
//!
//! A prefilter looks for a *stretch* of bytes that every match contains and that input rarely does. It only
//! says that no match starts before some position, and a machine takes over from there. The keys of a set are
//! such stretches too, each of which triggers its own member.
//!
//! `prefixes` spells a stretch as sequences of byte classes, and `choices` lists the stretches of a pattern.
//! `prefilter` picks among them for a pattern, and `keys` for the members of a set. `finder` picks the
//! kernel: `probes`, with Teddy for alternatives, or `shift_or`.

pub mod bits;
mod choices;
mod finder;
mod grams;
mod key_window;
pub mod keys;
pub mod lookup;
mod prefilter;
mod prefixes;
mod probes;
mod reach;
mod sequences;
mod shift_or;
mod spelling;

pub use self::finder::Finder;
pub use self::prefilter::{Filter, Prefilter};
pub use self::probes::Probes;
pub use self::reach::{Run, edge_bytes, idle_bytes, reach_from_the_end, reach_of_look_behinds};
pub use self::sequences::{Sequence, union as union_of};
pub use self::shift_or::ShiftOr;

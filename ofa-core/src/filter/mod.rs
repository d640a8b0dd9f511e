//! Finds stretches of bytes that every match contains and that input rarely does.
//!
//! A filter only says that no match starts before some position, and a machine takes over from
//! there.

mod choices;
mod finder;
mod gate;
mod grams;
pub mod lookup;
mod reach;
mod shapes;
mod sieve;
mod spelling;

pub use self::finder::{Finder, Probes};
pub use self::gate::Gate;
pub use self::sieve::{Filter, Sieve};

//! The literals by which a set tells which of its members could match.
//!
//! [`required`] lists what every match of a member holds, [`index`] picks the keys and the conditions
//! among that, and [`tables`] is the pass that finds them.

mod atom;
mod index;
mod required;
mod tables;

pub use self::index::Index;
pub use self::required::Reach;
pub use self::tables::Literals;

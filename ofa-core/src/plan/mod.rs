//! Chooses how each search runs, and builds the engines for that and no others.

mod form;
mod parts;
mod searches;
mod set;
mod single;
mod workshop;

#[cfg(feature = "inspect")]
pub use self::parts::Absence;
pub use self::parts::{Built, Form, Part, Role, Scanner, Stock};
pub use self::set::{Reporter, SetPlan};
pub use self::single::Plan;

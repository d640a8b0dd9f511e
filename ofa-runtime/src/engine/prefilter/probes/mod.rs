//! Tests fixed offsets of many windows at once.
//!
//! A few eager probes run on every block, by the quickest method that serves. The windows that
//! survive them get the exact test of every probe.

mod long;
mod tables;
mod tuning;
mod window;

pub use self::long::Found;
pub use self::tables::{Literal, Probes};

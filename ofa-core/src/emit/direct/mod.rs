//! Writes direct code as Rust.
//!
//! | Module | Writes |
//! |---|---|
//! | `search` | The function that a search calls, with its loop over candidates |
//! | `matcher` | The pattern itself, at one start |
//! | `matcher/backtracking` | The parts of that which may have to go back |
//! | `classes` | The constants that they all test with |

mod classes;
mod matcher;
mod search;

#[cfg(feature = "derive")]
pub use self::classes::byte_class;
pub use self::search::define;

//! Direct code as Rust.
//!
//! | Module | Writes |
//! |---|---|
//! | `search` | The function that a search calls, with its loop over candidates |
//! | `matcher` | The pattern itself, at one start |
//! | `classes` | The constants that both test with |

mod classes;
mod matcher;
mod search;

#[cfg(feature = "derive")]
pub use self::classes::byte_class;
pub use self::search::define;

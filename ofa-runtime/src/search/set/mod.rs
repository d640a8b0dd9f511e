//! Searches for several patterns at once.
//!
//! | Module | Job |
//! |---|---|
//! | `member` | Runs one member alone, on a range of starts |
//! | `index` | Finds the members' literals in a block of input, and so the members and starts to run |
//! | `sweep` | Takes block after block, and keeps that linear |
//! | `alternation` | Runs all the members as one pattern, for the leftmost match |
//! | `one`, `spans`, `every` | The searches that say where, and with which groups |
//! | `shares` | Machines that run many members together, and know only their ends |
//! | `which` | `is_match` and `matches`, by shares and by the index |

mod alternation;
#[cfg(feature = "alloc")]
mod every;
mod index;
mod member;
mod one;
mod shares;
mod spans;
mod sweep;
mod which;

pub use self::alternation::{Alternation, Role};
#[cfg(feature = "alloc")]
pub use self::every::EveryMatch;
pub use self::index::Index;
pub use self::member::{Member, MemberEngine, Reach};
pub use self::shares::{Batches, Merger, NO_BATCHES, Share, Shares};
pub use self::spans::SetSpans;
pub use self::which::{Indexed, Members, Screen, Which};
use super::about::GroupNames;

/// Each kind of search has a reference of its own, so that the linker drops those that no one calls.
pub struct SetProgram {
    pub patterns: &'static [&'static str],
    pub groups: &'static [GroupNames],
    pub index: &'static Index,
    /// Unless all the members are anchored at the start.
    pub alternation: Option<&'static Alternation>,
    pub which: &'static Which,
    pub ends: &'static Shares,
}

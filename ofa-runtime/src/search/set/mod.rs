//! Searches for several patterns at once.
//!
//! A set is compiled twice. As an alternation whose matches name their members, it is a pattern like any other,
//! with the same routes and scans. And each member has a small engine of its own, which the [`Index`] calls for
//! where the member's keys occur. A small set runs as its alternation where it can. A large one runs by its index,
//! and has the alternation as its linear search.
//!
//! | Module | Job |
//! |---|---|
//! | `member` | Runs one member alone, on a range of starts |
//! | `index` | Finds the members' keys, and so the members and the starts to run |
//! | `runners` | Remembers how far some members have got |
//! | `block`, `sweep`, `which` | `first`, `matches` and `is_match` |
//! | `leftmost`, `spans` | `find`, `captures` and their iterators |
//! | `every` | `all_captures` |
//! | `joint`, `keyed_ends`, `ends` | `end_positions` and streams |

mod block;
mod ends;
#[cfg(feature = "alloc")]
mod every;
mod frontier;
mod index;
mod joint;
#[cfg(feature = "alloc")]
mod keyed_ends;
mod leftmost;
mod member;
mod runners;
mod spans;
mod sweep;
mod which;

pub use self::ends::{SetEndScan, SetEnds};
#[cfg(feature = "alloc")]
pub use self::every::EveryMatch;
pub use self::index::{Index, Keys, Mostly};
pub use self::joint::{End, Joint, Naming};
pub use self::member::{Member, MemberEngine, Reach};
pub use self::spans::{Alternation, SetSpans};
pub use self::sweep::Members;
pub use self::which::{AnyMatch, First, Which};
use super::about::GroupNames;
use super::program::MatchStreaming;

/// Each kind of search has a reference of its own, so that the linker drops those that no one calls.
pub struct SetProgram {
    pub patterns: &'static [&'static str],
    pub groups: &'static [GroupNames],
    pub index: &'static Index,
    pub is_match: AnyMatch,
    pub matches: &'static Which,
    pub first: &'static First,
    pub find: &'static Alternation,
    pub ends: &'static SetEnds,
    /// For bytes only.
    pub match_stream: Option<&'static MatchStreaming>,
}

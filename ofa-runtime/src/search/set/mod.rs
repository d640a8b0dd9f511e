//! Searches for several patterns at once. The patterns are the set's *members*, numbered in the order given.
//!
//! A set is compiled twice:
//!
//! - Its *alternation* is one pattern of all the members, whose matches name their member. It has the same
//!   routes and scans as any pattern.
//! - Each member also has a small engine of its own. The [`Index`] says which of those are worth running, and
//!   where. It looks for the members' *keys*: short stretches, of which each match of a member holds one.
//!
//! The compiler's `plan/set/mod.rs` decides whether a set is small, which mostly means up to 16 members.
//!
//! | Call | A small set | A large set | If that reads too much again |
//! |---|---|---|---|
//! | `first`, `matches` | Each member's own route | The index | Each member that is still wanted searches once |
//! | `is_match` | The alternation | The index | As for `first` |
//! | `find`, `captures` | The alternation | The index | The alternation's linear search |
//! | `end_positions` | One scan for all | The index | Nothing is read again |
//!
//! # Map
//!
//! | Module | Job |
//! |---|---|
//! | **The index** | |
//! | `index` | The tables that the compiler emits |
//! | `key_reader` | Finds the keys in the input |
//! | `candidates` | Turns keys into *candidates*: a member, and where it might match |
//! | `member` | Runs one member on the starts that a candidate leaves |
//! | `groups` | Runs one member again for the groups of its match |
//! | `tracked` | Remembers how far a few members have got |
//! | `start_bound` | The earliest start of a match whose key is yet to be seen |
//! | **`first`, `matches` and `is_match`** | |
//! | `which` | The entry points, for small and for large sets |
//! | `query` | What each of the three wants of the members |
//! | `sweep`, `block` | Run the candidates of the input, a block of keys at a time |
//! | **`find`, `captures` and their iterators** | |
//! | `spans` | Chooses between the alternation and the index |
//! | `leftmost` | The leftmost match by the index |
//! | **`all_captures`** | |
//! | `every` | Merges the matches that each member has alone |
//! | **`end_positions` and streams of ends** | |
//! | `ends` | Merges the ends from the next two modules |
//! | `joint` | One scan for many members |
//! | `keyed_ends` | A scan for each member that has a candidate |
//!
//! # One call of `first`
//!
//! `first` wants the lowest member that matches anywhere, with its leftmost match and its groups. The API
//! calls `First::find` in `which`. A small set runs each member's own route in order, and stops at the first
//! match. A large set calls `Index::first` in `sweep`, which goes through the input once:
//!
//! 1. A `KeyReader` finds the keys: those of anchored members at the start, and then all others from left to
//!    right.
//! 2. A `Block` gathers the keys that lie close together, and gives their members as candidates, lowest
//!    first. On short input it leaves out a member whose *conditions*, other stretches that its matches hold,
//!    are missing.
//! 3. `Member::starts` looks back from the keys for the positions at which a match could start, and
//!    `Member::run` runs the member's engine on those. Members with no key run on all of the input.
//! 4. A match goes to the query, `LowestMember`, and its groups to the caller's tags. From then on only lower
//!    members are run. The sweep ends with the input, or once no lower member could still match.
//! 5. A member that has read far is *tracked*, so that its next candidate does not read that again. If too many
//!    are, `run_each_member` finishes the search.
//!
//! If the member has more groups than the tags had room for, the API asks for them with `First::groups`.
//! `is_match` and `matches` are the same sweep with another query.

mod block;
mod candidates;
mod ends;
#[cfg(feature = "alloc")]
mod every;
mod groups;
mod index;
mod joint;
mod key_reader;
#[cfg(feature = "alloc")]
mod keyed_ends;
mod leftmost;
mod member;
mod query;
mod spans;
mod start_bound;
mod sweep;
mod tracked;
mod which;

pub use self::ends::{SetEndScan, SetEnds};
#[cfg(feature = "alloc")]
pub use self::every::EveryMatch;
pub use self::index::{Index, Keys, LooseClass};
pub use self::joint::{End, Joint, Naming};
pub use self::member::{Member, MemberEngine, Reach};
pub use self::query::Members;
pub use self::spans::{Alternation, SetSpans};
pub use self::which::{AnyMatch, First, Which};
use super::about::GroupNames;
use super::program::MatchStreaming;

/// A compiled set.
///
/// Each search is behind a reference of its own, so that the linker drops those that no one calls.
pub struct SetProgram {
    /// The source of each member.
    pub patterns: &'static [&'static str],
    /// The groups of each member.
    pub groups: &'static [GroupNames],
    pub index: &'static Index,
    pub is_match: AnyMatch,
    pub matches: &'static Which,
    pub first: &'static First,
    pub find: &'static Alternation,
    pub ends: &'static SetEnds,
    /// The stream of matches. Only a set for bytes has one.
    pub match_stream: Option<&'static MatchStreaming>,
}

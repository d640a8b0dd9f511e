//! The public API, written once for both kinds of haystack.
//!
//! This folder is compiled twice: as `text::api` for `&str`, and as `bytes::api` for `&[u8]`. Each parent has
//! a module `haystack` that defines what differs, under the names that are imported below. Examples in doc
//! comments go through `for_text!`, which drops them from the docs for bytes.

#![warn(missing_docs)]

mod captures;
mod ends;
mod found;
mod iter;
mod locations;
mod regex;
#[cfg(feature = "alloc")]
pub(super) mod replace;
mod set;
mod set_iter;
mod set_matches;
#[cfg(feature = "alloc")]
pub(super) mod set_replace;
mod start;

use self::start::bytes_from;
use super::haystack::{HAYSTACK_NAME, Haystack, Origin, as_bytes, debug, for_text};
#[cfg(feature = "alloc")]
use super::haystack::{Owned, append};

/// What the parent module exports to users.
pub(crate) mod public {
    pub use super::captures::{Captures, SubCaptureMatches};
    pub use super::ends::EndPositions;
    pub use super::found::Match;
    pub use super::iter::{
        CaptureMatches, CaptureNames, GroupMatches, Matches, OverlappingMatches, Split, SplitN,
    };
    pub use super::locations::CaptureLocations;
    pub use super::regex::Regex;
    #[cfg(feature = "alloc")]
    pub use super::replace::{NoExpand, Replacer, ReplacerRef};
    pub use super::set::RegexSet;
    #[cfg(feature = "alloc")]
    pub use super::set_iter::SetAllCaptures;
    pub use super::set_iter::{SetCapturesIter, SetEndPositions, SetFindIter};
    pub use super::set_matches::{SetMatches, SetMatchesIntoIter, SetMatchesIter};
    #[cfg(feature = "alloc")]
    pub use super::set_replace::SetReplacer;
}

/// What generated code calls to make a regex or a set. Each call is evaluated at compile time.
#[doc(hidden)]
pub(crate) mod constructors {
    pub use super::public::{Regex, RegexSet};
    use crate::pattern::Pattern;
    use crate::tags::TagBuffer;
    use ofa_runtime::search::program::Program;
    use ofa_runtime::search::set::{Members, SetProgram};

    /// Makes the regex of a generated pattern type.
    ///
    /// # Panics
    ///
    /// At compile time, if the pattern needs a heap and there is none.
    pub const fn regex<P: Pattern>(pattern: P, program: &Program) -> Regex<P> {
        assert!(
            TagBuffer::can_hold(program.about.groups.tags()),
            "this pattern has over 24 groups: enable ofa's `alloc` feature, or use `(?:...)`"
        );
        Regex(pattern)
    }

    /// Makes a regex for a derive, with no check: derived code has its own room for any number of groups.
    #[allow(dead_code, reason = "the derive is optional")]
    pub const fn regex_without_captures<P: Pattern>(pattern: P, _: &Program) -> Regex<P> {
        Regex(pattern)
    }

    /// Makes the set of a generated program.
    ///
    /// # Panics
    ///
    /// At compile time, if a call on the set would need a heap and there is none.
    #[must_use]
    pub const fn regex_set(program: &'static SetProgram) -> RegexSet {
        assert!(
            Members::can_hold(program.patterns.len()),
            "this set has over 1,024 members: enable ofa's `alloc` feature, or split the set"
        );
        let mut unchecked = program.groups;
        while let [member, rest @ ..] = unchecked {
            assert!(
                TagBuffer::can_hold(member.tags()),
                "a member of this set has over 24 groups: enable ofa's `alloc` feature, or use `(?:...)`"
            );
            unchecked = rest;
        }
        RegexSet { program }
    }
}

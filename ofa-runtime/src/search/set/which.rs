//! The entry points of `is_match`, `matches` and `first`, which ask which members match.
//!
//! The compiler picks a variant of each by the size of the set. The index takes longer to start than the
//! direct code of a few members takes to run. So a small set asks each member in turn, or its alternation.

use core::ops::Range;

use super::index::Index;
use super::joint::Joint;
use super::query::Members;
use crate::base::anchored::{Goal, Slot};
use crate::base::marks::Marks;
use crate::search::about::GroupNames;
use crate::search::route::Route;

/// How a set's `is_match` runs.
#[derive(Clone, Copy)]
pub enum AnyMatch {
    /// By the `is_match` route of the alternation.
    Alternation(&'static Route),
    /// By a sweep with the index.
    Index(&'static Index),
}

/// How a set's `matches` runs.
#[derive(Clone, Copy)]
pub enum Which {
    /// By the `is_match` route of each member.
    Each(&'static [&'static Route]),
    /// By one scan for all the members, whose keys would be too common to help.
    Joint(&'static Joint),
    /// By a sweep with the index. The fields are:
    ///
    /// 1. The index.
    /// 2. One scan for the members that have no keys.
    /// 3. How many of the members with keys are unanchored.
    Index(&'static Index, Option<&'static Joint>, usize),
}

/// How a set's `first` runs.
pub enum First {
    /// By the `captures` route of each member, in order.
    Each(&'static [&'static Route]),
    /// By a sweep with the index.
    Index(&'static Index),
}

impl AnyMatch {
    /// Whether any member has a match from `at` on.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn is_match(self, bytes: &[u8], at: usize) -> bool {
        at <= bytes.len()
            && match self {
                Self::Alternation(route) => route.within(bytes, at, &mut [], Goal::Any).is_some(),
                Self::Index(index) => index.is_match(bytes, at),
            }
    }
}

impl Which {
    /// Adds to `members` each member that has a match from `at` on.
    pub fn matches(self, bytes: &[u8], at: usize, members: &mut Members) {
        match self {
            _ if at > bytes.len() => {}
            Self::Each(routes) => {
                for (member, route) in routes.iter().enumerate() {
                    if route.within(bytes, at, &mut [], Goal::Any).is_some() {
                        members.insert(member);
                    }
                }
            }
            Self::Joint(all) => all.matches(bytes, at, members),
            Self::Index(index, keyless, unanchored) => {
                if let Some(keyless) = keyless {
                    keyless.matches(bytes, at, members);
                }
                index.matches(bytes, at, unanchored, members);
            }
        }
    }
}

impl First {
    /// The lowest member that matches, with its leftmost-first match.
    ///
    /// Its groups go to `tags` if they fit there. Otherwise [`Self::groups`] finds them afterwards.
    #[inline]
    pub fn find(
        &self,
        groups: &[GroupNames],
        bytes: &[u8],
        tags: &mut [Slot],
    ) -> Option<(usize, Range<usize>)> {
        match self {
            Self::Each(routes) => routes.iter().enumerate().find_map(|(member, route)| {
                let tags = tags.get_mut(..groups[member].tags()).unwrap_or_default();
                // A member that has failed may have left groups behind.
                tags.fill(Slot::UNSET);
                Some((member, route.within(bytes, 0, tags, Goal::Preferred)?))
            }),
            Self::Index(index) => index.first(groups, bytes, tags),
        }
    }

    /// Writes the groups of a member's match that has this start.
    pub fn groups(&self, bytes: &[u8], member: usize, start: usize, tags: &mut [Slot]) {
        match self {
            Self::Each(routes) => _ = routes[member].within(bytes, start, tags, Goal::Preferred),
            Self::Index(index) => index.groups(bytes, member, start, tags, &mut { Marks::NONE }),
        }
    }
}

//! The searches that ask which members match, each in the way that suits the size of the set.
//!
//! The index takes longer to start than the direct code of a few members takes to run. So a small set asks each
//! member in turn, or its alternation.

use core::ops::Range;

use super::index::Index;
use super::joint::Joint;
use super::sweep::Members;
use crate::base::anchored::{Goal, Slot};
use crate::base::marks::Marks;
use crate::search::about::GroupNames;
use crate::search::route::Route;

/// `is_match`.
#[derive(Clone, Copy)]
pub enum AnyMatch {
    Alternation(&'static Route),
    Index(&'static Index),
}

/// `matches`.
#[derive(Clone, Copy)]
pub enum Which {
    /// The `is_match` of each member.
    Each(&'static [&'static Route]),
    /// The scan for all the members, whose keys would be too common to help.
    Joint(&'static Joint),
    /// The index, the scan for the members that have no keys, and how many of the others are not anchored.
    Index(&'static Index, Option<&'static Joint>, usize),
}

/// `first`.
pub enum First {
    /// The `captures` of each member.
    Each(&'static [&'static Route]),
    Index(&'static Index),
}

impl AnyMatch {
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
    /// Adds the members that match.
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
    /// The lowest member that matches, with its span. Its groups are in `tags`, if they fit there.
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

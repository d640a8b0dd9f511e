//! What a parse error asks about the start of its input: how much of it can begin a match, and which
//! members match there.

use super::halt::{Halt, OnMatch, Until};
use super::session::{Continuation, LazyDfa};
use super::state::Matches;
use crate::base::anchored::Slot;
use crate::base::marks::Marks;
use crate::base::shared::Region;
use crate::base::utf8;

impl LazyDfa {
    /// The end of the longest match at the start of the input, and the members that match up to there.
    pub(crate) fn longest_with_names<Members: Default + Extend<usize>>(
        &self,
        bytes: &[u8],
    ) -> (Option<usize>, Members) {
        self.run(bytes, &mut { Marks::NONE }, |session, memory| {
            let until = Until::limit(usize::MAX, OnMatch::GoOn);
            session.anchored_pass(&self.nfa, Matches::All, 0, until, memory, |_, pass, _| {
                let mut members = Members::default();
                if pass.end != Slot::UNSET {
                    pass.for_each_member(|member| members.extend([member]))?;
                }
                Ok((pass.end.get(), members))
            })
        })
    }

    /// How many bytes of the input can begin a match, for a pattern with look-arounds.
    ///
    /// A search decides a look-ahead from the whole input, so its threads may die long before the character
    /// that is at fault. Here they run on a prefix instead, and pass every look-ahead that the prefix leaves
    /// open. A longer prefix leaves fewer open, so bisection finds the longest in which a thread survives.
    pub(super) fn longest_viable_prefix(&self, bytes: &[u8]) -> usize {
        let is_viable = |prefix: &[u8]| {
            self.run(prefix, &mut { Marks::NONE }, |session, memory| {
                // These steps differ from those of a search at the end of the input, so they are not cached.
                session.region = Region::NONE;
                session.continuation = Continuation::PassesAll;
                let until = Until::limit(prefix.len(), OnMatch::GoOn);
                session.anchored_pass(&self.nfa, Matches::All, 0, until, memory, |_, _, halt| {
                    Ok(halt == Halt::Limit)
                })
            })
        };
        let mut low = 0;
        let mut high = bytes.len();
        while low < high {
            let middle = low.midpoint(high);
            if is_viable(&bytes[..utf8::boundary_from(bytes, middle + 1)]) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }
}

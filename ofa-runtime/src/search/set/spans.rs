//! The searches of a set that give one member's match.

use core::ops::ControlFlow::{self, Break, Continue};
use core::ops::Range;

use super::index::{BLOCK, Index, Order};
use super::member::Progress;
use super::sweep::{Notes, Seeker, Sweep};
use crate::base::anchored::{Goal, Slot};
use crate::search::about::GroupNames;

/// Where matches are dense, a search is to read little beyond its own.
const FIRST_BLOCK: usize = 16;

/// Any member beats it at the same start.
const NO_MEMBER: usize = usize::MAX;

/// A member, and the span of its match.
type Found = (usize, Range<usize>);

/// Seeks the lowest member that matches.
struct Lowest<'a> {
    best: Option<Found>,
    groups: &'a [GroupNames],
    tags: &'a mut [Slot],
}

impl Seeker for Lowest<'_> {
    const ORDER: Order = Order::ByMember;
    const GOAL: Goal = Goal::Preferred;

    #[inline]
    fn limit(&self, member: usize) -> ControlFlow<(), usize> {
        if self.best.as_ref().is_some_and(|best| best.0 <= member) {
            Break(())
        } else {
            Continue(usize::MAX)
        }
    }

    /// Only a run that matches writes them, and that is then the best.
    #[inline]
    fn tags(&mut self, member: usize) -> &mut [Slot] {
        self.tags.get_mut(..self.groups[member].tags()).unwrap_or_default()
    }

    #[inline]
    fn found(&mut self, member: usize, span: Range<usize>) {
        self.best = Some((member, span));
    }
}

/// Seeks the match that starts first, and of those the lowest member's.
struct Leftmost(Option<Found>);

impl Seeker for Leftmost {
    /// Otherwise a member might read a long match, only to lose to a lower one at the same start.
    const ORDER: Order = Order::ByMember;
    const GOAL: Goal = Goal::Preferred;

    #[inline]
    fn limit(&self, member: usize) -> ControlFlow<(), usize> {
        Continue(
            self.0
                .as_ref()
                .map_or(usize::MAX, |(best, span)| span.start + usize::from(member < *best)),
        )
    }

    #[inline]
    fn found(&mut self, member: usize, span: Range<usize>) {
        if self.limit(member).continue_value().is_some_and(|limit| span.start < limit) {
            self.0 = Some((member, span));
        }
    }
}

impl Index {
    #[inline]
    fn has_floating(&self, seeker: &impl Seeker) -> bool {
        self.first_floating < self.members.len() && seeker.limit(self.first_floating).is_continue()
    }

    /// The lowest member that matches. Its groups are in `tags`, if they fit there.
    pub fn first(&self, groups: &[GroupNames], bytes: &[u8], tags: &mut [Slot]) -> Option<Found> {
        let (mut sweep, mut notes) = (Sweep::new(self, bytes, 0), Notes::none());
        let mut lowest = Lowest { best: None, groups, tags };
        while lowest.limit(0).is_continue() && !sweep.is_over(self.has_floating(&lowest)) {
            sweep.advance((BLOCK, |_| [self.always]), &mut notes, &mut lowest);
        }
        lowest.best
    }

    /// Writes the groups of a member's match that has this start.
    pub fn groups(&self, bytes: &[u8], (member, start): (usize, usize), tags: &mut [Slot]) {
        if !tags.is_empty() {
            let (starts, progress) = (start..start + 1, &mut Progress::from(start));
            self.members[member].run(bytes, starts, progress, (tags, Goal::Preferred));
        }
    }

    /// A match that starts no later than the best has its key within the horizon, unless its member is
    /// far. Those run at every start, except where the first block shows all the keys that there are.
    fn find(
        &self,
        bytes: &[u8],
        at: usize,
        mut leftmost: Leftmost,
        notes: &mut Notes,
    ) -> Option<Found> {
        let mut sweep = Sweep::new(self, bytes, at);
        let mut len = match leftmost.0 {
            Some(_) => self.horizon,
            None if at == 0 && bytes.len() <= BLOCK => BLOCK,
            None => FIRST_BLOCK,
        };
        while !sweep.is_over(self.has_floating(&leftmost)) {
            let [floating, anchored] = self.far;
            let far = [floating, if sweep.position() == 0 { anchored } else { [0; 2] }];
            let lists = |is_whole| {
                if is_whole { [self.always, [0; 2], [0; 2]] } else { [self.always, far[0], far[1]] }
            };
            sweep.advance((len, lists), notes, &mut leftmost);
            len = match &leftmost.0 {
                Some((_, span)) if span.start + self.horizon <= sweep.position() => break,
                Some((_, span)) => span.start + self.horizon - sweep.position(),
                None => BLOCK.min(2 * len),
            };
        }
        leftmost.0.filter(|found| found.0 != NO_MEMBER)
    }
}

/// Successive matches of the members' alternation that do not overlap, in one haystack.
#[derive(Clone)]
pub struct SetSpans {
    pub index: &'static Index,
    notes: Notes,
    /// Where to search from, until there are no more.
    at: Slot,
    last_end: Slot,
    /// Whether the last match began where its search did.
    is_dense: bool,
}

impl SetSpans {
    #[inline]
    pub fn new(index: &'static Index) -> Self {
        Self {
            index,
            notes: Notes::none(),
            at: Slot::at(0),
            last_end: Slot::UNSET,
            is_dense: false,
        }
    }

    pub fn next(&mut self, bytes: &[u8]) -> Option<Found> {
        loop {
            let at = core::mem::replace(&mut self.at, Slot::UNSET).get()?;
            let mut find = |to_beat| self.index.find(bytes, at, Leftmost(to_beat), &mut self.notes);
            // Where one match follows another, as tokens do, far fewer members need run at that start alone.
            let here = self.is_dense.then(|| find(Some((NO_MEMBER, at..at)))).flatten();
            let (member, span) = here.or_else(|| find(None))?;
            self.is_dense = span.start == at;
            // From the end of an empty match, a search would find it again.
            self.at = Slot::at(span.end + usize::from(span.is_empty()));
            // An empty match may not touch the end of the match before it.
            if core::mem::replace(&mut self.last_end, Slot::at(span.end)) != Slot::at(span.end) {
                return Some((member, span));
            }
        }
    }
}

//! The searches by the index that give one member's match.

use core::ops::ControlFlow::{self, Break, Continue};
use core::ops::Range;

use super::index::{BLOCK, Index, Order};
use super::member::Progress;
use super::sweep::{FAR, Notes, Seeker, Sweep};
use crate::base::anchored::{Goal, Slot};
use crate::search::about::GroupNames;

/// Where matches are dense, a search is to read little beyond its own.
const FIRST_BLOCK: usize = 16;

/// A member, and the span of its match.
pub(super) type Found = (usize, Range<usize>);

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
pub(super) struct Leftmost<'a>(pub Option<Found>, pub &'a mut Spent);

/// How many runs a search has taken, and how many bytes of theirs may be read again.
#[derive(Default)]
pub(super) struct Spent {
    pub runs: usize,
    pub bytes: usize,
    /// Those of the runs that have read far. Only they can make an iterator quadratic.
    pub far_bytes: usize,
}

impl Seeker for Leftmost<'_> {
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

    #[inline]
    fn charge(&mut self, bytes: usize) {
        let Spent { runs, bytes: all, far_bytes } = self.1;
        (*runs, *all) = (*runs + 1, all.saturating_add(bytes));
        *far_bytes = far_bytes.saturating_add(if bytes > FAR { bytes } else { 0 });
    }
}

/// Seeks the lowest member that matches at one start. A higher one might read far, so none is run.
struct Winner {
    start: usize,
    member: Option<usize>,
}

impl Seeker for Winner {
    const ORDER: Order = Order::ByMember;
    const GOAL: Goal = Goal::Preferred;
    const IS_ONE_BLOCK: bool = true;

    fn limit(&self, _: usize) -> ControlFlow<(), usize> {
        if self.member.is_some() { Break(()) } else { Continue(self.start + 1) }
    }

    fn found(&mut self, member: usize, span: Range<usize>) {
        self.member = (span.start == self.start).then_some(member);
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

    /// The floating member that has given the alternation this match. Its key is in one block, unless it is far.
    pub(super) fn winner(&self, bytes: &[u8], span: Range<usize>) -> Option<usize> {
        let (len, mut winner) =
            (span.len().min(self.horizon), Winner { start: span.start, member: None });
        let lists = |_| [self.always, self.far[0]];
        Sweep::new(self, bytes, span.start).advance((len, lists), &mut Notes::none(), &mut winner);
        winner.member
    }

    /// A match that starts no later than the best has its key within the horizon, unless its member is
    /// far. Those run at every start, except where the first block shows all the keys that there are.
    pub(super) fn find(
        &self,
        bytes: &[u8],
        at: usize,
        mut leftmost: Leftmost<'_>,
        notes: &mut Notes,
    ) -> Option<Found> {
        let mut sweep = Sweep::new(self, bytes, at);
        let mut len = if at == 0 && bytes.len() <= BLOCK { BLOCK } else { FIRST_BLOCK };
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
        leftmost.0
    }
}

//! Finds the leftmost match by the index. Of several matches at that start, it is that of the lowest member.
//!
//! The index gives candidates in the order of their keys, which is not the order of their starts. So each
//! member with a candidate is *tracked*, and waits with the starts that are left to it. The member with the
//! earliest start is run once the keys near that start have been read. If it matches, and no key that is
//! still to come could have an earlier start, that is the answer. The other members go on waiting for the
//! iterator's next search.
//!
//! If there is no room for all the members that wait, the one with the latest start is dropped. That is safe,
//! because a match that beats it has been found by then. The next search has to read the keys again.
//!
//! # Why it is linear
//!
//! Fuel pays for each run of an automaton, for the bytes of a run that reads far, and for keys that are read
//! again. Once the fuel is out, `spans` turns to the linear search of the alternation.

use core::ops::Range;

use ofa_common::cost::Price;

use super::candidates::{Candidate, CandidateReader};
use super::index::Index;
use super::member::{MemberEngine, Progress};
use super::start_bound::StartBound;
use super::tracked::{LONG_READ, TrackedMember, Tracker};
use crate::base::anchored::Slot;
use crate::base::fuel::Fuel;
use crate::base::marks::Marks;
use crate::base::scan::Sought;
use crate::base::work::{self, Strategy};

/// Candidates are read a segment at a time. The first segment is short, in case a match is near.
const SHORTEST_SEGMENT: usize = 128;
/// The segments double up to this length.
const LONGEST_SEGMENT: usize = 64 << 10;
/// Up to so many tracked members cost less to keep than the look back that would let some be dropped.
const FEW_TRACKED: usize = 4;

/// The state that one search of an iterator leaves for the next.
#[derive(Clone)]
pub(super) struct Leftmost {
    candidates: CandidateReader,
    /// The length of the next segment, or 0 once all the candidates have been read.
    segment: usize,
    start_bound: StartBound,
    /// Every candidate for a start before this position has been read.
    complete_until: usize,
    /// The members that wait to be run, or whose progress is still of use.
    tracker: Tracker,
    /// Whether a member that was waiting has been dropped for lack of room.
    has_dropped: bool,
    pub marks: Marks,
    /// The earliest start of a run that has read to the end of the input. A stream needs it.
    pub first_to_reach_end: usize,
}

/// The arguments of one search.
pub(super) struct Task<'a> {
    pub index: &'a Index,
    pub bytes: &'a [u8],
    pub at: usize,
    pub fuel: &'a mut Fuel,
    /// The fuel for a run, and for each byte of a run that reads far.
    pub price: Price,
}

/// The result of one search.
pub(super) enum Answer {
    Found {
        member: usize,
        span: Range<usize>,
    },
    Nothing,
    /// The fuel is out. No match starts before this position, from which another search has to go on.
    OutOfFuel(usize),
}

/// The key by which tracked members are compared: the earliest start wins, and then the lowest member.
/// Members with no start left come last.
fn rank(tracked: &TrackedMember) -> (usize, usize) {
    let start = if tracked.is_pending() { tracked.progress.at } else { usize::MAX };
    (start, tracked.member)
}

/// How many bytes of a read of this length cost fuel. A short read is covered by the fixed price.
fn charged_bytes(len: usize) -> usize {
    if len > LONG_READ { len } else { 0 }
}

impl Leftmost {
    pub fn new(index: &Index) -> Self {
        Self {
            candidates: CandidateReader::new(index, 0),
            segment: SHORTEST_SEGMENT,
            start_bound: StartBound::new(0),
            complete_until: 0,
            tracker: Tracker::none(),
            has_dropped: false,
            marks: Marks::NONE,
            first_to_reach_end: usize::MAX,
        }
    }

    /// The leftmost match from `task.at` on. That position is within the input, and may not go back between
    /// calls.
    #[inline(never)]
    pub fn find(&mut self, task: &mut Task<'_>) -> Answer {
        if self.has_dropped || task.at > self.candidates.limit {
            self.restart(task);
        }
        let mut best = self.find_best(task.at);
        loop {
            // Each turn first sees whether the best member can be given or run, and otherwise reads on.
            if let Some(place) = best {
                let tracked = self.tracker.all()[place];
                let start = tracked.progress.at;
                match tracked.end.get() {
                    // The member has matched, and no candidate to come could beat it.
                    Some(end) if self.has_all_candidates(task, start) => {
                        self.marks.note_match();
                        return Answer::Found { member: tracked.member, span: start..end };
                    }
                    None if task.fuel.is_out() => {
                        let no_match_before = if self.has_all_candidates(task, start) {
                            start
                        } else {
                            self.complete_until
                        };
                        return Answer::OutOfFuel(no_match_before.max(task.at));
                    }
                    // The member is likely to stay the best, or there is no room for more members to wait.
                    None if self.has_near_candidates(task, start) || self.tracker.is_full() => {
                        if !self.run(task, place) {
                            // This call is made to move `complete_until` on, which lets `find_best` drop the
                            // members that are done.
                            if self.tracker.all().len() > FEW_TRACKED {
                                self.has_all_candidates(task, start);
                            }
                            best = self.find_best(task.at);
                        }
                        continue;
                    }
                    _ => {}
                }
            } else if self.segment == 0 {
                return Answer::Nothing;
            }

            // The candidates of a new key are only added on the next turn. Its position may show that the
            // best member can run now, before a candidate extends that member's starts up to the key.
            if let Some(candidate) = self.candidates.next_at_location(task.index) {
                best = self.add(task, candidate, best);
            } else if self.candidates.read_key(task.index, task.bytes).is_none() {
                self.next_segment(task);
            }
        }
    }

    /// Reads the candidates afresh from the search's own position on. The tracked members keep what they have
    /// ruled out, unless one has been dropped, in which case they may have missed a candidate.
    #[cold]
    fn restart(&mut self, task: &mut Task<'_>) {
        if self.has_dropped {
            let reread = self.candidates.position().saturating_sub(task.at);
            task.fuel.pays_for(task.price, charged_bytes(reread), task.at + reread);
            self.tracker = Tracker::none();
        }
        for tracked in self.tracker.all() {
            *tracked = TrackedMember::new(tracked.member, tracked.progress, 0);
        }
        self.candidates = CandidateReader::new(task.index, task.at);
        self.segment = SHORTEST_SEGMENT;
        self.start_bound = StartBound::new(task.at);
        self.complete_until = task.at;
        self.has_dropped = false;
    }

    /// Moves on to the next segment of input, or notes that there are no more candidates.
    fn next_segment(&mut self, task: &Task<'_>) {
        let Task { index, bytes, .. } = *task;
        // Even if no input is left there has to be one segment, since a member with no key may match there.
        let has_read_all = self.candidates.limit == bytes.len() && self.segment > SHORTEST_SEGMENT;
        let has_only_anchored = index.first_unanchored == index.members.len();
        if has_read_all || (has_only_anchored && (task.at > 0 || self.has_all_candidates(task, 0)))
        {
            self.segment = 0;
            self.complete_until = usize::MAX;
        } else {
            let limit = bytes.len().min(self.candidates.limit + self.segment);
            self.candidates.extend(limit, index.keyless);
            self.segment = LONGEST_SEGMENT.min(2 * self.segment);
        }
    }

    /// Whether every candidate for this start has been read, leaving aside members that can start far before
    /// a key.
    fn has_near_candidates(&self, task: &Task<'_>, start: usize) -> bool {
        start < self.complete_until || start + task.index.near < self.candidates.position()
    }

    /// Whether every candidate for this start, or an earlier one, has been read. It may move `complete_until`
    /// on.
    fn has_all_candidates(&mut self, task: &Task<'_>, start: usize) -> bool {
        if start >= self.complete_until && self.has_near_candidates(task, start) {
            let position = self.candidates.position();
            self.complete_until = self.start_bound.earliest_start(task.index, task.bytes, position);
        }
        start < self.complete_until
    }

    /// Moves the tracked members on to `at`, drops those that are of no more use, and gives the place of the
    /// one with the best [`rank`].
    fn find_best(&mut self, at: usize) -> Option<usize> {
        let mut best: Option<usize> = None;
        let mut place = 0;
        while let Some(tracked) = self.tracker.all().get_mut(place) {
            if tracked.progress.at < at {
                tracked.progress.at = at;
                tracked.end = Slot::UNSET;
            }
            let tracked = *tracked;
            if tracked.is_pending() {
                let all = self.tracker.all();
                best = best.filter(|&best| rank(&all[best]) < rank(&tracked)).or(Some(place));
            } else if tracked.progress.at <= at.max(self.complete_until)
                && tracked.progress.read_in_vain <= self.complete_until
            {
                // Its progress rules out nothing that a later candidate could ask for.
                self.tracker.remove(place);
                continue;
            }
            place += 1;
        }
        best
    }

    /// Makes the member of a candidate wait with the candidate's starts.
    ///
    /// `best` is the place of the best member so far. The result is that place afterwards.
    fn add(
        &mut self,
        task: &mut Task<'_>,
        candidate: Candidate,
        best: Option<usize>,
    ) -> Option<usize> {
        let member = &task.index.members[candidate.member];
        let own_place =
            self.tracker.all().iter().position(|tracked| tracked.member == candidate.member);
        let fresh = TrackedMember::new(candidate.member, Progress::from(task.at), 0);
        let mut tracked = own_place.map_or(fresh, |place| self.tracker.all()[place]);
        if !tracked.is_pending() {
            tracked.progress.at =
                member.starts(task.bytes, tracked.progress.at, candidate.location).start;
        }
        tracked.limit = tracked.limit.max(member.limit(candidate.location));
        let place = match own_place {
            Some(own_place) => own_place,
            None if !tracked.is_pending() => return best,
            None if self.tracker.is_full() => match self.make_room(&tracked) {
                Some(place) => place,
                None => return best,
            },
            None => {
                self.tracker.push(tracked);
                self.tracker.all().len() - 1
            }
        };
        let all = self.tracker.all();
        all[place] = tracked;
        if tracked.is_pending() && best.is_none_or(|best| rank(&tracked) < rank(&all[best])) {
            Some(place)
        } else {
            best
        }
    }

    /// The place of the member with the worst rank, which gives way to `new`. It is `None` if `new` is worse
    /// still.
    #[cold]
    fn make_room(&mut self, new: &TrackedMember) -> Option<usize> {
        work::run(Strategy::Dropped);
        let places = self.tracker.all().iter().enumerate();
        let (place, latest) = places.max_by_key(|(_, tracked)| rank(tracked))?;
        self.has_dropped |= latest.is_pending();
        (rank(new) < rank(latest)).then_some(place)
    }

    /// Runs the member in this `place` on its starts, and says whether it has matched at the first of them.
    fn run(&mut self, task: &mut Task<'_>, place: usize) -> bool {
        let tracked = &mut self.tracker.all()[place];
        let member = &task.index.members[tracked.member];
        let start = tracked.progress.at;
        let mut read = 0;
        let sought = Sought::span(&mut self.marks, &mut read);
        let span = member.run(task.bytes, start..tracked.limit, &mut tracked.progress, sought);
        if read >= task.bytes.len() {
            self.first_to_reach_end = self.first_to_reach_end.min(start);
        }
        if let Some(span) = &span {
            tracked.limit = tracked.limit.max(span.start + 1);
            tracked.end = Slot(span.end);
        }
        if !matches!(member.engine, MemberEngine::Verbatim(_)) {
            let distance = read.saturating_sub(tracked.progress.at);
            task.fuel.pays_for(task.price, charged_bytes(distance), read);
        }
        span.is_some_and(|span| span.start == start)
    }
}

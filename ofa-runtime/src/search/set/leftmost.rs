//! The match that starts first, by the index. Of several there, it is that of the lowest member.
//!
//! The index gives its calls in the order of their keys, which is not that of their starts. So each member that is
//! called for waits with the starts that are left to it. The one with the earliest is run once the keys that lie near
//! that start have come. If it matches, and no key that is still to come could have an earlier start, that is the
//! answer. The others go on waiting for the next search.
//!
//! If there is no room for all that wait, the latest is dropped, which a match that has been found already beats.
//! The next search then reads the keys again. Fuel pays for that, and for long matches that lose.

use core::ops::Range;

use ofa_common::cost::Price;

use super::frontier::Frontier;
use super::index::{Call, Calls, Index};
use super::member::{MemberEngine, Progress};
use super::runners::{FAR, Runner, Runners};
use crate::base::anchored::Slot;
use crate::base::fuel::Fuel;
use crate::base::marks::Marks;
use crate::base::scan::Sought;
use crate::base::work::{self, Strategy};

/// The stretches in which calls are read double between these lengths.
const SHORTEST_STRETCH: usize = 128;
const LONGEST_STRETCH: usize = 64 << 10;
/// So many runners cost less to keep than it does to look back for the far members.
const FEW_RUNNERS: usize = 4;

/// What one search leaves for the next.
#[derive(Clone)]
pub(super) struct Leftmost {
    calls: Calls,
    /// The length of the next stretch, or 0 once all the calls have been given.
    stretch: usize,
    frontier: Frontier,
    /// Every call for a start before this has been given.
    known: usize,
    runners: Runners,
    has_dropped: bool,
    pub marks: Marks,
    /// The earliest start of a run that has read to the end of the input.
    pub first_to_reach_end: usize,
}

/// What a search is given.
pub(super) struct Task<'a> {
    pub index: &'a Index,
    pub bytes: &'a [u8],
    pub at: usize,
    pub fuel: &'a mut Fuel,
    /// That of a run, and of each byte that it reads far.
    pub price: Price,
}

pub(super) enum Answer {
    Found {
        member: usize,
        span: Range<usize>,
    },
    Nothing,
    /// No match starts before this position.
    OutOfFuel(usize),
}

/// The order in which runners win. Those that have no start left come last.
#[inline]
fn rank(runner: &Runner) -> (usize, usize) {
    (if runner.is_pending() { runner.progress.at } else { usize::MAX }, runner.member)
}

impl Leftmost {
    #[inline]
    pub fn new(index: &Index) -> Self {
        Self {
            calls: Calls::new(index, 0),
            stretch: SHORTEST_STRETCH,
            frontier: Frontier::new(0),
            known: 0,
            runners: Runners::none(),
            has_dropped: false,
            marks: Marks::NONE,
            first_to_reach_end: usize::MAX,
        }
    }

    /// The positions that it is asked about never go back, and are within the input.
    #[inline(never)]
    pub fn find(&mut self, task: &mut Task<'_>) -> Answer {
        if self.has_dropped || task.at > self.calls.limit {
            self.restart(task);
        }
        let mut best = self.best(task.at);
        loop {
            if let Some(place) = best {
                let runner = self.runners.all()[place];
                let start = runner.progress.at;
                match runner.end.get() {
                    Some(end) if self.is_known(task, start) => {
                        self.marks.note_match();
                        return Answer::Found { member: runner.member, span: start..end };
                    }
                    None if task.fuel.is_out() => {
                        let known = if self.is_known(task, start) { start } else { self.known };
                        return Answer::OutOfFuel(known.max(task.at));
                    }
                    None if self.is_past(task, start) || self.runners.is_full() => {
                        if !self.run(task, place) {
                            // Those that are done can only be dropped once their starts are known.
                            if self.runners.all().len() > FEW_RUNNERS {
                                self.is_known(task, start);
                            }
                            best = self.best(task.at);
                        }
                        continue;
                    }
                    _ => {}
                }
            } else if self.stretch == 0 {
                return Answer::Nothing;
            }

            // A key waits for one turn. Its position may let a runner go first, which its call would stretch up to there.
            if let Some(call) = self.calls.next_of_cue(task.index) {
                best = self.add(task, call, best);
            } else if self.calls.read_key(task.index, task.bytes).is_none() {
                self.extend(task);
            }
        }
    }

    /// Reads the calls from the search's own position on. The runners keep what they have ruled out, unless they
    /// may have missed a call.
    #[cold]
    fn restart(&mut self, task: &mut Task<'_>) {
        if self.has_dropped {
            let again = self.calls.position().saturating_sub(task.at);
            task.fuel.pays_for(task.price, if again > FAR { again } else { 0 }, task.at + again);
            self.runners = Runners::none();
        }
        for runner in self.runners.all() {
            *runner = Runner::new(runner.member, runner.progress, 0);
        }
        self.calls = Calls::new(task.index, task.at);
        self.stretch = SHORTEST_STRETCH;
        self.frontier = Frontier::new(task.at);
        self.known = task.at;
        self.has_dropped = false;
    }

    #[inline]
    fn extend(&mut self, task: &Task<'_>) {
        let Task { index, bytes, .. } = *task;
        let is_over = self.calls.limit == bytes.len() && self.stretch > SHORTEST_STRETCH;
        let has_only_anchored = index.first_unanchored == index.members.len();
        if is_over || (has_only_anchored && (task.at > 0 || self.is_known(task, 0))) {
            self.stretch = 0;
            self.known = usize::MAX;
        } else {
            self.calls.extend(bytes.len().min(self.calls.limit + self.stretch), index.keyless);
            self.stretch = LONGEST_STRETCH.min(2 * self.stretch);
        }
    }

    /// Whether every call for this start has been given, apart from those of members that reach far.
    #[inline]
    fn is_past(&self, task: &Task<'_>, start: usize) -> bool {
        start < self.known || start + task.index.near < self.calls.position()
    }

    /// Whether every call for this start, or an earlier one, has been given.
    #[inline]
    fn is_known(&mut self, task: &Task<'_>, start: usize) -> bool {
        if start >= self.known && self.is_past(task, start) {
            let position = self.calls.position();
            self.known = self.frontier.earliest_start(task.index, task.bytes, position);
        }
        start < self.known
    }

    /// Moves the runners on to `at`, drops those that are of no more use, and gives the place of the earliest.
    #[inline]
    fn best(&mut self, at: usize) -> Option<usize> {
        let mut best: Option<usize> = None;
        let mut place = 0;
        while let Some(runner) = self.runners.all().get_mut(place) {
            if runner.progress.at < at {
                runner.progress.at = at;
                runner.end = Slot::UNSET;
            }
            let runner = *runner;
            if runner.is_pending() {
                let all = self.runners.all();
                best = best.filter(|&best| rank(&all[best]) < rank(&runner)).or(Some(place));
            } else if runner.progress.at <= at.max(self.known)
                && runner.progress.tried <= self.known
            {
                self.runners.remove(place);
                continue;
            }
            place += 1;
        }
        best
    }

    /// Makes the member of a call wait for its starts. Gives the place of the earliest runner, which was `best`.
    #[inline]
    fn add(&mut self, task: &mut Task<'_>, call: Call, best: Option<usize>) -> Option<usize> {
        let member = &task.index.members[call.member];
        let own = self.runners.all().iter().position(|runner| runner.member == call.member);
        let mut runner = own.map_or(Runner::new(call.member, Progress::from(task.at), 0), |own| {
            self.runners.all()[own]
        });
        if !runner.is_pending() {
            runner.progress.at = member.starts(task.bytes, runner.progress.at, call.cue).start;
        }
        runner.limit = runner.limit.max(member.limit(call.cue));
        let place = match own {
            Some(own) => own,
            None if !runner.is_pending() => return best,
            None if self.runners.is_full() => match self.make_room(&runner) {
                Some(place) => place,
                None => return best,
            },
            None => {
                self.runners.push(runner);
                self.runners.all().len() - 1
            }
        };
        let all = self.runners.all();
        all[place] = runner;
        if runner.is_pending() && best.is_none_or(|best| rank(&runner) < rank(&all[best])) {
            Some(place)
        } else {
            best
        }
    }

    /// The place of the runner that gives way to a new one, unless that one is the latest itself.
    #[cold]
    fn make_room(&mut self, new: &Runner) -> Option<usize> {
        work::run(Strategy::Dropped);
        let (place, latest) = self.runners.all().iter().enumerate().max_by_key(|it| rank(it.1))?;
        self.has_dropped |= latest.is_pending();
        (rank(new) < rank(latest)).then_some(place)
    }

    /// Runs a member on its starts, and says whether it has matched at the first.
    #[inline]
    fn run(&mut self, task: &mut Task<'_>, place: usize) -> bool {
        let runner = &mut self.runners.all()[place];
        let member = &task.index.members[runner.member];
        let start = runner.progress.at;
        let mut read = 0;
        let sought = Sought::span(&mut self.marks, &mut read);
        let span = member.run(task.bytes, start..runner.limit, &mut runner.progress, sought);
        if read >= task.bytes.len() {
            self.first_to_reach_end = self.first_to_reach_end.min(start);
        }
        if let Some(span) = &span {
            runner.limit = runner.limit.max(span.start + 1);
            runner.end = Slot(span.end);
        }
        if !matches!(member.engine, MemberEngine::Verbatim(_)) {
            let distance = read.saturating_sub(runner.progress.at);
            task.fuel.pays_for(task.price, if distance > FAR { distance } else { 0 }, read);
        }
        span.is_some_and(|span| span.start == start)
    }
}

//! The start and the groups of a match, by going back over the pass that found it (Borsotti and
//! Trofimovich, *A closer look at TDFA*, 2022).
//!
//! A step gives each of its threads one parent: the most preferred thread that leads there. So the
//! thread that matched has one line of descent, and that is the path which a backtracker would have
//! taken. For one transition and one thread, a *back pointer* holds the index of the parent and the tags
//! between the two. A [trivial](Cell::TRIVIAL) transition needs none, and most are trivial. Going backwards,
//! the first time that a tag is met gives its last value.
//!
//! Back pointers are only worked out and cached when a traceback needs them, so a search that fails works
//! out none. The pass itself only keeps a [`Trail`] of its last transitions. Where that does not reach back
//! to the start, the input is passed again in parts, so the memory does not grow with the match.

use core::hint::select_unpredictable;
use core::ops::ControlFlow::{self, Break, Continue};
use core::ops::Range;

use super::cache::{self, BACK_POINTER_KEY, Cache, Key, PairTable, read};
use super::halt::{Halt, OnMatch, Until};
use super::miss::NO_PARENT;
use super::non_ascii::WideSymbol;
use super::pass::{Pass, Recorder};
use super::session::{Retry, Session};
use super::step::Reached;
use super::transition::{Cell, Question, Transition};
use crate::base::anchored::Slot;
use crate::base::work::{self, Strategy};

/// The transitions that a trail holds. Clearing 2 KiB or more would slow the searches of a line.
const TRAIL_LEN: usize = 256;
/// A stretch that is too long for the trail is cut into up to so many parts, each of which is passed again.
/// That takes two more passes up to 64 KiB, three up to 16 MiB, and four up to 4 GiB.
const PARTS: usize = 256;

/// Stands for the index of the thread that has matched, which is in no state.
const MATCHED: usize = u32::MAX as usize;

/// A ring buffer of the last transitions of a pass that were not trivial.
pub(super) struct Trail {
    places: [u32; TRAIL_LEN],
    /// The low bits of the position at which each was taken.
    positions: [u16; TRAIL_LEN],
    /// How many have been recorded in all.
    count: usize,
    /// Whether the pass has taken a step that has no cell, which no traceback can cross.
    has_gap: bool,
}

impl Trail {
    pub fn new() -> Self {
        Self { places: [0; TRAIL_LEN], positions: [0; TRAIL_LEN], count: 0, has_gap: false }
    }
}

#[expect(clippy::cast_possible_truncation, reason = "the traceback knows the high bits")]
impl Recorder for Trail {
    /// It has no branch: a trivial transition is written too, but not counted, so the next one replaces it.
    fn record_in_loop(&mut self, count: usize, cell: Cell, place: usize, at: usize) -> usize {
        self.places[count % TRAIL_LEN] = place as u32;
        self.positions[count % TRAIL_LEN] = at as u16;
        count + usize::from(!cell.has(Cell::TRIVIAL))
    }

    fn count(&self) -> usize {
        self.count
    }

    fn set_count(&mut self, count: usize) {
        self.count = count;
    }

    fn record_gap(&mut self) {
        self.has_gap = true;
    }
}

/// A row and a position, from which the input can be passed again.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    pub row: usize,
    pub at: usize,
}

/// How far a traceback has got: an ancestor of the match, as its index among the threads at a position.
#[derive(Clone, Copy)]
struct Ancestor {
    thread: usize,
    at: usize,
}

/// Why a traceback has ended.
enum Finish {
    /// The match starts here.
    Start(usize),
    /// The cache lacks what the traceback needs, so another engine has to find the start.
    GaveUp,
    Retry(Retry),
}

/// The traceback of one match.
pub(super) struct Traceback<'a, 'p, 's> {
    pub session: &'a mut Session<'s>,
    /// The pass that has found the match.
    pub pass: &'a mut Pass<'p>,
    pub trail: &'a mut Trail,
    pub tags: &'a mut [Slot],
}

impl Traceback<'_, '_, '_> {
    /// Gives the start of the pass's last match, which ends at `end`, and writes its tags. The pass began at
    /// `first`. There is no answer if the traceback gives up.
    pub fn find_start(mut self, first: Checkpoint, end: usize) -> Result<Option<usize>, Retry> {
        if self.trail.has_gap {
            return Ok(None);
        }
        work::run(Strategy::Traceback);
        self.tags.fill(Slot::UNSET);
        let cache = self.pass.cache;
        let read_to = self.pass.at;
        let mut trace = || {
            let thread = self.parent(cache.pair_table(), self.pass.accepted.place, end, MATCHED)?;
            let Ancestor { thread, at } = self.follow_trail(first.at..read_to, end, thread)?;
            self.trace_in_parts(first.row, first.at..at, thread)
        };
        match trace() {
            Break(Finish::Retry(retry)) => Err(retry),
            _ if !cache.is_current() => Err(Retry::CacheEmptied),
            Break(Finish::Start(start)) => Ok(Some(start)),
            Break(Finish::GaveUp) | Continue(_) => Ok(None),
        }
    }

    /// Goes back from a thread at `end`, along the trail of a pass over `passed`, until that runs out.
    fn follow_trail(
        &mut self,
        passed: Range<usize>,
        end: usize,
        mut thread: usize,
    ) -> ControlFlow<Finish, Ancestor> {
        // The match starts no earlier than the floor. If even that lies too far back, the low bits of a
        // position do not tell the rest, and the trail is of no use.
        let reach = passed.end.saturating_sub(passed.start.max(self.pass.floor));
        if u16::try_from(reach).is_err() {
            return Continue(Ancestor { thread, at: end });
        }
        let count = self.trail.count;
        let mut at = passed.end;
        let pointers = self.pass.cache.pair_table();
        // Trivial transitions write over the entry after the last, so one less than the whole ring is valid.
        for index in (count.saturating_sub(TRAIL_LEN - 1)..count).rev() {
            let place = self.trail.places[index % TRAIL_LEN];
            let low_bits = self.trail.positions[index % TRAIL_LEN];
            #[expect(clippy::cast_possible_truncation)]
            let distance = (at as u16).wrapping_sub(low_bits);
            at = at.wrapping_sub(distance.into());
            if at < end {
                thread = self.parent(pointers, place as usize, at, thread)?;
            }
        }
        work::touch(count.min(TRAIL_LEN));
        Continue(Ancestor {
            thread,
            at: if count < TRAIL_LEN { passed.start } else { at.min(end) },
        })
    }

    /// Goes back from a thread at the end of a stretch that begins in `row`, and gives its ancestor at the
    /// start. The stretch is passed again, in parts that are short enough for the trail.
    #[inline(never)]
    fn trace_in_parts(
        &mut self,
        row: usize,
        stretch: Range<usize>,
        mut thread: usize,
    ) -> ControlFlow<Finish, usize> {
        if stretch.len() < TRAIL_LEN {
            self.trail.count = 0;
            self.pass_again(row, stretch.clone())?;
            return Continue(self.follow_trail(stretch.clone(), stretch.end, thread)?.thread);
        }
        work::run(Strategy::Checkpoints);
        let part_len = stretch.len().div_ceil(PARTS).max(TRAIL_LEN / 2);
        let mut checkpoints = [Checkpoint { row, at: stretch.start }; PARTS + 1];
        let mut count = 0;
        while let Checkpoint { row, at } = checkpoints[count]
            && at < stretch.end
        {
            self.pass_again(row, at..stretch.end.min(at + part_len))?;
            count += 1;
            checkpoints[count] = Checkpoint { row: self.pass.row, at: self.pass.at };
        }
        for part in checkpoints[..=count].windows(2).rev() {
            thread = self.trace_in_parts(part[0].row, part[0].at..part[1].at, thread)?;
        }
        Continue(thread)
    }

    /// Passes a stretch that begins in `row`, and adds its transitions to the trail.
    fn pass_again(&mut self, row: usize, stretch: Range<usize>) -> ControlFlow<Finish> {
        self.pass.row = row;
        self.pass.at = stretch.start;
        let until = Until::limit(stretch.end, OnMatch::GoOn);
        match self.pass.advance(self.session, until, self.trail) {
            Ok(Halt::Limit) if !self.trail.has_gap => Continue(()),
            Ok(_) => Break(Finish::GaveUp),
            Err(retry) => Break(Finish::Retry(retry)),
        }
    }

    /// The parent of a thread, for the transition at `place` that was taken at `at`. It also writes the tags
    /// between the two.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn parent(
        &mut self,
        pointers: PairTable<'_>,
        place: usize,
        at: usize,
        thread: usize,
    ) -> ControlFlow<Finish, usize> {
        // The hash leaves the thread out, so that it need not wait for the back pointer before.
        let parent = match pointers.find(cache::hash(&[place]), BACK_POINTER_KEY | place, thread) {
            Some([parent, count, passed @ ..]) => {
                // A tag is listed as often as it was passed. A count of another generation may be any
                // number, but `passed` ends with the cache.
                for tag in passed.iter().take(read(count)) {
                    set_if_unset(self.tags, read(tag), at);
                }
                read(parent)
            }
            _ => self.parent_by_step(place, at, thread)?,
        };
        if parent == NO_PARENT { Break(Finish::Start(at)) } else { Continue(parent) }
    }

    /// Does the job of [`Self::parent`] by a step of the NFA, and adds the back pointer to the cache if it can.
    #[inline(never)]
    fn parent_by_step(
        &mut self,
        place: usize,
        at: usize,
        thread: usize,
    ) -> ControlFlow<Finish, usize> {
        let Self { session, pass, tags, .. } = self;
        let cache = pass.cache;
        let engine = session.engine;
        if engine.bit_parallel_nfa.is_some() && cache.is_full() {
            return Break(Finish::GaveUp);
        } else if !session.has_memory {
            return Break(Finish::Retry(Retry::NeedsMemory));
        }
        Cache::acquire();
        let next = session.next(at, engine.nfa.toward);
        // The row that the transition leaves.
        let row = if place & Transition::IN_QUESTION != 0 {
            Question::of_cell(place - Transition::IN_QUESTION).row(cache)
        } else if session.wide_symbol(&engine.nfa, at, next).is_some() {
            WideSymbol::row(cache, place)
        } else {
            place.wrapping_sub(next.symbol)
        };
        if pass.state.load(cache, row).is_none() {
            return Break(Finish::Retry(Retry::CacheEmptied));
        }

        let mut found = Break(Finish::GaveUp);
        let mut indices = 0..;
        let work = pass.visit_step(session, at, &mut |parent, reached, lists| {
            let index =
                if let Reached::Thread(_) = reached { indices.next() } else { Some(MATCHED) };
            if index != Some(thread) {
                return Continue(());
            }
            let passed = || lists.iter().flat_map(|&list| engine.nfa.tags(list));
            passed().for_each(|tag| set_if_unset(tags, tag, at));
            if let Ok(writer) = cache.writer() {
                let words = &[BACK_POINTER_KEY | place, thread];
                let count = passed().count();
                let key = Key { hash: cache::hash(&[place]), words };
                _ = writer.add(key, 2 + count, [parent, count].into_iter().chain(passed()));
            }
            found = Continue(parent);
            Break(())
        });
        if cache.is_full() {
            session.uncached_work = session.uncached_work.saturating_add(work);
        } else if let Ok(writer) = cache.writer() {
            writer.note_fill_work(work);
        }
        found
    }
}

fn set_if_unset(tags: &mut [Slot], tag: usize, at: usize) {
    if let Some(slot) = tags.get_mut(tag) {
        *slot = select_unpredictable(*slot == Slot::UNSET, Slot::at(at), *slot);
    }
}

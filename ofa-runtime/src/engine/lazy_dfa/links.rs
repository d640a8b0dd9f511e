//! The start and the groups of a match, by going back over the pass that found it (Borsotti and
//! Trofimovich, *A closer look at TDFA*, 2022).
//!
//! A step gives each of its threads one parent: the most preferred thread that leads there. So the
//! thread that matched has one line of descent, and that is the way which a backtracker would have
//! taken. A *link* holds the index of a thread's parent and the tags between the two, for one transition.
//! A quiet transition needs none, and most are quiet. Links are
//! only worked out on the way back, so a search that fails works out none. Going backwards, the
//! first time that a tag is met gives its last value.

use core::hint::select_unpredictable;
use core::ops::ControlFlow::{self, Break, Continue};
use core::ops::Range;

use super::cache::{self, Cache, Pairs, read};
use super::halt::{Halt, OnMatch, Until};
use super::letters::Letter;
use super::pass::{BEGUN, Pass, Witness};
use super::session::{Failure, Session};
use super::state::{Cell, Question};
use super::step::Reached;
use crate::base::anchored::Slot;
use crate::base::scan::Rest;
use crate::base::work::{self, Strategy};

/// The transitions that a trail holds. Clearing 2 KiB or more would slow the searches of a line.
const TRAIL: usize = 256;
/// A longer way is cut into so many parts, each of which is passed again. So that takes two more passes
/// up to 64 KiB, three up to 16 MiB, and four up to 4 GiB.
const PARTS: usize = 256;

/// Stands for the thread that has matched.
const MATCHED: usize = u32::MAX as usize;
/// Sets the key of a link apart from that of a state.
const LINK: usize = 1 << 31;

/// The last transitions of a pass that were not quiet: the place of each, and the low bits of its position.
pub(super) struct Trail {
    places: [u32; TRAIL],
    positions: [u16; TRAIL],
    count: usize,
    is_broken: bool,
}

impl Trail {
    #[inline]
    pub fn new() -> Self {
        Self { places: [0; TRAIL], positions: [0; TRAIL], count: 0, is_broken: false }
    }
}

#[expect(clippy::cast_possible_truncation, reason = "the way back knows the high bits")]
impl Witness for Trail {
    #[inline]
    fn took(&mut self, count: usize, cell: Cell, place: usize, at: usize) -> usize {
        (self.places[count % TRAIL], self.positions[count % TRAIL]) = (place as u32, at as u16);
        count + usize::from(!cell.has(Cell::QUIET))
    }

    #[inline]
    fn count(&self) -> usize {
        self.count
    }

    #[inline]
    fn set_count(&mut self, count: usize) {
        self.count = count;
    }

    fn lose(&mut self) {
        self.is_broken = true;
    }
}

/// Why the way back has ended.
enum End {
    Start(usize),
    /// The cache does not serve.
    Lost,
    Failed(Failure),
}

/// The way back from one match.
pub(super) struct Descent<'a, 'p, 's> {
    pub session: &'a mut Session<'s>,
    pub pass: &'a mut Pass<'p>,
    pub trail: &'a mut Trail,
    pub tags: &'a mut [Slot],
}

impl Descent<'_, '_, '_> {
    /// The start of the pass's last match, which ends at `end`, unless the cache does not serve. The
    /// pass began in `row`, at `from`.
    pub fn start(
        mut self,
        (row, from): (usize, usize),
        end: usize,
    ) -> Result<Option<usize>, Failure> {
        if self.trail.is_broken {
            return Ok(None);
        }
        work::run(Strategy::Links);
        self.tags.fill(Slot::UNSET);
        let (cache, top) = (self.pass.cache, self.pass.at);
        let mut way = || {
            let thread = self.follow(cache.pairs(), self.pass.accepted.1, end, MATCHED)?;
            let (thread, at) = self.go_back(from..top, end, thread)?;
            self.cut(row, from..at, thread)
        };
        match way() {
            Break(End::Failed(failure)) => Err(failure),
            _ if !cache.is_current() => Err(Failure::Void),
            Break(End::Start(start)) => Ok(Some(start)),
            Break(End::Lost) | Continue(_) => Ok(None),
        }
    }

    /// Goes back from `end` along the trail of a pass over `passed`. Gives the thread, and the position
    /// at which the trail ran out.
    #[inline]
    fn go_back(
        &mut self,
        passed: Range<usize>,
        end: usize,
        mut thread: usize,
    ) -> ControlFlow<End, (usize, usize)> {
        // The match starts no earlier than the floor, and the way back ends there.
        if u16::try_from(passed.end.saturating_sub(passed.start.max(self.pass.floor))).is_err() {
            return Continue((thread, end));
        }
        // The place after the last is written over by the quiet transitions.
        let (count, mut at, links) = (self.trail.count, passed.end, self.pass.cache.pairs());
        for index in (count.saturating_sub(TRAIL - 1)..count).rev() {
            let (place, low) =
                (self.trail.places[index % TRAIL], self.trail.positions[index % TRAIL]);
            #[expect(clippy::cast_possible_truncation)]
            let back = (at as u16).wrapping_sub(low);
            at = at.wrapping_sub(back.into());
            if at < end {
                thread = self.follow(links, place as usize, at, thread)?;
            }
        }
        work::touch(count.min(TRAIL));
        Continue((thread, if count < TRAIL { passed.start } else { at.min(end) }))
    }

    /// Goes back over a stretch that begins in `row`, in parts that are short enough for the trail.
    #[inline(never)]
    fn cut(
        &mut self,
        row: usize,
        stretch: Range<usize>,
        mut thread: usize,
    ) -> ControlFlow<End, usize> {
        if stretch.len() < TRAIL {
            self.trail.count = 0;
            self.pass_again(row, stretch.clone())?;
            return Continue(self.go_back(stretch.clone(), stretch.end, thread)?.0);
        }
        work::run(Strategy::Checkpoints);
        let part_len = stretch.len().div_ceil(PARTS).max(TRAIL / 2);
        let mut checkpoints = [(row, stretch.start); PARTS + 1];
        let mut count = 0;
        while let (row, at) = checkpoints[count]
            && at < stretch.end
        {
            self.pass_again(row, at..stretch.end.min(at + part_len))?;
            count += 1;
            checkpoints[count] = (self.pass.row, self.pass.at);
        }
        for part in checkpoints[..=count].windows(2).rev() {
            thread = self.cut(part[0].0, part[0].1..part[1].1, thread)?;
        }
        Continue(thread)
    }

    fn pass_again(&mut self, row: usize, stretch: Range<usize>) -> ControlFlow<End> {
        (self.pass.row, self.pass.at) = (row, stretch.start);
        let until = Until { limit: stretch.end, rest: Rest::NEVER, matches: OnMatch::GoOn };
        match self.pass.advance(self.session, until, self.trail) {
            Ok(Halt::Limit) if !self.trail.is_broken => Continue(()),
            Ok(_) => Break(End::Lost),
            Err(failure) => Break(End::Failed(failure)),
        }
    }

    /// The parent of a thread, for the transition at `place` that was taken at `at`.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn follow(
        &mut self,
        links: Pairs<'_>,
        place: usize,
        at: usize,
        thread: usize,
    ) -> ControlFlow<End, usize> {
        // The hash leaves the thread out, so that it need not wait for the link before.
        let parent = match links.find(cache::hash(&[place]), [LINK | place, thread]) {
            Some([parent, count, passed @ ..]) => {
                // A tag is listed as often as it was passed. A void link may say anything, but ends
                // with the cache.
                for tag in passed.iter().take(read(count)) {
                    set(self.tags, read(tag), at);
                }
                read(parent)
            }
            _ => self.add(place, at, thread)?,
        };
        if parent == BEGUN { Break(End::Start(at)) } else { Continue(parent) }
    }

    /// The same by a step of the NFA. It adds the link if it can.
    #[inline(never)]
    fn add(&mut self, place: usize, at: usize, thread: usize) -> ControlFlow<End, usize> {
        let Self { session, pass, tags, .. } = self;
        let (cache, engine) = (pass.cache, session.engine);
        if engine.bit_parallel_nfa.is_some() && cache.is_full() {
            return Break(End::Lost);
        } else if !session.has_memory {
            return Break(End::Failed(Failure::NeedsMemory));
        }
        Cache::acquire();
        let next = session.next(at, engine.nfa.toward);
        let row = match place & Cell::ASKS as usize {
            0 if session.letter(&engine.nfa, at, next).is_some() => Letter::row(cache, place),
            0 => place.wrapping_sub(next.symbol),
            asks => Question::of_cell(place - asks).row(cache),
        };
        if pass.state.load(cache, row).is_none() {
            return Break(End::Failed(Failure::Void));
        }
        let (mut found, mut indices) = (Break(End::Lost), 0..);
        let work = pass.retrace(session, at, &mut |parent, reached, lists| {
            let index =
                if let Reached::Thread(_) = reached { indices.next() } else { Some(MATCHED) };
            if index != Some(thread) {
                return Continue(());
            }
            let passed = || lists.iter().flat_map(|&list| engine.nfa.tags(list));
            passed().for_each(|tag| set(tags, tag, at));
            if let Ok(writer) = cache.writer() {
                let (key, count) = ([LINK | place, thread], passed().count());
                _ = writer.add(
                    (cache::hash(&[place]), &key),
                    2 + count,
                    [parent, count].into_iter().chain(passed()),
                );
            }
            found = Continue(parent);
            Break(())
        });
        if cache.is_full() {
            session.missing = session.missing.saturating_add(work);
        } else if let Ok(writer) = cache.writer() {
            writer.note_filling(work);
        }
        found
    }
}

#[inline]
fn set(tags: &mut [Slot], tag: usize, at: usize) {
    if let Some(slot) = tags.get_mut(tag) {
        *slot = select_unpredictable(*slot == Slot::UNSET, Slot::at(at), *slot);
    }
}

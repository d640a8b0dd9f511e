//! Runs the members that the index calls for, block after block.
//!
//! A member's cues ascend, each leaves no earlier start than the one before, and together they leave
//! every start at which it matches. So the first match that a run gives is that member's leftmost.
//!
//! A run mostly stays near its block, and then costs no more than a few blocks do. One that reads far
//! is *noted*, so that the member's next run begins where this one has ended. There is room for a few
//! notes, and if that is not enough, each member searches all the input once. Either way a search costs at
//! most its input times the size of the set.

use core::ops::ControlFlow::{self, Break, Continue};
use core::ops::Range;

use super::index::{BLOCK, Block, Index, List, Order};
use super::member::{Cue, MemberEngine, Progress};
use crate::base::anchored::{Goal, Slot};
use crate::base::utf8;
use crate::base::work::{self, Strategy};
use crate::engine::literals::Reader;

const NOTES: usize = 16;
pub(super) const FAR: usize = 2 * BLOCK;

/// The members whose runs have read far. It holds for all later searches of the same input that
/// begin no earlier.
#[derive(Clone)]
pub(super) struct Notes(Option<[(usize, Progress); NOTES]>);

impl Notes {
    const FREE: (usize, Progress) = (usize::MAX, Progress::from(0));

    /// A constant would be copied whole.
    #[inline]
    pub fn none() -> Self {
        Self(None)
    }

    #[inline]
    fn of(&mut self, member: usize) -> Option<&mut Progress> {
        Some(&mut self.0.as_mut()?.iter_mut().find(|note| note.0 == member)?.1)
    }

    /// Says whether there was room. A search from `at` on has no use for what lies before.
    #[cold]
    fn add(&mut self, note: (usize, Progress), at: usize) -> bool {
        work::run(Strategy::Noted);
        let notes = self.0.get_or_insert([Self::FREE; NOTES]);
        notes.iter_mut().find(|old| old.1.at <= at).map(|old| *old = note).is_some()
    }
}

/// What a search wants of the members.
pub(super) trait Seeker {
    const GOAL: Goal;
    const ORDER: Order = Order::AsFound;
    /// Whether the order has to hold for all of a stretch, even if that has too many keys for a block.
    const IS_ONE_BLOCK: bool = false;

    /// The start from which on it has no use for a match of this member. It breaks if it has none for
    /// any later member of the block either.
    fn limit(&self, member: usize) -> ControlFlow<(), usize>;

    fn tags(&mut self, _member: usize) -> &mut [Slot] {
        &mut []
    }

    fn found(&mut self, member: usize, span: Range<usize>);

    /// Is told of each run, with the bytes that it has read and that a later search may read again.
    fn charge(&mut self, _bytes: usize) {}
}

pub(super) struct Sweep<'a> {
    index: &'a Index,
    bytes: &'a [u8],
    from: usize,
    reader: Reader,
    is_done: bool,
    /// Once the pass has got this far, it asks whether an anchored member can still match.
    next_probe: usize,
}

impl<'a> Sweep<'a> {
    #[inline]
    pub fn new(index: &'a Index, bytes: &'a [u8], from: usize) -> Self {
        Self {
            index,
            bytes,
            from,
            reader: index.literals.reader(from),
            is_done: from > bytes.len(),
            next_probe: BLOCK,
        }
    }

    /// Whether it has nothing more to find, if floating members are wanted or are not.
    #[inline]
    pub fn is_over(&mut self, wants_floating: bool) -> bool {
        self.is_done
            || (!wants_floating
                && self.position() >= self.next_probe
                && self.are_anchored_settled())
    }

    /// Whether each anchored member matches or fails within input that has been swept. If one matches
    /// there, its key has called for it. They share that length, so this costs no more than the sweep.
    #[inline(never)]
    fn are_anchored_settled(&mut self) -> bool {
        self.next_probe = 2 * self.position();
        let Some(list @ [first, end]) = self.index.anchored else { return self.from > 0 };
        let prefix = &self.bytes[..self.position() / (end - first).max(1) as usize];
        let prefix = &prefix[..utf8::complete_len(prefix)];
        self.is_done = self.from > 0
            || self.index.members_of(list).all(|member| {
                let (member, progress) = (&self.index.members[member], &mut Progress::from(0));
                member.run(prefix, 0..1, progress, (&mut [], Goal::Any)).1 + utf8::CHAR_BYTES
                    < prefix.len()
            });
        self.is_done
    }

    /// The keys that end up to here have been seen, and the starts up to here of the lists' members.
    #[inline]
    pub fn position(&self) -> usize {
        self.reader.at
    }

    /// Takes a block of up to `len` bytes. `lists` gets whether that is all the input, and gives the
    /// members that are to run at every start.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn advance<const N: usize>(
        &mut self,
        (len, lists): (usize, impl Fn(bool) -> [List; N]),
        notes: &mut Notes,
        seeker: &mut impl Seeker,
    ) {
        let start = self.reader.at;
        let stretch = &self.bytes[..self.bytes.len().min(start + len.min(BLOCK))];
        let buckets = self.index.literals.next(stretch, &mut self.reader);
        self.is_done = stretch.len() == self.bytes.len();
        // Most lines end here, with nothing set up.
        if buckets != 0 || lists(self.is_done && start == self.from).iter().any(|it| it[0] < it[1])
        {
            self.run_block((stretch, start, buckets), lists, notes, seeker);
        }
    }

    #[inline(never)]
    fn run_block<S: Seeker, const N: usize>(
        &mut self,
        (stretch, start, buckets): (&[u8], usize, u8),
        lists: impl Fn(bool) -> [List; N],
        notes: &mut Notes,
        seeker: &mut S,
    ) {
        let (index, mut block) = (self.index, Block::new());
        block.read(
            index,
            (stretch, start, self.is_done && start == self.from),
            &mut self.reader,
            buckets,
        );
        if S::IS_ONE_BLOCK && block.span.end < stretch.len() {
            return self.run_each(seeker);
        }
        self.is_done = block.span.end == self.bytes.len();
        for list in lists(self.is_done && start == self.from) {
            block.add(list);
        }
        while let Some((member, cue)) = block.next(index, S::ORDER)
            && let Continue(limit) = seeker.limit(member)
        {
            if self.run((member, cue), limit, notes, seeker).is_break() {
                return self.run_each(seeker);
            }
        }
    }

    /// Breaks if a note has found no room.
    #[inline(never)]
    fn run<S: Seeker>(
        &self,
        (number, cue): (usize, Cue),
        limit: usize,
        notes: &mut Notes,
        seeker: &mut S,
    ) -> ControlFlow<()> {
        let (member, mut own) = (&self.index.members[number], Progress::from(self.from));
        let known = notes.of(number);
        let (is_noted, progress) = (known.is_some(), known.unwrap_or(&mut own));
        let floor = progress.at.max(self.from);
        if floor >= limit || (floor > 0 && matches!(member.engine, MemberEngine::AtStart(_))) {
            return Continue(());
        }
        let Range { start, end } = member.starts(self.bytes, floor..limit, cue);
        let mut read = match cue {
            Cue::Keys(first, _) => first,
            Cue::Starts(..) => start,
        };
        if start < end {
            let sought = (seeker.tags(number), S::GOAL);
            let span;
            (span, read) = member.run(self.bytes, start..end, progress, sought);
            seeker.charge(read.saturating_sub(progress.at));
            if let Some(span) = span {
                seeker.found(number, span);
                if S::GOAL == Goal::Any {
                    return Continue(());
                }
            }
        } else {
            progress.at = start;
        }
        // A look-ahead reads further than its engine tells.
        let peeks = || self.index.members_of(self.index.peeking).any(|it| it == number);
        let is_worth_a_note = !is_noted && !self.is_done && (read > start + FAR || peeks());
        if is_worth_a_note && !notes.add((number, own), self.from) {
            Break(())
        } else {
            Continue(())
        }
    }

    #[cold]
    fn run_each(&mut self, seeker: &mut impl Seeker) {
        work::run(Strategy::EachMember);
        self.is_done = true;
        seeker.charge(self.bytes.len() - self.from);
        for member in 0..self.index.members.len() {
            let Continue(limit) = seeker.limit(member) else { break };
            let cue = Cue::Starts(self.from, self.bytes.len());
            _ = self.run((member, cue), limit, &mut Notes::none(), seeker);
        }
    }
}

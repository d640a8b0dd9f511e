//! The lazy DFA as each kind of engine that a search can ask for.

use core::ops::Range;

use ofa_common::nfa::Origin;

use super::bit_parallel::{Begin, BitParallelSearches};
use super::cache::Cache;
use super::halt::{Halt, OnMatch, Until};
use super::links::{Descent, Trail};
use super::pass::Pass;
use super::pikevm::Listed;
use super::session::{Failure, LazyDfa, Memory, Session};
use super::state::{self, Cell, Matches, Mode, Starts};
use crate::base::anchored::{Anchored, Goal, Reverse, Slot, Walk};
use crate::base::buffer::{Buffer, next_bit};
use crate::base::marks::Marks;
use crate::base::scan::{
    Cursor, EndScanner, Hit, Input, Outcome, PATIENCE, Rest, Sought, SpanScanner, Stop, Threads,
};
use crate::base::work::{self, Strategy};

/// After so many bytes a scan for ends pauses, and any other rests once it is idle. So less is lost if
/// the cache is emptied under it.
const LEG: usize = 64 << 10;
/// The bit-parallel NFA takes so many bytes before the cache is tried again.
const WORD_STRETCH: usize = 1 << 10;

/// How a pass for one match ended.
enum Ending {
    /// The start, the end, and how far it got. Unless the preferred match is wanted, the start may be too early.
    Found(usize, usize, usize),
    Idle(usize),
    /// There is no match, and this is how far it got.
    Nothing(usize),
    /// The bit-parallel NFA has to go on from the first position, and the pass has got to the second.
    Lost(usize, usize),
}

impl Session<'_> {
    /// The leftmost-first match that begins at `from`, or anywhere from there on.
    #[inline]
    fn find(
        &mut self,
        (from, starts, rest): (usize, Starts, Rest),
        tags: &mut [Slot],
        goal: Goal,
        mut memory: Memory<'_>,
    ) -> Result<Ending, Failure> {
        let mut from = self.boundary_from(from);
        let (tags, name) = self.engine.split_name(tags);
        if tags.is_empty() {
            let matches = if goal == Goal::Whole { Matches::All } else { Matches::Preferred };
            let mut pass =
                Pass::at(self, &self.engine.nfa, Mode::new(matches, starts), from, memory.lend());
            pass.begin(self)?;
            let matches = if goal == Goal::Any { OnMatch::Stop } else { OnMatch::GoOn };
            let halt = pass.advance(self, Until { limit: usize::MAX, rest, matches }, &mut ())?;
            pass.write_name(name)?;
            let ending = ending(&pass, halt);
            if !matches!(ending, Ending::Found(..)) || goal != Goal::Preferred {
                return Ok(ending);
            } else if pass.accepted.0.has(Cell::BY_ELDER) {
                work::run(Strategy::KnownStart);
                return Ok(ending);
            }
            // On input that never lets the pass go idle, the floor lies much further back than a match can reach.
            let earliest = pass.end.0.saturating_sub(self.engine.longest);
            from = pass.floor.max(earliest);
            from = self.boundary_from(from);
        }
        let ending = self.trace((from, starts, rest), tags, name, memory.lend())?;
        if let Ending::Found(start, end, _) = ending
            && !tags.is_empty()
            && self.engine.nfa.arounds.iter().any(|around| around.tags.is_some())
        {
            if !self.has_memory {
                return Err(Failure::NeedsMemory);
            }
            self.fill_inner_groups(start..end, tags, memory);
        }
        Ok(ending)
    }

    /// The same with its start and its groups.
    #[inline(never)]
    fn trace(
        &mut self,
        (from, starts, rest): (usize, Starts, Rest),
        tags: &mut [Slot],
        name: &mut [Slot],
        mut memory: Memory<'_>,
    ) -> Result<Ending, Failure> {
        let mode = Mode::new(Matches::Preferred, starts);
        let (pass, trail) =
            (&mut Pass::at(self, &self.engine.nfa, mode, from, memory.lend()), &mut Trail::new());
        pass.begin(self)?;
        let row = pass.row;
        let halt =
            pass.advance(self, Until { limit: usize::MAX, rest, matches: OnMatch::GoOn }, trail)?;
        pass.write_name(name)?;
        let ending = ending(pass, halt);
        let Ending::Found(floor, end, read) = ending else { return Ok(ending) };
        Ok(match (Descent { session: self, pass, trail, tags }).start((row, from), end)? {
            Some(start) => Ending::Found(start, end, read),
            None if self.engine.bit_parallel_nfa.is_some() => Ending::Lost(floor, end),
            None if self.has_memory => Ending::Found(
                self.pikevm((floor, starts), (end, Matches::Preferred), tags, None, memory),
                end,
                read,
            ),
            None => return Err(Failure::NeedsMemory),
        })
    }
}

/// A match is given from the floor on.
#[inline]
fn ending(pass: &Pass<'_>, halt: Halt) -> Ending {
    match (halt, pass.end.get()) {
        (Halt::Lost, _) => Ending::Lost(pass.floor, pass.at),
        (_, Some(end)) => Ending::Found(pass.floor, end, pass.at),
        (Halt::Idle, None) => Ending::Idle(pass.at),
        (_, None) => Ending::Nothing(pass.at),
    }
}

impl LazyDfa {
    /// The bit-parallel NFA, if it has to do all the work.
    #[inline]
    fn words_alone(&self) -> Option<&dyn BitParallelSearches> {
        self.bit_parallel_nfa.filter(|_| self.region().words.is_empty())
    }

    /// Runs the bit-parallel NFA, and tells the cache what it has not spared.
    #[inline(never)]
    fn on_words(
        &self,
        bytes: &[u8],
        begin: Begin,
        tags: &mut [Slot],
        goal: Goal,
    ) -> (Outcome, usize) {
        let words = self.bit_parallel_nfa.expect("only the bit-parallel NFA takes over");
        let (outcome, at) = words.find(&self.nfa, bytes, begin, tags, goal);
        self.note_missing(words, at.saturating_sub(begin.position()));
        (outcome, at)
    }

    fn note_missing(&self, words: &dyn BitParallelSearches, bytes: usize) {
        let cache = Cache::open(self.region());
        if cache.note_missing(bytes.saturating_mul(words.cost()).saturating_add(1)) {
            work::run(Strategy::Emptied);
        }
    }

    /// The tags of the groups, and the last one if that takes the number of a set's member.
    #[inline]
    pub(crate) fn split_name<'t>(&self, tags: &'t mut [Slot]) -> (&'t mut [Slot], &'t mut [Slot]) {
        let names = usize::from(self.nfa.summary.names > 0);
        tags.split_at_mut(tags.len().saturating_sub(names))
    }

    /// The groups of the preferred way to match just this span, which there is. It reads nothing past that.
    pub(crate) fn groups_of(
        &self,
        bytes: &[u8],
        span: Range<usize>,
        tags: &mut [Slot],
        marks: &mut Marks,
    ) {
        if let Some(words) = self.bit_parallel_nfa {
            return words.groups(&self.nfa, bytes, span, tags);
        }
        self.carry_groups(bytes, span, tags, None, marks);
    }

    /// The same with the history of some tags.
    #[cfg(feature = "derive")]
    pub(crate) fn lists_of(
        &self,
        bytes: &[u8],
        span: Range<usize>,
        tags: &mut [Slot],
        mut listed: Listed<'_>,
        marks: &mut Marks,
    ) {
        self.carry_groups(bytes, span, tags, Some(&mut listed), marks);
    }

    fn carry_groups(
        &self,
        bytes: &[u8],
        span: Range<usize>,
        tags: &mut [Slot],
        mut listed: Option<&mut Listed<'_>>,
        marks: &mut Marks,
    ) {
        self.run(bytes, marks, |session, mut memory| {
            if !session.has_memory {
                return Err(Failure::NeedsMemory);
            }
            let (from, to) = ((span.start, Starts::Here), (span.end, Matches::All));
            session.pikevm(from, to, tags, listed.as_deref_mut(), memory.lend());
            session.fill_inner_groups(span.clone(), tags, memory);
            Ok(())
        });
    }

    /// The end of the longest match at the start of the input, and the members that it names.
    #[cfg(feature = "derive")]
    pub(crate) fn longest_with_names<Names: Default + Extend<usize>>(
        &self,
        bytes: &[u8],
    ) -> (Option<usize>, Names) {
        self.run(bytes, &mut { Marks::NONE }, |session, memory| {
            let mode = Mode::new(Matches::All, Starts::Here);
            let mut pass = Pass::at(session, &self.nfa, mode, 0, memory);
            pass.begin(session)?;
            let until = Until { limit: usize::MAX, rest: Rest::NEVER, matches: OnMatch::GoOn };
            pass.advance(session, until, &mut ())?;
            let mut names = Names::default();
            if pass.end != Slot::UNSET {
                pass.each_name(|name| names.extend([name]))?;
            }
            Ok((pass.end.get(), names))
        })
    }

    /// How far the input can begin a match. A search decides a look-ahead from the whole input, so its
    /// threads may die long before the character that is at fault. Here they run on a prefix instead,
    /// and pass every look-ahead that the prefix leaves open. A longer prefix leaves fewer open, so
    /// bisection finds the longest that lives.
    #[cfg(feature = "derive")]
    fn stall(&self, bytes: &[u8]) -> usize {
        let survives = |prefix: &[u8]| {
            self.run(prefix, &mut { Marks::NONE }, |session, memory| {
                session.region = crate::base::shared::Region::NONE;
                session.sequel = super::session::Sequel::Suits;
                let mut pass =
                    Pass::at(session, &self.nfa, Mode::new(Matches::All, Starts::Here), 0, memory);
                pass.begin(session)?;
                let until =
                    Until { limit: prefix.len(), rest: Rest::NEVER, matches: OnMatch::GoOn };
                Ok(pass.advance(session, until, &mut ())? == Halt::Limit)
            })
        };
        let (mut low, mut high) = (0, bytes.len());
        while low < high {
            let middle = low.midpoint(high);
            if survives(&bytes[..crate::base::utf8::boundary_from(bytes, middle + 1)]) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }
}

impl Anchored for LazyDfa {
    fn walk(&self, bytes: &[u8], at: usize, tags: &mut [Slot], goal: Goal) -> Walk {
        #[cfg(feature = "derive")]
        if goal == Goal::Stall && !self.nfa.arounds.is_empty() {
            return Walk { end: Slot::UNSET, at: self.stall(bytes) };
        }
        let ending = match self.words_alone() {
            Some(_) => Ending::Lost(at, at),
            None => self.run(bytes, &mut { Marks::NONE }, |session, memory| {
                session.find((at, Starts::Here, Rest::NEVER), tags, goal, memory)
            }),
        };
        let (end, at) = match ending {
            Ending::Found(_, end, read) => (Some(end), read),
            Ending::Idle(at) | Ending::Nothing(at) => (None, at),
            Ending::Lost(..) => match self.on_words(bytes, Begin::At(at), tags, goal) {
                (Outcome::Found(span), past) => (Some(span.end), past.min(bytes.len())),
                // It is past the symbol that killed it.
                (_, past) => (None, past.saturating_sub(1).max(at)),
            },
        };
        let end = end.filter(|&end| goal != Goal::Whole || end == bytes.len());
        Walk { end: end.map_or(Slot::UNSET, Slot::at), at }
    }
}

impl SpanScanner for LazyDfa {
    fn find(&self, bytes: &[u8], mut at: usize, rest: Rest, sought: Sought<'_>) -> Outcome {
        let Sought { tags, goal, marks, read } = sought;
        if self.words_alone().is_some() {
            let outcome;
            (outcome, *read) = self.on_words(bytes, Begin::From(at, rest), tags, goal);
            return outcome;
        }
        loop {
            let leg = Rest::from(rest.position().min(at + LEG));
            at = match self.run(bytes, marks, |session, memory| {
                session.find((at, Starts::Anywhere, leg), tags, goal, memory)
            }) {
                Ending::Found(start, end, at) => {
                    *read = at;
                    return Outcome::Found(start..end);
                }
                Ending::Nothing(_) => return Outcome::Nothing,
                Ending::Idle(at) => at,
                Ending::Lost(floor, at) => {
                    let stretch = Rest::from(rest.position().clamp(at + 1, at + WORD_STRETCH));
                    let outcome;
                    (outcome, *read) =
                        self.on_words(bytes, Begin::From(floor, stretch), tags, goal);
                    let Outcome::Idle(at) = outcome else { return outcome };
                    at
                }
            };
            if rest.allows(at) {
                return Outcome::Idle(at);
            }
        }
    }
}

impl Reverse for LazyDfa {
    fn walk_back(&self, bytes: &[u8], floor: usize, end: usize, goal: Goal) -> Option<usize> {
        let matches = if goal == Goal::Any { OnMatch::Stop } else { OnMatch::GoOn };
        self.run(bytes, &mut { Marks::NONE }, |session, memory| {
            let mut pass =
                Pass::at(session, &self.nfa, Mode::new(Matches::All, Starts::Here), end, memory);
            pass.begin(session)?;
            pass.advance(session, Until { limit: floor, rest: Rest::NEVER, matches }, &mut ())?;
            Ok(pass.end.get())
        })
    }
}

/// One stretch of a scan for ends.
struct Stretch<'a> {
    at: usize,
    until: Until,
    /// The threads before it, with their row, and those after it.
    live: (&'a [u64], (u32, usize)),
    next: &'a mut [u64],
    hits: &'a mut [Hit],
}

/// What came of it: the number of hits, why it ended and where, and the row of the threads.
type Scanned = (usize, Halt, usize, (u32, usize));

impl Session<'_> {
    fn scan(&mut self, stretch: &mut Stretch<'_>, memory: Memory<'_>) -> Result<Scanned, Failure> {
        let Stretch { at, until, live: (live, cached), next, hits } = stretch;
        let (engine, nfa, mut until) = (self.engine, &self.engine.nfa, *until);
        let starts = if engine.origin == Origin::Start { Starts::Here } else { Starts::Anywhere };
        let mut pass =
            Pass::at(self, nfa, Mode::new(Matches::All, starts), self.boundary_from(*at), memory);
        let mut threads =
            core::iter::successors(next_bit(live, 0), |&last| next_bit(live, last + 1))
                .take_while(|&thread| thread <= nfa.start())
                .peekable();
        if cached.1 != 0 && cached.0 == pass.cache.generation && !pass.cache.is_absent() {
            pass.row = cached.1;
        } else if threads.peek().is_none() {
            pass.begin(self)?;
        } else if self.has_memory {
            pass.state.len =
                pass.state.list.iter_mut().zip(threads).map(|(slot, it)| *slot = it).count();
        } else if engine.bit_parallel_nfa.is_some() && pass.cache.is_full() {
            next.copy_from_slice(live);
            return Ok((0, Halt::Lost, *at, (0, 0)));
        } else {
            return Err(Failure::NeedsMemory);
        }

        next.fill(0);
        let mut keep = |bit: usize| {
            *next.get_mut(bit / 64)? |= 1 << (bit % 64);
            Some(())
        };
        let mut count = 0usize;
        let halt = loop {
            let halt = pass.advance(self, until, &mut ())?;
            if let Some(end) = core::mem::replace(&mut pass.end, Slot::UNSET).get() {
                match hits[..count].last_mut() {
                    Some(hit) if end - hit.at < 64 => hit.bits |= 1 << (end - hit.at),
                    _ => {
                        hits[count] = Hit { at: end, bits: 1 };
                        count += 1;
                    }
                }
                if nfa.summary.names > 0 {
                    pass.each_name(|member| _ = keep(member.wrapping_add(nfa.start() + 1)))?;
                }
                until.limit = until.limit.min(end + PATIENCE);
            }
            if halt != Halt::Accept || count == hits.len() {
                break halt;
            }
        };
        match pass.row {
            _ if halt == Halt::Dead => {}
            0 => pass.state.threads().iter().for_each(|&thread| _ = keep(thread)),
            row => state::for_each_thread(pass.cache, row, keep).ok_or(Failure::Void)?,
        }
        Ok((count, halt, pass.at, (pass.cache.generation, pass.row)))
    }
}

impl EndScanner for LazyDfa {
    fn scan(
        &self,
        input: &Input<'_>,
        cursor: &mut Cursor,
        threads: &mut Option<Threads>,
        rest: Rest,
        hits: &mut [Hit],
    ) -> (usize, Stop) {
        let Threads { sets, cached, marks, .. } = threads.get_or_insert_with(|| Threads {
            sets: Buffer::new(2 * self.set_words(), 0),
            states: self.nfa.start() + 1,
            cached: (0, 0),
            marks: Marks::NONE,
        });
        let (live, next) = sets.split_at_mut(self.set_words());
        if let Cursor::Fresh(at) = *cursor {
            live.fill(0);
            (*cursor, *cached) = (Cursor::Nfa(at), (0, 0));
        }
        let Cursor::Nfa(at) = cursor else { return (0, Stop::Dead) };
        let limit = input.limit + usize::from(input.is_last);
        loop {
            let (mut count, mut halt) = (0, Halt::Lost);
            let until = Until { limit: limit.min(*at + LEG), rest, matches: OnMatch::Stop };
            if self.words_alone().is_none() {
                let stretch = &mut Stretch { at: *at, until, live: (live, *cached), next, hits };
                (count, halt, *at, *cached) =
                    self.run(input.bytes, marks, |session, memory| session.scan(stretch, memory));
                live.copy_from_slice(next);
            }
            if let (Halt::Lost, 0, Some(words)) = (halt, count, self.bit_parallel_nfa) {
                let (from, limit) = (
                    *at,
                    if self.words_alone().is_some() { limit } else { limit.min(*at + PATIENCE) },
                );
                (count, halt) =
                    words.scan(&self.nfa, input.bytes, (at, live), Until { limit, ..until }, hits);
                *cached = (0, 0);
                self.note_missing(words, *at - from);
            }
            match halt {
                Halt::Idle => return (count, Stop::Quiet(*at)),
                Halt::Dead => return (count, Stop::Dead),
                _ if count > 0 || *at >= limit => return (count, Stop::Paused),
                _ => {}
            }
        }
    }
}

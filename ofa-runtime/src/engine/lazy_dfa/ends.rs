//! The scan for every position at which a match ends.
//!
//! A scan pauses to hand over its hits, and the cache may be emptied meanwhile. So between stretches its state
//! is a *thread set* of its own: a bit for each thread up to the NFA's start, and after those a bit for each
//! member of the last hit. The row is kept too, but only as a shortcut. The bit-parallel NFA reads and writes
//! the same set, so either engine can go on where the other has stopped.

use ofa_common::nfa::Origin;

use super::halt::{Halt, OnMatch, Until};
use super::pass::Pass;
use super::searches::BYTES_PER_PASS;
use super::session::{LazyDfa, Memory, Retry, Session};
use super::state::{self, Matches, Mode, Starts};
use crate::base::anchored::Slot;
use crate::base::buffer::{Buffer, next_bit};
use crate::base::marks::Marks;
use crate::base::scan::{
    Cursor, EndScanner, Hit, Input, MOST_BYTES_AFTER_HIT, Rest, Stop, Threads,
};

/// A generation of the cache, and the row in it that stands for a thread set.
type CachedRow = (u32, usize);
const NO_ROW: CachedRow = (0, 0);

/// One stretch of a scan. A retry begins from the same values, so only `next` and `hits` are written.
struct Stretch<'a> {
    at: usize,
    until: Until,
    /// The thread set before the stretch, and its row.
    live: &'a [u64],
    cached: CachedRow,
    /// Room for the thread set after the stretch.
    next: &'a mut [u64],
    hits: &'a mut [Hit],
}

/// How a stretch has ended.
struct Scanned {
    /// The number of hits.
    count: usize,
    halt: Halt,
    at: usize,
    cached: CachedRow,
}

impl Session<'_> {
    fn scan(&mut self, stretch: &mut Stretch<'_>, memory: Memory<'_>) -> Result<Scanned, Retry> {
        let Stretch { at, until, live, cached: (generation, row), next, hits } = stretch;
        let engine = self.engine;
        let nfa = &engine.nfa;
        let mut until = *until;
        let starts = if engine.origin == Origin::Start { Starts::Here } else { Starts::Anywhere };
        let mut pass =
            Pass::new(self, nfa, Mode::new(Matches::All, starts), self.boundary_from(*at), memory);
        let mut threads =
            core::iter::successors(next_bit(live, 0), |&last| next_bit(live, last + 1))
                .take_while(|&thread| thread <= nfa.start())
                .peekable();
        if *row != 0 && *generation == pass.cache.generation && !pass.cache.is_absent() {
            pass.row = *row;
        } else if threads.peek().is_none() {
            pass.begin(self)?;
        } else if self.has_memory {
            pass.state.set_threads(threads);
        } else if engine.bit_parallel_nfa.is_some() && pass.cache.is_full() {
            next.copy_from_slice(live);
            return Ok(Scanned { count: 0, halt: Halt::GaveUp, at: *at, cached: NO_ROW });
        } else {
            return Err(Retry::NeedsMemory);
        }

        next.fill(0);
        let mut insert = |bit: usize| {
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
                    // A member of another generation may be any number, so the sum may wrap.
                    pass.for_each_member(|member| {
                        _ = insert(member.wrapping_add(nfa.start() + 1));
                    })?;
                }
                until.limit = until.limit.min(end + MOST_BYTES_AFTER_HIT);
            }
            if halt != Halt::Accept || count == hits.len() {
                break halt;
            }
        };
        match pass.row {
            _ if halt == Halt::Dead => {}
            0 => pass.state.threads().iter().for_each(|&thread| _ = insert(thread)),
            row => state::for_each_thread(pass.cache, row, insert).ok_or(Retry::CacheEmptied)?,
        }
        Ok(Scanned { count, halt, at: pass.at, cached: (pass.cache.generation, pass.row) })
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
            sets: Buffer::new(2 * self.thread_set_words(), 0),
            states: self.nfa.start() + 1,
            cached: NO_ROW,
            marks: Marks::NONE,
        });
        let (live, next) = sets.split_at_mut(self.thread_set_words());
        if let Cursor::Fresh(at) = *cursor {
            live.fill(0);
            *cursor = Cursor::Nfa(at);
            *cached = NO_ROW;
        }
        let Cursor::Nfa(at) = cursor else { return (0, Stop::Dead) };
        // The end of the haystack is a position to look at too.
        let limit = input.limit + usize::from(input.is_last);
        loop {
            let mut count = 0;
            let mut halt = Halt::GaveUp;
            let until =
                Until { limit: limit.min(*at + BYTES_PER_PASS), rest, on_match: OnMatch::Stop };
            if !self.is_only_bit_parallel() {
                let stretch = &mut Stretch { at: *at, until, live, cached: *cached, next, hits };
                Scanned { count, halt, at: *at, cached: *cached } =
                    self.run(input.bytes, marks, |session, memory| session.scan(stretch, memory));
                live.copy_from_slice(next);
            }
            if let (Halt::GaveUp, 0, Some(fallback)) = (halt, count, self.bit_parallel_nfa) {
                let from = *at;
                // If there is a cache, it is tried again after a while.
                let limit = if self.is_only_bit_parallel() {
                    limit
                } else {
                    limit.min(from + MOST_BYTES_AFTER_HIT)
                };
                let until = Until { limit, ..until };
                (count, halt) = fallback.scan(&self.nfa, input.bytes, at, live, until, hits);
                *cached = NO_ROW;
                self.report_fallback(fallback, *at - from);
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

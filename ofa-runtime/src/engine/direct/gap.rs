//! Backtracking over a repeated class.
//!
//! A *gap* is a repeated class whose members can also begin what follows it, such as the `.*` of `.*:`. Its
//! *stops* are the positions at which the rest of the pattern is tried. Probes find them, so a gap passes
//! over the positions at which the rest cannot begin.

use ofa_common::cost::Price;

use super::bytes::{ByteClass, CPU};
use super::class::Class;
use super::probes::LineProbes;
use super::runs::{FEW_BYTES, load};
use crate::base::fuel::Fuel;
use crate::base::simd::{Chunk, Compares};
use crate::base::utf8::is_continuation;

/// Once this many of its stops have failed, a gap checks whether the required text comes at all.
const FAILURES_BEFORE_CHECK: usize = 3;
/// That check is left out if more than this many bytes are left, since the search might never have read
/// them.
const MOST_CHECKED_BYTES: usize = 2 << 10;

/// A range `first..=last` of positions from which a gap is known to fail, mostly because they are the last
/// positions of a run and each has been tried. So `(.*) (.*) (.*)` tries none of them twice.
#[derive(Clone, Copy)]
pub struct Failed {
    first: usize,
    last: usize,
}

impl Failed {
    pub const NOWHERE: Self = Self { first: usize::MAX, last: usize::MAX };

    /// Whether a gap that begins at `at` has nothing new to try.
    #[inline]
    #[must_use]
    pub fn covers(self, at: usize) -> bool {
        self.first <= at && at <= self.last
    }
}

/// A gap that takes as many members as it can, and then gives them back. Its first stop is the end of its
/// run.
pub struct GreedyGap {
    /// Where the gap begins.
    floor: usize,
    /// The end of the run, or of the range that is known to fail if the run leads into that.
    limit: usize,
    /// The stops from this one on have failed.
    stop: usize,
    /// The most members that the gap may take.
    max: usize,
}

impl GreedyGap {
    /// Begins a gap at `at`. Moves `at` over up to `max` members, but not into what is known to fail.
    #[inline]
    pub fn open(
        class: impl Class,
        bytes: &[u8],
        at: &mut usize,
        max: usize,
        failed: Failed,
    ) -> Self {
        let floor = *at;
        // An earlier gap may have begun inside a character, which this one has to see whole.
        let is_cut = class.wide().is_some()
            && bytes.get(failed.first).is_some_and(|&it| is_continuation(it));
        let unknown =
            if floor < failed.first && !is_cut { bytes.get(..failed.first) } else { None };
        *at = class.run(unknown.unwrap_or(bytes), floor, max);
        let limit = if *at == failed.first { failed.last } else { *at };
        Self { floor, limit, stop: *at, max }
    }

    /// Moves `at` from where the rest has failed back to the next stop. Says whether there is one, and fuel
    /// for it.
    #[inline]
    pub fn give_back(
        &mut self,
        stops: impl LineProbes,
        bytes: &[u8],
        at: &mut usize,
        fuel: &mut Fuel,
        price: Price,
    ) -> bool {
        // `max` counts characters and not bytes, so it only picks the method, and does not limit the search.
        let next = if self.max <= FEW_BYTES {
            stops.find_last_nearby(bytes, self.floor, self.stop)
        } else {
            stops.find_last(bytes, self.floor, self.stop)
        };
        self.stop = next.unwrap_or(self.floor);
        let distance = core::mem::replace(at, self.stop) - self.stop;
        fuel.pays_for(price, distance, self.limit) && next.is_some()
    }

    /// The range to remember once every stop has failed.
    #[inline]
    #[must_use]
    pub fn failed(&self) -> Failed {
        Failed { first: self.floor, last: self.limit }
    }
}

/// A gap that takes as few members as it can.
pub struct LazyGap {
    /// Where the gap begins.
    floor: usize,
    /// The position that the gap has reached.
    stop: usize,
    /// How many more members the gap may take.
    room: usize,
    known_failed: Failed,
}

impl LazyGap {
    /// The gap of up to `max` members from `floor` on.
    #[inline]
    #[must_use]
    pub fn new(floor: usize, max: usize, known_failed: Failed) -> Self {
        Self { floor, stop: floor, room: max, known_failed }
    }

    /// Passes the one-byte members at which the rest cannot begin, and gives the position after them.
    #[inline]
    pub fn skip(&mut self, class: impl Class, stops: impl LineProbes, bytes: &[u8]) -> usize {
        // The probes need the whole window of the furthest stop.
        let furthest_stop = self.stop.saturating_add(self.room);
        let end = bytes.len().min(furthest_stop.saturating_add(stops.span() - 1));
        let untested = (end + 1).saturating_sub(stops.span()).max(self.stop);
        let exits = Exits { members: class.single(), stops };
        let stop = exits.find_by_call(&bytes[..end], self.stop).unwrap_or(untested);
        self.use_room(stop - self.stop);
        self.stop = stop;
        stop
    }

    /// Moves `at` from where the rest has failed to at least one member past the last stop. Says whether
    /// there is such a member, and fuel for it. It also passes the characters outside ASCII that are no
    /// stops.
    #[inline]
    pub fn take_more(
        &mut self,
        class: impl Class,
        stops: impl LineProbes,
        bytes: &[u8],
        at: &mut usize,
        fuel: &mut Fuel,
        price: Price,
    ) -> bool {
        let failed_at = core::mem::replace(at, self.stop);
        if !fuel.pays(price, failed_at, *at) {
            return false;
        } else if self.known_failed.covers(self.stop) {
            self.stop = self.known_failed.last;
            return false;
        }
        while self.room > 0 && class.take(bytes, at) {
            self.use_room(1);
            self.stop = *at;
            let is_wide = class.wide().is_some() && matches!(bytes.get(*at), Some(0x80..));
            if !is_wide || stops.passes_at(bytes, *at) {
                return true;
            }
        }
        false
    }

    /// Counts members that have been taken. A gap without a bound keeps its room, so that LLVM can drop the
    /// count.
    #[inline]
    fn use_room(&mut self, members: usize) {
        if self.room != usize::MAX {
            self.room -= members;
        }
    }

    /// The range to remember once every stop has failed.
    #[inline]
    #[must_use]
    pub fn failed(&self) -> Failed {
        Failed { first: self.floor, last: self.stop }
    }
}

/// The positions at which a lazy gap cannot skip on: its stops, and the bytes that are no members.
#[derive(Clone, Copy)]
struct Exits<B, P> {
    members: B,
    stops: P,
}

impl<B: ByteClass, P: LineProbes> LineProbes for Exits<B, P> {
    #[inline]
    fn span(self) -> usize {
        self.stops.span()
    }

    #[inline]
    fn passes(self, window: &[u8]) -> bool {
        !self.members.has(window[0]) || self.stops.passes(window)
    }

    #[inline]
    fn lanes(self, windows: &[u8]) -> Chunk {
        CPU.union(CPU.complement(self.members.lanes(load(windows, 0))), self.stops.lanes(windows))
    }

    #[inline]
    fn has_vectors(self) -> bool {
        self.members.has_vectors()
    }
}

/// Spares a gap its stops if the input lacks some text that every match has after it. With more gaps to come,
/// each stop would only find that out after trying all of theirs.
pub struct Required {
    /// Where the gap begins.
    floor: usize,
    /// How many stops have failed.
    failures: usize,
}

impl Required {
    /// The check for the gap that begins at `floor`.
    #[inline]
    #[must_use]
    pub fn after(floor: usize) -> Self {
        Self { floor, failures: 0 }
    }

    /// Notes that a stop has failed, and says whether all the others would.
    #[inline]
    pub fn is_missing(&mut self, text: impl LineProbes, bytes: &[u8]) -> bool {
        self.failures += 1;
        self.failures == FAILURES_BEFORE_CHECK
            && bytes.len() - self.floor <= MOST_CHECKED_BYTES
            && text.find_by_call(bytes, self.floor).is_none()
    }
}

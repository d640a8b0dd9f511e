//! Runs an OFA, whatever its body, so that it can stop and go on.

use core::panic::RefUnwindSafe;

use ofa_common::table::Timing;

use crate::base::alphabet::Alphabet;
use crate::base::anchored::Goal;
use crate::base::packed::Packed;
use crate::base::scan::{
    BATCH, Cursor, EndScanner, Hit, Input, OfaCursor, Outcome, PATIENCE, Rest, Stop, Threads,
};
use crate::base::{utf8, work};

/// An OFA that knows ends only. It may have forgotten an optional prefix, so nothing that it
/// reports says where a match starts.
pub struct Ofa {
    pub alphabet: &'static Alphabet,
    /// State, lookahead (0 if dead) and report, for all starts or by the symbol before the start.
    pub starts: Packed,
    pub timing: Timing,
    /// The longest lookahead of a state in which it is quiet.
    pub idle_lookahead: usize,
    pub body: &'static dyn OfaBody,
}

/// An OFA in which minimization has merged no idle state with a busy one. So where it is quiet, no
/// match is under way.
pub struct ExactOfa(pub &'static Ofa);

/// The states of an OFA: generated code, or a table.
pub trait OfaBody: Sync + RefUnwindSafe {
    fn scan(&self, scan: &mut Scan<'_>) -> Stop;
}

/// One stretch of a machine's work. The halves of its cursor lie apart, or they would be read by one
/// load, which has to wait for both stores.
#[repr(C)]
pub struct Scan<'a> {
    state: usize,
    pub(super) ofa: &'a Ofa,
    bytes: &'a [u8],
    last: usize,
    /// The machine pauses before a window that ends here or later.
    pub stop: usize,
    /// The same, or earlier, for an idle state.
    pub idle_stop: usize,
    pub(super) hits: &'a mut [Hit],
    pub(super) count: usize,
}

/// The index of several symbols in a table that has a cell for every sequence of them.
#[inline]
#[must_use]
pub fn cell<const N: usize>(symbols: [usize; N], columns: usize) -> usize {
    symbols.iter().rev().fold(0, |cell, symbol| cell * columns + symbol)
}

impl<'a> Scan<'a> {
    #[inline]
    #[must_use]
    pub fn resume(&self) -> (&'a [u8], usize, usize) {
        (self.bytes, self.state, self.last)
    }

    #[inline]
    pub fn report(&mut self, end: usize, report: u64) {
        if let Some(hit) = self.hits.get_mut(self.count) {
            *hit = Hit { at: end, bits: report };
        }
        self.count += 1;
        if self.count == 1 || self.count == self.hits.len() {
            self.hurry(end);
        }
    }

    /// Reports the windows whose last index is `first + i`, for each bit `i`. Nothing has been reported yet.
    pub(super) fn report_all(&mut self, first: usize, lasts: &mut [u64; BATCH]) {
        let Self { ofa, bytes, .. } = *self;
        let mut shift = usize::from(ofa.timing == Timing::Prompt);
        if shift == 1 && ofa.alphabet.chars.is_some() {
            // From the top down, so that no bit is moved twice.
            for word in (0..BATCH).rev() {
                let mut hit =
                    Hit { at: first + 64 * word, bits: core::mem::take(&mut lasts[word]) };
                while hit.bits != 0 {
                    let end = ofa.end(bytes, hit.pop()) - first;
                    lasts[end / 64] |= 1 << (end % 64);
                }
            }
            shift = 0;
        }
        for (at, &bits) in (first + shift..).step_by(64).zip(&*lasts) {
            if let Some(hit) = self.hits.get_mut(self.count) {
                *hit = Hit { at, bits };
                self.count += usize::from(bits != 0);
            }
        }
        if self.count > 0 {
            self.stop = 0;
        }
    }

    #[cold]
    fn hurry(&mut self, end: usize) {
        let stop = if self.count == self.hits.len() { 0 } else { end + PATIENCE };
        self.stop = self.stop.min(stop);
        self.idle_stop = self.idle_stop.min(stop);
    }

    #[inline]
    pub fn pause(&mut self, state: usize, last: usize) -> Stop {
        (self.state, self.last) = (state, last);
        Stop::Paused
    }

    #[inline]
    pub fn rest(&mut self, state: usize, last: usize, lookahead: usize) -> Stop {
        (self.state, self.last) = (state, last);
        if last < self.stop { Stop::Quiet(last + 1 - lookahead) } else { Stop::Paused }
    }

    #[inline]
    pub fn die(&mut self, last: usize) -> Stop {
        self.last = last;
        Stop::Dead
    }
}

impl ExactOfa {
    /// Runs to the last report, or to the first if any will do. The span starts at `at`. Also gives how
    /// far it has read, if it has found one.
    #[inline]
    pub(crate) fn find_end(
        &self,
        bytes: &[u8],
        at: usize,
        rest: Rest,
        goal: Goal,
    ) -> (Outcome, usize) {
        let hits = &mut [Hit::default(); 8][..if goal == Goal::Any { 1 } else { 8 }];
        let (mut cursor, mut last) = self.0.start(bytes, at);
        while let Some(from) = &mut cursor
            && (goal != Goal::Any || last.is_none())
        {
            let (count, stop) = self.0.resume(&Input::whole(bytes), from, rest, hits);
            last = hits[..count].last().copied().or(last);
            match stop {
                Stop::Quiet(at) if last.is_none() => return (Outcome::Idle(at), at),
                Stop::Paused if count > 0 => {}
                _ => break,
            }
        }
        (
            last.map_or(Outcome::Nothing, |hit| Outcome::Found(at..hit.at)),
            cursor.map_or(at, |it| it.last),
        )
    }
}

impl EndScanner for Ofa {
    fn scan(
        &self,
        input: &Input<'_>,
        cursor: &mut Cursor,
        _: &mut Option<Threads>,
        rest: Rest,
        hits: &mut [Hit],
    ) -> (usize, Stop) {
        if let Cursor::Fresh(at) = *cursor {
            let (root, empty) = self.start(input.bytes, at);
            if let Some(root) = root {
                *cursor = Cursor::Ofa(root);
            }
            if let Some(empty) = empty {
                hits[0] = empty;
                return (1, if root.is_some() { Stop::Paused } else { Stop::Dead });
            }
        }
        let Cursor::Ofa(cursor) = cursor else { return (0, Stop::Dead) };
        self.resume(input, cursor, rest, hits)
    }
}

impl Ofa {
    /// Where the match ends that a window with this last index reports.
    #[inline]
    pub(super) fn end(&self, bytes: &[u8], last: usize) -> usize {
        match self.timing {
            Timing::Delayed => last,
            Timing::Prompt if self.alphabet.chars.is_some() => utf8::char_end(bytes, last),
            Timing::Prompt => last + 1,
        }
    }

    /// The cursor for a scan from `at`, unless no match is possible, and an empty match there.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn start(&self, bytes: &[u8], at: usize) -> (Option<OfaCursor>, Option<Hit>) {
        let at = self.alphabet.boundary_from(bytes, at);
        let start = if self.starts.len() == 3 { 0 } else { 3 * self.alphabet.before(bytes, at) };
        let start = self.starts.slice(start, 3);
        let ahead = start.get(1).checked_sub(1);
        let cursor = ahead.map(|ahead| OfaCursor { state: start.get(0), last: at + ahead });
        (cursor, (start.get(2) != 0).then(|| Hit { at, bits: start.get(2) as u64 }))
    }

    #[inline]
    fn resume(
        &self,
        input: &Input<'_>,
        cursor: &mut OfaCursor,
        rest: Rest,
        hits: &mut [Hit],
    ) -> (usize, Stop) {
        let stop = input.limit + usize::from(input.is_last && self.timing == Timing::Delayed);
        let idle_stop = stop.min(rest.position().saturating_add(self.idle_lookahead - 1));
        let mut scan = Scan {
            ofa: self,
            bytes: input.bytes,
            state: cursor.state,
            last: cursor.last,
            stop,
            idle_stop,
            hits,
            count: 0,
        };
        let stop = self.body.scan(&mut scan);
        // Windows never overlap, so the machine has read no more than it has passed.
        work::touch(1 + scan.last.saturating_sub(cursor.last));
        (cursor.state, cursor.last) = (scan.state, scan.last);
        (scan.count, stop)
    }
}

//! Takes members of a class, and gives them back.

use ofa_format::backtrack::{Op, Wide};

use super::tables::Backtracker;
use crate::base::class::Class;
use crate::base::utf8;

/// So many bytes of a run count as a step, with vectors and without.
const VECTOR_BYTES: usize = 32;
const SCALAR_BYTES: usize = 8;
/// So many members are taken one by one, before vectors are worth their set-up.
const SHORT_RUN: usize = 6;

/// The input, and what has been spent on it.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub program: &'a Backtracker,
    pub bytes: &'a [u8],
    pub furthest: usize,
    pub steps: usize,
}

impl Reader<'_> {
    /// The end of one member of a class.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn one(&self, class: u32, at: usize) -> Option<usize> {
        let entry = self.program.entry(class);
        match *self.bytes.get(at)? {
            0x80.. if entry.wide() != Wide::None => self.one_wide(class, at),
            byte => entry.class().contains(byte).then_some(at + 1),
        }
    }

    #[inline(never)]
    fn one_wide(&self, class: u32, at: usize) -> Option<usize> {
        if self.program.entry(class).wide() == Wide::All {
            return Some(utf8::char_end(self.bytes, at));
        } else if utf8::is_continuation(self.bytes[at]) {
            return None;
        }
        let (symbol, end) = self.program.alphabet.step_inline(self.bytes, at);
        (self.program.row(class)[symbol] == b'x').then_some(end)
    }

    /// The end of a run of at most `max` members, and their number.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run(&mut self, class: u32, start: usize, max: usize) -> (usize, usize) {
        let (members, mut at) = (self.program.entry(class).class(), start);
        loop {
            match self.bytes.get(at) {
                _ if at - start == max => break,
                Some(&byte) if byte >= 0x80 || at - start == SHORT_RUN => {
                    return self.long_run(class, at, at - start, max);
                }
                Some(&byte) if members.contains(byte) => at += 1,
                _ => break,
            }
        }
        (at, at - start)
    }

    #[inline(never)]
    fn long_run(
        &mut self,
        class: u32,
        mut at: usize,
        mut taken: usize,
        max: usize,
    ) -> (usize, usize) {
        let entry = self.program.entry(class);
        loop {
            let (end, more) = self.pass(entry.class(), entry.wide(), at, max - taken);
            (at, taken) = (end, taken + more);
            while entry.wide() == Wide::Listed
                && taken < max
                && matches!(self.bytes.get(at), Some(0x80..))
                && let Some(next) = self.one_wide(class, at)
            {
                (at, taken) = (next, taken + 1);
            }
            self.steps += (at - end) / SCALAR_BYTES;
            if at == end {
                self.furthest = self.furthest.max(at);
                return (at, taken);
            }
        }
    }

    /// The same for the members that their bytes give away.
    #[inline]
    fn pass(&mut self, class: Class<'_>, wide: Wide, at: usize, max: usize) -> (usize, usize) {
        if max == 0 || !self.bytes.get(at).is_some_and(|&byte| class.contains(byte)) {
            return (at, 0);
        }
        let (end, taken) = if wide == Wide::All {
            class.run_chars(self.bytes, at, max)
        } else {
            let end = class.run(self.bytes, at, max);
            (end, end - at)
        };
        self.steps += 1 + (end - at) / VECTOR_BYTES;
        (end, taken)
    }

    /// The last place in `floor..at` at which a greedy run can end.
    #[inline(never)]
    pub fn give_back(&mut self, op: Op, floor: usize, mut at: usize) -> Option<usize> {
        let (guard, wide) = (self.program.entry(op.guard), self.program.entry(op.class).wide());
        loop {
            let (found, per_step) = match guard.pair() {
                Some(pair) => {
                    let mut pairs = self.bytes[floor..self.bytes.len().min(at + 1)].windows(2);
                    (
                        pairs.rposition(|found| found == pair).map(|place| floor + place),
                        SCALAR_BYTES,
                    )
                }
                None => (guard.class().last_in(self.bytes, floor, at), VECTOR_BYTES),
            };
            self.steps += (at - found.unwrap_or(floor)) / per_step;
            at = found?;
            if wide == Wide::None || !utf8::is_continuation(self.bytes[at]) {
                return found;
            }
        }
    }

    /// The first place from `at` on at which a lazy run can end, and how many more than that it may
    /// take, of the `left` that it may take now.
    #[inline(never)]
    pub fn take_more(&mut self, op: Op, mut at: usize, mut left: usize) -> Option<(usize, usize)> {
        let (guard, class) = (self.program.entry(op.guard), self.program.entry(op.class));
        let passed = class.class().without(guard.class());
        while !guard.pair().map_or_else(
            || guard.admits(self.bytes, at),
            |pair| self.bytes[at..].starts_with(&pair),
        ) {
            let (end, taken) = match self.pass(Class(&passed), class.wide(), at, left) {
                (_, 0) => (self.one(op.class, at).filter(|_| left > 0)?, 1),
                run => run,
            };
            (at, left) = (end, left - taken);
            self.steps += 1;
            self.furthest = self.furthest.max(at);
        }
        Some((at, left))
    }
}

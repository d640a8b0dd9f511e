//! Takes members of a class, and gives them back.

use ofa_format::backtrack::{Op, Wide};

use super::tables::Backtracker;
use crate::base::class::Class;
use crate::base::utf8;
use crate::base::work::{self, Strategy};

/// So many bytes of a run count as a step, with vectors and without.
const VECTOR_BYTES: usize = 32;
const SCALAR_BYTES: usize = 4;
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
    #[cfg_attr(not(unoptimized), inline(always))]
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
    #[cfg_attr(not(unoptimized), inline(always))]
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
        work::run(Strategy::BacktrackerRun);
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
    pub fn give_back(&mut self, op: Op, floor: usize, from: usize) -> Option<usize> {
        let (guard, wide) = (self.program.entry(op.guard), self.program.entry(op.class).wide());
        let (bytes, mut at, mut plain, mut skipped) = (self.bytes, from, 0, 0);
        let found = loop {
            if at == floor {
                break None;
            }
            at -= 1;
            if guard.class().contains(bytes[at]) {
                if guard.has_second(bytes, at)
                    && (wide == Wide::None || !utf8::is_continuation(bytes[at]))
                {
                    break Some(at);
                }
                plain = 0;
            } else if plain == SHORT_RUN {
                let top = at;
                at = guard.class().last_in(bytes, floor, at).map_or(floor, |found| found + 1);
                self.steps += 1;
                (skipped, plain) = (skipped + top - at, 0);
            } else {
                plain += 1;
            }
        };
        self.steps += (from - at - skipped) / SCALAR_BYTES + skipped / VECTOR_BYTES;
        found
    }

    /// The first place from `at` on at which a lazy run can end, and how many more than that it may
    /// take, of the `left` that it may take now.
    #[inline(never)]
    pub fn take_more(&mut self, op: Op, mut at: usize, mut left: usize) -> Option<(usize, usize)> {
        let (guard, class) = (self.program.entry(op.guard), self.program.entry(op.class));
        let (mut plain, mut singly) = (0, 0);
        let found = loop {
            if guard.admits(self.bytes, at) {
                if guard.has_second(self.bytes, at) {
                    break Some((at, left));
                }
                plain = 0;
            } else if plain == SHORT_RUN && left > SHORT_RUN {
                let (end, taken) =
                    self.pass(Class(&class.class().without(guard.class())), class.wide(), at, left);
                (at, left, plain) = (end, left - taken, 0);
                continue;
            }
            let Some(next) = self.one(op.class, at).filter(|_| left > 0) else { break None };
            (at, left, plain, singly) = (next, left - 1, plain + 1, singly + 1);
        };
        self.steps += singly / SCALAR_BYTES;
        self.furthest = self.furthest.max(at);
        found
    }
}

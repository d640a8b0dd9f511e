//! The word NFA's searches. A program compiles them only for the widths that its patterns have.

use ofa_format::nfa::{JUMP_BYTES, Origin};

use super::forward::{AtEnd, Halt, Pass};
use super::replay::{Replay, Top};
use super::sets::Stepper;
use super::tables::WordTables;
use crate::base::scan::{Hit, Input, Live, PATIENCE, Rest, Stop};
use crate::base::walk::{Goal, Outcome, Slot};

/// The least that is read past the first end before the preferred match is looked for.
const HORIZON: usize = 64;

type ScanFn = fn(&WordTables, Input<'_>, &mut usize, &mut Live, Rest, &mut [Hit]) -> (usize, Stop);
type FindFn = fn(&WordTables, &[u8], Starts, &mut [Slot], Goal) -> Outcome;

pub struct WordNfa {
    tables: WordTables,
    /// The bits of a set of states.
    states: usize,
    scan: ScanFn,
    find: FindFn,
}

#[derive(Clone, Copy)]
enum Starts {
    At(usize),
    From(usize, Rest),
}

impl WordNfa {
    #[must_use]
    pub const fn new<const W: usize>(tables: WordTables) -> Self {
        Self { tables, states: 64 * W, scan: scan::<W>, find: find::<W> }
    }

    /// The number of states and of members.
    pub(crate) const fn size(&self) -> (usize, usize) {
        (self.states, self.tables.members)
    }

    /// What a byte costs, where it costs a machine 1.
    #[inline]
    pub(crate) fn cost(&self) -> usize {
        self.states / 64 + self.tables.jumps.len() / (6 * JUMP_BYTES)
    }

    /// Finds ends from `*at` on, and gives their number.
    pub(crate) fn scan(
        &self,
        input: Input<'_>,
        at: &mut usize,
        live: &mut Live,
        rest: Rest,
        hits: &mut [Hit],
    ) -> (usize, Stop) {
        (self.scan)(&self.tables, input, at, live, rest, hits)
    }

    /// The leftmost match from `at` on, with its groups. If any will do, only its end is exact.
    pub(crate) fn find(
        &self,
        bytes: &[u8],
        at: usize,
        rest: Rest,
        tags: &mut [Slot],
        goal: Goal,
    ) -> Outcome {
        (self.find)(&self.tables, bytes, Starts::From(at, rest), tags, goal)
    }

    /// The end of the match at `start`, with its groups if `tags` is not empty.
    pub(crate) fn match_at(
        &self,
        bytes: &[u8],
        start: usize,
        tags: &mut [Slot],
        goal: Goal,
    ) -> Option<usize> {
        match (self.find)(&self.tables, bytes, Starts::At(start), tags, goal) {
            Outcome::Found(span) => Some(span.end),
            _ => None,
        }
    }
}

fn scan<const W: usize>(
    tables: &WordTables,
    input: Input<'_>,
    at: &mut usize,
    live: &mut Live,
    rest: Rest,
    hits: &mut [Hit],
) -> (usize, Stop) {
    let stepper = &Stepper::<W>::new(tables);
    let from = tables.alphabet.boundary_from(input.bytes, *at);
    let mut pass = Pass::new(from, core::array::from_fn(|word| live.words()[word]), stepper.starts);
    let is_anchored = tables.origin == Origin::Start;
    if is_anchored {
        pass.live = if from == 0 { stepper.starts } else { pass.live };
        pass.fresh = [0; W];
    }
    live.clear();

    let rest = if is_anchored { Rest::from(0) } else { rest };
    let (mut count, mut stop, mut halt) = (0, input.limit + usize::from(input.is_last), Halt::End);
    while count < hits.len() && halt == Halt::End {
        halt = pass.advance(stepper, input.bytes, stop, rest, AtEnd::Stop);
        if let (Halt::End, Some(end)) = (halt, pass.end.get()) {
            hits[count] = Hit { at: end, bits: 1 };
            count += 1;
            stop = stop.min(end + PATIENCE);
            for (word, mut bits) in pass.accepted.into_iter().enumerate() {
                while bits != 0 {
                    live.insert(
                        64 * W + tables.ways.get(64 * word + bits.trailing_zeros() as usize),
                    );
                    bits &= bits - 1;
                }
            }
        }
    }
    *at = pass.at;
    live.words()[..W].copy_from_slice(&pass.live);
    let stop = match halt {
        _ if pass.at > input.bytes.len() => Stop::Dead,
        Halt::Idle if is_anchored => Stop::Dead,
        Halt::Idle => Stop::Quiet(pass.at),
        _ => Stop::Paused,
    };
    (count, stop)
}

fn find<const W: usize>(
    tables: &WordTables,
    bytes: &[u8],
    starts: Starts,
    tags: &mut [Slot],
    goal: Goal,
) -> Outcome {
    let stepper = &Stepper::<W>::new(tables);
    let (mut pass, rest) = match starts {
        Starts::At(at) => (Pass::new(at, stepper.starts, [0; W]), Rest::from(0)),
        Starts::From(at, rest) => {
            (Pass::new(tables.alphabet.boundary_from(bytes, at), [0; W], stepper.starts), rest)
        }
    };
    let past_end = bytes.len() + 1;
    let at_end = if goal == Goal::Whole { AtEnd::GoOn } else { AtEnd::Stop };
    let halt = pass.advance(stepper, bytes, past_end, rest, at_end);
    let (floor, first_end) = match pass.end.get() {
        Some(end) if goal != Goal::Whole || end == bytes.len() => (pass.floor, end),
        _ if halt == Halt::Idle && pass.at < past_end => return Outcome::NotBefore(pass.at),
        _ => return Outcome::Nothing,
    };
    if goal != Goal::Preferred {
        return Outcome::Found(floor..first_end);
    }

    // Threads that the match outranks may live on to the end of the input. So the preferred match
    // is looked for within a horizon, which grows fourfold until that settles it.
    pass.fresh = [0; W];
    let mut reach = 2 * (first_end - floor) + HORIZON;
    loop {
        let stop = if reach < bytes.len() - floor { floor + reach } else { past_end };
        let halt = pass.advance(stepper, bytes, stop, Rest::from(0), AtEnd::GoOn);
        let top = match pass.end.get() {
            Some(end) if halt == Halt::Idle => Top::LastEnd(end),
            _ => Top::Open(pass.at),
        };
        if let Some(span) = Replay::new(stepper, bytes, first_end, tags).span(floor, top) {
            return Outcome::Found(span);
        }
        reach = reach.saturating_mul(4);
    }
}

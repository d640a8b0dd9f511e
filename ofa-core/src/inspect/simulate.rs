//! Interprets a plan's automata, so that tests can try thousands of patterns without rustc.

use std::ops::Range;

use super::input::{Event, Input};
use crate::Program;
use crate::dfa::{DEAD, Dfa, GIVE_UP, Source};
use crate::ids::Id;
use crate::ofa::Ofa;
use crate::plan::{Anchor, Plan};

/// A pattern's automata, ready to run. Each search gives `None` if it is left to the NFA.
#[derive(Clone, Copy, Debug)]
pub struct Simulation<'a>(&'a Plan);

impl Program {
    /// Runs the automata without generating code.
    #[must_use]
    pub fn simulate(&self) -> Simulation<'_> {
        Simulation(&self.0)
    }
}

type Groups = Vec<Option<Range<usize>>>;

impl Simulation<'_> {
    /// Every position at which a match ends.
    #[must_use]
    pub fn end_positions(&self, bytes: &[u8]) -> Option<Vec<usize>> {
        Some(self.input(bytes)?.ends(&self.0.ends.scanner.as_ref().ok()?.ofa, 0))
    }

    /// Whether some match spans the input.
    #[must_use]
    pub fn is_full_match(&self, bytes: &[u8]) -> Option<bool> {
        if let Ok(reverse) = &self.0.reverse {
            return Some(self.input(bytes)?.start(reverse, 0, bytes.len()) == Some(0));
        }
        let fits = self.0.anchor == Anchor::Start || self.0.width.fixed()? == bytes.len();
        Some(fits && self.end_positions(bytes)?.last() == Some(&bytes.len()))
    }

    /// The leftmost-first match from `at` on, by the scanning machines where there are any.
    #[must_use]
    pub fn find_at(&self, bytes: &[u8], at: usize) -> Option<Option<Range<usize>>> {
        let (plan, input) = (self.0, self.input(bytes)?);
        let (floor, end) = match (plan.anchor, &plan.leftmost) {
            (Anchor::Start, _) => {
                return Some(self.captures_at(bytes, at)?.and_then(|g| g[0].clone()));
            }
            (Anchor::End, _) => (at, Some(bytes.len())),
            (Anchor::Neither, Ok(leftmost)) => input.last_end(&leftmost.ofa, at),
            (Anchor::Neither, Err(_)) => {
                let len = plan.width.fixed()?;
                let ends = input.ends(&plan.ends.scanner.as_ref().ok()?.ofa, at);
                return Some(ends.first().map(|&end| end - len..end));
            }
        };
        let reverse = plan.reverse.as_ref().ok()?;
        Some(end.and_then(|end| Some(input.start(reverse, floor, end)?..end)))
    }

    /// The groups of the leftmost-first match from `at` on, by the tagged DFA.
    #[must_use]
    pub fn captures_at(&self, bytes: &[u8], at: usize) -> Option<Option<Groups>> {
        let (input, dfa) = (self.input(bytes)?, &self.0.walker.as_ref().ok()?.dfa);
        for start in (at..=bytes.len()).filter(|&start| !input.is_skipped(start)) {
            match input.walk(dfa, start, self.0.syntax.names.len()) {
                Walk::Match(groups) => return Some(Some(groups)),
                Walk::GaveUp => return None,
                Walk::Failed => {}
            }
        }
        Some(None)
    }

    fn input<'a>(&'a self, bytes: &'a [u8]) -> Option<Input<'a>> {
        Some(Input { alphabet: self.0.ends.alphabet.as_ref().ok()?, bytes })
    }
}

enum Walk {
    Match(Groups),
    Failed,
    GaveUp,
}

impl Input<'_> {
    fn ends(self, ofa: &Ofa, from: usize) -> Vec<usize> {
        let mut ends = Vec::new();
        self.scan(ofa, from, |event| {
            if let Event::End(end) = event {
                ends.push(end);
            }
        });
        ends
    }

    /// Where the leftmost-first match can start at the earliest, and its end. It rests wherever
    /// the runtime might, which is past `from`, so that a wrongly idle state gives a wrong span.
    fn last_end(self, ofa: &Ofa, from: usize) -> (usize, Option<usize>) {
        let (mut floor, mut last, mut has_rested) = (from, None, false);
        self.scan(ofa, from, |event| match event {
            Event::Idle(at) if last.is_none() => floor = at,
            Event::Idle(at) if at > from => has_rested = true,
            Event::End(end) if !has_rested => last = Some(end),
            _ => {}
        });
        (floor, last)
    }

    /// The earliest start, from `floor` on, of a match that ends at `end`.
    fn start(self, reverse: &Dfa, floor: usize, end: usize) -> Option<usize> {
        let mut state = reverse.starts[self.symbol(end)];
        let mut start = None;
        for at in (floor..=end).rev().filter(|&at| !self.is_skipped(at)) {
            let edge = reverse.row(state)[self.before(at)];
            start = edge.accept.map(|_| at).or(start);
            state = edge.next;
        }
        start
    }

    fn walk(self, dfa: &Dfa, start: usize, groups: usize) -> Walk {
        let mut registers = vec![None; dfa.registers];
        let (mut state, mut at, mut found) = (dfa.starts[self.before(start)], start, Walk::Failed);
        while state != DEAD {
            if state == GIVE_UP {
                return Walk::GaveUp;
            }
            let edge = dfa.row(state)[self.symbol(at)];
            let old = registers.clone();
            let value = |source| match source {
                Source::Unset => None,
                Source::Here => Some(at),
                Source::Register(register) => old[register.index()],
            };
            if let Some(accept) = edge.accept {
                let mut slots = vec![Some(start), Some(at)];
                slots.resize(2 * groups, None);
                for &(tag, source) in &dfa.accepts[accept.index()].tags {
                    slots[2 + tag.index()] = value(source);
                }
                found = Walk::Match(slots.chunks(2).map(|ends| Some(ends[0]?..ends[1]?)).collect());
            }
            for &(register, source) in edge.moves.iter().flat_map(|moves| &dfa.moves[moves.index()])
            {
                registers[register.index()] = value(source);
            }
            (state, at) = (edge.next, self.boundary_from(at + 1));
        }
        found
    }
}

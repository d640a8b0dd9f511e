//! Interprets a plan's automata, so that tests can try thousands of patterns without rustc.

use std::ops::Range;

use ofa_format::plan::{Captures, Ends, EveryEnd, Matcher, Reader, Seek, Span, Sweep, Whole};

use super::input::{Event, Input};
use crate::dfa::{DEAD, Dfa, Source};
use crate::ids::{Id, Tag};
use crate::ofa::Ofa;
use crate::plan::{Built, Plan};
use crate::program::Program;

/// A pattern's automata, ready to run. Each search gives `None` if it is left to the NFA.
#[derive(Clone, Copy)]
pub struct Simulation<'a>(&'a Plan);

impl Program {
    /// Runs the automata without generating code.
    #[must_use]
    pub fn simulate(&self) -> Simulation<'_> {
        Simulation(&self.0)
    }
}

type Groups = Vec<Option<Range<usize>>>;

impl<'a> Simulation<'a> {
    /// Every position at which a match ends.
    #[must_use]
    pub fn end_positions(&self, bytes: &[u8]) -> Option<Vec<usize>> {
        match self.0.searches.every_end {
            EveryEnd::AtEnd(_) => {
                Some(Vec::from_iter(self.find_at(bytes, 0)?.map(|span| span.end)))
            }
            EveryEnd::Scan(ends) => self.ends(ends, bytes, 0),
        }
    }

    /// Whether some match spans the input.
    #[must_use]
    pub fn is_full_match(&self, bytes: &[u8]) -> Option<bool> {
        match self.0.searches.whole {
            Whole::Test(_) => Some(self.find_at(bytes, 0)? == Some(0..bytes.len())),
            Whole::Reverse(reverse) => Some(
                self.input(bytes)?.start(self.0.stock.walker(reverse), 0, bytes.len()) == Some(0),
            ),
            Whole::LastEnd(ends) => Some(self.ends(ends, bytes, 0)?.last() == Some(&bytes.len())),
            Whole::Matcher(_) => None,
        }
    }

    /// The leftmost-first match from `at` on, by the sweep where there is one.
    #[must_use]
    pub fn find_at(&self, bytes: &[u8], at: usize) -> Option<Option<Range<usize>>> {
        let (stock, input) = (&self.0.stock, self.input(bytes)?);
        let start = |reverse, floor, end| input.start(stock.walker(reverse), floor, end);
        let span = |dfa, start| input.walk(dfa, start, self.0.syntax.names.len())?.swap_remove(0);
        Some(match self.0.searches.span {
            Span::AtStart(_, matcher) => span(self.dfa(matcher)?, 0).filter(|_| at == 0),
            Span::AtEnd(reverse) => start(reverse, at, bytes.len()).map(|start| start..bytes.len()),
            Span::NearEnd(_, Seek { sweep, matcher, .. })
            | Span::Seek(Seek { sweep, matcher, .. }) => match sweep {
                Sweep::Fixed(ends, len) => {
                    self.ends(ends, bytes, at)?.first().map(|&end| end - len..end)
                }
                Sweep::FirstEnd(ends, reverse) => {
                    let dfa = self.dfa(matcher)?;
                    self.ends(ends, bytes, at)?
                        .first()
                        .and_then(|&end| span(dfa, start(reverse, at, end)?))
                }
                Sweep::Leftmost(machine, reverse) => {
                    let (floor, end) = input.last_end(&stock.scanner(machine).ofa, at);
                    end.and_then(|end| Some(start(reverse, floor, end)?..end))
                }
                Sweep::Nfa(_) => return None,
            },
        })
    }

    /// The groups of the leftmost-first match from `at` on, by the tagged DFA.
    #[must_use]
    pub fn captures_at(&self, bytes: &[u8], at: usize) -> Option<Option<Groups>> {
        let matcher = match self.0.searches.captures {
            Captures::Along(Span::AtEnd(_)) => {
                return Some(self.find_at(bytes, at)?.map(|span| vec![Some(span)]));
            }
            Captures::Along(
                Span::AtStart(_, matcher)
                | Span::NearEnd(_, Seek { matcher, .. })
                | Span::Seek(Seek { matcher, .. }),
            )
            | Captures::After(_, matcher) => matcher,
        };
        let (input, dfa) = (self.input(bytes)?, self.dfa(matcher)?);
        let mut starts = (at..=bytes.len()).filter(|&start| !input.is_skipped(start));
        Some(starts.find_map(|start| input.walk(dfa, start, self.0.syntax.names.len())))
    }

    fn ends(self, ends: Ends<Built>, bytes: &[u8], at: usize) -> Option<Vec<usize>> {
        let Reader::Machine(machine) = ends.reader else { return None };
        Some(self.input(bytes)?.ends(&self.0.stock.scanner(machine).ofa, at))
    }

    fn dfa(self, matcher: Matcher<Built>) -> Option<&'a Dfa> {
        let (Matcher::Walker(id) | Matcher::Table(id)) = matcher else { return None };
        Some(self.0.stock.walker(id))
    }

    fn input(self, bytes: &'a [u8]) -> Option<Input<'a>> {
        Some(Input { alphabet: self.0.stock.alphabet.as_ref().ok()?, bytes })
    }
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

    fn walk(self, dfa: &Dfa, start: usize, groups: usize) -> Option<Groups> {
        let mut registers = vec![None; dfa.registers];
        let (mut state, mut at, mut found) = (dfa.starts[self.before(start)], start, None);
        while state != DEAD {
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
                    slots[if tag == Tag::END { 1 } else { 2 + tag.index() }] = value(source);
                }
                found = Some(slots.chunks(2).map(|ends| Some(ends[0]?..ends[1]?)).collect());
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

//! Interprets a plan's automata, so that tests can try thousands of patterns without rustc.

use std::ops::Range;

use crate::Program;
use crate::alphabet::{Alphabet, Symbol};
use crate::dfa::{DEAD, Dfa, GIVE_UP, Source};
use crate::ids::Id;
use crate::ofa::Ofa;
use crate::plan::{Anchor, Plan};
use crate::trie::Timing;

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

/// What an OFA did with an input.
#[derive(Debug, Default)]
pub(super) struct Run {
    pub ends: Vec<usize>,
    /// The indices of the bytes read, in order.
    pub reads: Vec<usize>,
}

type Groups = Vec<Option<Range<usize>>>;

impl Simulation<'_> {
    /// Every position at which a match ends.
    #[must_use]
    pub fn end_positions(&self, bytes: &[u8]) -> Option<Vec<usize>> {
        Some(self.scan_ends(bytes)?.ends)
    }

    pub(super) fn scan_ends(self, bytes: &[u8]) -> Option<Run> {
        Some(self.input(bytes)?.scan(&self.0.ends.scanner.as_ref().ok()?.ofa, 0))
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
        let end = match (plan.anchor, &plan.leftmost) {
            (Anchor::Start, _) => {
                return Some(self.captures_at(bytes, at)?.and_then(|g| g[0].clone()));
            }
            (Anchor::End, _) => Some(bytes.len()),
            (Anchor::Neither, Ok(leftmost)) => input.scan(&leftmost.ofa, at).ends.pop(),
            (Anchor::Neither, Err(_)) => {
                let len = plan.width.fixed()?;
                let ends = input.scan(&plan.ends.scanner.as_ref().ok()?.ofa, at).ends;
                return Some(ends.first().map(|&end| end - len..end));
            }
        };
        let reverse = plan.reverse.as_ref().ok()?;
        Some(end.and_then(|end| Some(input.start(reverse, at, end)?..end)))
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

    fn input(&self, bytes: &[u8]) -> Option<Input<'_>> {
        let alphabet = self.0.ends.alphabet.as_ref().ok()?;
        Some(Input { alphabet, symbols: symbols(alphabet, bytes) })
    }
}

/// The symbol of each byte, and then that of the end.
fn symbols(alphabet: &Alphabet, bytes: &[u8]) -> Vec<Symbol> {
    let of_byte = |byte: u8| alphabet.bytes[usize::from(byte)];
    let Some((chars, skip)) = alphabet.chars.as_ref().zip(alphabet.skip()) else {
        return bytes.iter().map(|&byte| of_byte(byte)).chain([alphabet.end()]).collect();
    };
    let mut symbols = Vec::new();
    // Where the last character starts, while only continuation bytes have followed it.
    let mut previous = None;
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            previous = Some(symbols.len());
            symbols.push(match u8::try_from(c) {
                Ok(byte @ ..0x80) => of_byte(byte),
                _ => chars.runs[chars.run_of(c.into())].1,
            });
            symbols.resize(symbols.len() + c.len_utf8() - 1, skip);
        }
        for &byte in chunk.invalid() {
            previous = previous.filter(|&start| byte < 0xC0 && symbols.len() - start < 4);
            symbols.push(previous.map_or(chars.invalid, |start| chars.trailing[symbols[start]]));
        }
    }
    symbols.push(alphabet.end());
    symbols
}

struct Input<'a> {
    alphabet: &'a Alphabet,
    symbols: Vec<Symbol>,
}

enum Walk {
    Match(Groups),
    Failed,
    GaveUp,
}

impl Input<'_> {
    fn is_skipped(&self, at: usize) -> bool {
        Some(self.symbols[at]) == self.alphabet.skip()
    }

    fn boundary_from(&self, at: usize) -> usize {
        (at..self.symbols.len()).find(|&at| !self.is_skipped(at)).unwrap_or(at)
    }

    fn before(&self, at: usize) -> Symbol {
        (0..at).rfind(|&at| !self.is_skipped(at)).map_or(self.alphabet.end(), |at| self.symbols[at])
    }

    /// The paper's `MatchUsingOFA`.
    fn scan(&self, ofa: &Ofa, from: usize) -> Run {
        let mut run = Run::default();
        let start = ofa.starts[self.before(from)];
        run.ends.extend(start.report.map(|_| self.boundary_from(from)));
        let Some(mut node) = start.next.map(|id| ofa.node(id)) else { return run };
        let mut index = from + node.root.map_or(0, |root| root.lookahead - 1);
        let len = self.symbols.len() - 1;
        while index < len + usize::from(ofa.timing == Timing::Delayed) {
            run.reads.extend((index < len).then_some(index));
            let edge = node.edges[self.symbols[index]];
            run.ends.extend(edge.report.map(|_| match ofa.timing {
                Timing::Prompt => self.boundary_from(index + node.level + 1),
                Timing::Delayed => index + node.level,
            }));
            let Some(next) = edge.next else { break };
            index = index.wrapping_add_signed(ofa.offset(node, next));
            node = ofa.node(next);
        }
        run
    }

    /// The earliest start, from `floor` on, of a match that ends at `end`.
    fn start(&self, reverse: &Dfa, floor: usize, end: usize) -> Option<usize> {
        let mut state = reverse.starts[self.symbols[end]];
        let mut start = None;
        for at in (floor..=end).rev().filter(|&at| !self.is_skipped(at)) {
            let edge = reverse.row(state)[self.before(at)];
            start = edge.accept.map(|_| at).or(start);
            state = edge.next;
        }
        start
    }

    fn walk(&self, dfa: &Dfa, start: usize, groups: usize) -> Walk {
        let mut registers = vec![None; dfa.registers];
        let (mut state, mut at, mut found) = (dfa.starts[self.before(start)], start, Walk::Failed);
        while state != DEAD {
            if state == GIVE_UP {
                return Walk::GaveUp;
            }
            let edge = dfa.row(state)[self.symbols[at]];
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

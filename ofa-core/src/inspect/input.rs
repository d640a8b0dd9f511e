//! A haystack as the symbols that the automata read, and the OFA's scan over it.

use ofa_format::table::Timing;

use crate::alphabet::{Alphabet, Symbol};
use crate::ofa::Ofa;

/// Symbols are worked out on demand, so a large haystack costs no memory of its own.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub alphabet: &'a Alphabet,
    pub bytes: &'a [u8],
}

/// What a scan does.
#[derive(Clone, Copy)]
pub enum Event {
    /// It reads the byte at this index.
    Read(usize),
    /// It reports that a match ends at this position.
    End(usize),
    /// It could hand over to the filter here, and forget all that lies before.
    Idle(usize),
}

impl Input<'_> {
    /// The symbol of a byte, or that of the end.
    pub fn symbol(self, at: usize) -> Symbol {
        let Some(&byte) = self.bytes.get(at) else { return self.alphabet.end() };
        let (chars, skip) = match self.alphabet.chars.as_ref().zip(self.alphabet.skip()) {
            Some(wide) if !byte.is_ascii() => wide,
            _ => return self.alphabet.bytes[usize::from(byte)],
        };
        match self.char_around(at) {
            Some((start, c)) if start == at => chars.classes.symbol(c.into()),
            Some((start, c)) if at < start + c.len_utf8() => skip,
            Some((start, _)) => chars.trailing[self.symbol(start)],
            None => chars.invalid,
        }
    }

    /// The character that only continuation bytes part from `at`, and where it starts.
    fn char_around(self, at: usize) -> Option<(usize, char)> {
        let start = (at.saturating_sub(3)..=at).rfind(|&at| self.bytes[at] & 0xC0 != 0x80)?;
        let longest = &self.bytes[start..self.bytes.len().min(start + 4)];
        Some((start, longest.utf8_chunks().next()?.valid().chars().next()?))
    }

    pub fn is_skipped(self, at: usize) -> bool {
        Some(self.symbol(at)) == self.alphabet.skip()
    }

    pub fn boundary_from(self, at: usize) -> usize {
        (at..=self.bytes.len()).find(|&at| !self.is_skipped(at)).unwrap_or(at)
    }

    pub fn before(self, at: usize) -> Symbol {
        (0..at).rfind(|&at| !self.is_skipped(at)).map_or(self.alphabet.end(), |at| self.symbol(at))
    }

    /// The paper's `MatchUsingOFA`.
    pub fn scan(self, ofa: &Ofa, from: usize, mut observe: impl FnMut(Event)) {
        let start = ofa.starts[self.before(from)];
        if start.report.is_some() {
            observe(Event::End(self.boundary_from(from)));
        }
        let Some(mut node) = start.next.map(|id| ofa.node(id)) else { return };
        let mut index = from + node.root.map_or(0, |root| root.lookahead - 1);
        while index < self.bytes.len() + usize::from(ofa.timing == Timing::Delayed) {
            if let Some(root) = node.root.filter(|root| root.idle) {
                observe(Event::Idle(index + 1 - root.lookahead));
            }
            if index < self.bytes.len() {
                observe(Event::Read(index));
            }
            let edge = node.edges[self.symbol(index)];
            if edge.report.is_some() {
                observe(Event::End(match ofa.timing {
                    Timing::Prompt => self.boundary_from(index + node.level + 1),
                    Timing::Delayed => index + node.level,
                }));
            }
            let Some(next) = edge.next else { break };
            index = index.wrapping_add_signed(ofa.offset(node, next));
            node = ofa.node(next);
        }
    }
}

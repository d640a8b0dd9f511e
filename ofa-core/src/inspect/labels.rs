//! Writes sets of symbols and of bytes in the syntax of a pattern.

use regex_syntax::hir::{Class, HirKind};

use super::printable;
use crate::alphabet::{Alphabet, Symbol};
use crate::base::byte_set::ByteSet;
use crate::base::ids::word;

/// What a symbol stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A class of bytes.
    Byte,
    /// A class of whole characters.
    Character,
}

/// Inclusive ranges of bytes or code points, ascending and apart.
type Ranges = Vec<(u32, u32)>;

/// A class is cut short after this many ranges.
const SHOWN_RANGES: usize = 6;

pub struct Labels<'a> {
    alphabet: &'a Alphabet,
    /// The first unit and the symbol of each run.
    runs: Vec<(u32, Symbol)>,
    /// The Unicode classes that are known by a short name.
    named: Vec<(&'static str, Ranges)>,
}

impl<'a> Labels<'a> {
    pub fn new(alphabet: &'a Alphabet) -> Self {
        let bytes = alphabet.bytes.iter().enumerate().map(|(byte, &symbol)| (word(byte), symbol));
        let wide = alphabet.chars.iter().flat_map(|chars| chars.classes.runs());
        let known = [r"\w", r"\W", r"\d", r"\D", r"\s", r"\S"];
        let named = known.into_iter().filter_map(|name| Some((name, ranges_of(name)?))).collect();
        Self { alphabet, runs: bytes.chain(wide).collect(), named }
    }

    pub fn unit(&self) -> Unit {
        if self.alphabet.chars.is_some() { Unit::Character } else { Unit::Byte }
    }

    /// `symbols` is ascending. `edge` is the name for the edge of the input.
    pub fn symbols(&self, symbols: &[Symbol], edge: &str) -> String {
        let has = |symbol: Symbol| symbols.binary_search(&symbol).is_ok();
        let mut parts = Vec::from_iter(self.class(&has));
        let end = self.alphabet.end();
        let is_invalid = |&symbol: &Symbol| {
            symbol < end && self.runs.iter().all(|&(_, of_run)| of_run != symbol)
        };
        if symbols.iter().any(is_invalid) {
            parts.push("invalid".to_owned());
        }
        if self.alphabet.skip().is_some_and(has) {
            parts.push("tail".to_owned());
        }
        if has(end) {
            parts.push(edge.to_owned());
        }
        parts.join(", ")
    }

    fn class(&self, has: &impl Fn(Symbol) -> bool) -> Option<String> {
        let unit = self.unit();
        let (mut inside, mut outside) = (Ranges::new(), Ranges::new());
        for (index, &(first, symbol)) in self.runs.iter().enumerate() {
            let last = self.runs.get(index + 1).map_or(unit.last(), |next| next.0 - 1);
            let ranges = if has(symbol) { &mut inside } else { &mut outside };
            match ranges.last_mut() {
                Some(range) if range.1 + 1 == first => range.1 = last,
                _ => ranges.push((first, last)),
            }
        }
        let named = self.named.iter().find(|(_, ranges)| *ranges == inside);
        let name = named.map(|&(name, _)| name.to_owned());
        name.or_else(|| (!inside.is_empty()).then(|| unit.class(&inside, &outside)))
    }
}

pub fn bytes(set: ByteSet) -> String {
    let ranges = |set: ByteSet| -> Ranges {
        set.ranges().iter().map(|range| ((*range.start()).into(), (*range.end()).into())).collect()
    };
    Unit::Byte.class(&ranges(set), &ranges(set.complement()))
}

fn ranges_of(class: &str) -> Option<Ranges> {
    let HirKind::Class(Class::Unicode(class)) = regex_syntax::parse(class).ok()?.into_kind() else {
        return None;
    };
    Some(class.iter().map(|range| (range.start().into(), range.end().into())).collect())
}

impl Unit {
    fn last(self) -> u32 {
        match self {
            Self::Byte => u8::MAX.into(),
            Self::Character => char::MAX.into(),
        }
    }

    /// The shorter of a class and the negation of its complement.
    fn class(self, inside: &Ranges, outside: &Ranges) -> String {
        match inside[..] {
            _ if outside.is_empty() => "any".to_owned(),
            [(first, last)] if first == last => self.one(first),
            _ if outside.len() < inside.len() => format!("[^{}]", self.list(outside)),
            _ => format!("[{}]", self.list(inside)),
        }
    }

    fn list(self, ranges: &Ranges) -> String {
        let range = |&(first, last): &(u32, u32)| match last - first {
            0 => self.one(first),
            1 => self.one(first) + &self.one(last),
            _ => format!("{}-{}", self.one(first), self.one(last)),
        };
        let rest = if ranges.len() > SHOWN_RANGES { "…" } else { "" };
        ranges.iter().take(SHOWN_RANGES).map(range).collect::<String>() + rest
    }

    fn one(self, code: u32) -> String {
        // Later scripts are written as numbers, since right-to-left ones would turn a range round.
        const SHOWN_SCRIPTS: u32 = 0x530;
        match char::from_u32(code) {
            Some(c @ ('\\' | '[' | ']' | '^' | '-' | ',')) => format!("\\{c}"),
            Some(c @ ('\t' | '\n' | '\r' | '!'..='~')) => printable([c].into_iter()),
            _ if self == Self::Byte || code < 0x80 => format!("\\x{code:02X}"),
            Some(c) if code < SHOWN_SCRIPTS => printable([c].into_iter()),
            _ => format!("\\u{{{code:x}}}"),
        }
    }
}

//! Writes sets of symbols and of bytes in the syntax of a pattern.

use regex_syntax::hir::{Class, HirKind};

use crate::alphabet::{Alphabet, Symbol};
use crate::base::class_text::Ranges;
pub use crate::base::class_text::{Unit, bytes};
use crate::base::ids::to_u32;

/// Names the symbols of one alphabet.
pub struct Labels<'a> {
    alphabet: &'a Alphabet,
    /// The first byte or character of each run that has one symbol, with that symbol.
    runs: Vec<(u32, Symbol)>,
    /// The Unicode classes that are known by a short name.
    named: Vec<(&'static str, Ranges)>,
}

impl<'a> Labels<'a> {
    pub fn new(alphabet: &'a Alphabet) -> Self {
        let bytes = alphabet.bytes.iter().enumerate().map(|(byte, &symbol)| (to_u32(byte), symbol));
        let wide = alphabet.chars.iter().flat_map(|chars| chars.classes.runs());
        let known = [r"\w", r"\W", r"\d", r"\D", r"\s", r"\S"];
        let named = known.into_iter().filter_map(|name| Some((name, ranges_of(name)?))).collect();
        Self { alphabet, runs: bytes.chain(wide).collect(), named }
    }

    pub fn unit(&self) -> Unit {
        if self.alphabet.chars.is_some() { Unit::Character } else { Unit::Byte }
    }

    /// The label for some symbols, which are ascending. `edge` is the name for the edge of the input.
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

    /// The bytes or characters of the symbols that pass `has`, as a class. It is `None` if there are none.
    fn class(&self, has: &impl Fn(Symbol) -> bool) -> Option<String> {
        let unit = self.unit();
        let mut inside = Ranges::new();
        let mut outside = Ranges::new();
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

fn ranges_of(class: &str) -> Option<Ranges> {
    let HirKind::Class(Class::Unicode(class)) = regex_syntax::parse(class).ok()?.into_kind() else {
        return None;
    };
    Some(class.iter().map(|range| (range.start().into(), range.end().into())).collect())
}

//! Writes one state's `match`: on bytes where that is short, and otherwise on symbols.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::values::{byte_pattern, name, number};
use crate::alphabet::{self, Alphabet, Chars, Symbol};
use crate::base::byte_set::ByteSet;

/// rustc tests ranges of bytes one by one, so more than these go through the symbol table.
const MAX_RANGES: usize = 2;
/// Most bytes and ranges together in a `match` on bytes.
const MAX_PATTERNS: usize = 6;

/// The symbols that take one edge.
pub struct Arm<E> {
    pub edge: E,
    symbols: Vec<Symbol>,
}

/// What a `match` reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// There is one arm, so nothing is read.
    Nothing,
    Byte,
    Symbol,
}

/// The `match` of one state, whose edges have the type `E`.
pub struct Switch<E> {
    /// The last arm is the default.
    pub arms: Vec<Arm<E>>,
    pub subject: Subject,
}

impl<E: Copy + Eq> Switch<E> {
    /// `edges` lists the symbols that can occur. `needs_width` says whether an edge has to know
    /// the length of the character, which a byte does not tell.
    pub fn new(
        edges: impl Iterator<Item = (Symbol, E)>,
        classes: &Classes,
        needs_width: impl Fn(E) -> bool,
    ) -> Self {
        let mut arms: Vec<Arm<E>> = Vec::new();
        for (symbol, edge) in edges {
            match arms.iter_mut().find(|arm| arm.edge == edge) {
                Some(arm) => arm.symbols.push(symbol),
                None => arms.push(Arm { edge, symbols: vec![symbol] }),
            }
        }
        let is_wide = |arm: &Arm<E>| classes.has_wide(arm);
        // The default is the arm that would be hardest to spell in bytes.
        let weight = |&index: &usize| (is_wide(&arms[index]), classes.bytes(&arms[index]).len());
        let default = arms.remove((0..arms.len()).max_by_key(weight).unwrap_or(0));

        let needs_symbol =
            arms.iter().any(is_wide) || (is_wide(&default) && needs_width(default.edge));
        let is_short = || {
            let ranges: Vec<_> = arms.iter().flat_map(|arm| classes.bytes(arm).ranges()).collect();
            ranges.len() <= MAX_PATTERNS
                && ranges.iter().filter(|r| r.len() > 1).count() <= MAX_RANGES
        };
        let subject = match arms.len() {
            _ if needs_symbol => Subject::Symbol,
            0 => Subject::Nothing,
            _ if is_short() => Subject::Byte,
            _ => Subject::Symbol,
        };
        arms.push(default);
        Self { arms, subject }
    }

    /// A `match` on numbers that are no symbols, with an arm for each.
    #[cfg(feature = "derive")]
    pub fn of_numbers(edges: impl Iterator<Item = (usize, E)>, default: E) -> Self {
        let arms = edges.map(|(number, edge)| Arm { edge, symbols: vec![number] });
        Self {
            arms: arms.chain([Arm { edge: default, symbols: Vec::new() }]).collect(),
            subject: Subject::Symbol,
        }
    }

    /// The arms, given the code of each in order.
    pub fn arms(&self, classes: &Classes, bodies: &[TokenStream]) -> TokenStream {
        let patterns = self.arms[..self.arms.len() - 1].iter().map(|arm| {
            if self.subject == Subject::Symbol {
                let symbols = arm.symbols.iter().copied().map(number);
                return quote!(#(#symbols)|*);
            }
            let set = classes.bytes(arm);
            let bytes = byte_pattern(set);
            let in_input = (!set.is_empty()).then(|| quote!(Some(#bytes)));
            let at_end = arm.symbols.contains(&classes.end).then(|| quote!(None));
            let cases = in_input.into_iter().chain(at_end);
            quote!(#(#cases)|*)
        });
        let patterns = patterns.chain([quote!(_)]);
        quote!(#(#patterns => { #bodies })*)
    }
}

/// What each symbol stands for.
pub struct Classes {
    /// The single bytes of each symbol.
    bytes: Vec<ByteSet>,
    /// For each symbol, whether it can begin with a byte that does not give it away.
    pub is_wide: Vec<bool>,
    end: Symbol,
    /// Whether characters are decoded inline. A pattern that has classes of its own outside ASCII is likely to
    /// meet them.
    decodes_inline: bool,
}

impl Classes {
    pub fn new(alphabet: &Alphabet) -> Self {
        // Two more symbols stand for the edge of the input, and for the later bytes of a character.
        let columns = alphabet.end() + 2;
        let mut bytes = vec![ByteSet::EMPTY; columns];
        let mut is_wide = alphabet.wide_symbols();
        for (byte, &symbol) in (0..=u8::MAX).zip(&alphabet.bytes) {
            bytes[symbol].insert(byte);
        }
        is_wide.extend([false, alphabet.skip().is_some()]);
        let decodes_inline =
            matches!(alphabet.chars, Some(Chars { classes: alphabet::Classes::Own(_), .. }));
        Self { bytes, is_wide, end: alphabet.end(), decodes_inline }
    }

    /// The form of one of the alphabet's methods that suits the pattern.
    pub fn method(&self, plain: &str) -> Ident {
        if self.decodes_inline { name(&format!("{plain}_inline")) } else { name(plain) }
    }

    #[cfg(feature = "derive")]
    pub fn of_symbol(&self, symbol: Symbol) -> ByteSet {
        self.bytes[symbol]
    }

    pub fn has_wide<E>(&self, arm: &Arm<E>) -> bool {
        arm.symbols.iter().any(|&symbol| self.is_wide[symbol])
    }

    pub fn bytes<E>(&self, arm: &Arm<E>) -> ByteSet {
        arm.symbols.iter().fold(ByteSet::EMPTY, |all, &symbol| all.union(self.bytes[symbol]))
    }
}

//! The tables that turn input into symbols.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{number, optional, words};
use crate::Haystack;
use crate::alphabet::{Alphabet, Chars, Symbol};
use crate::ids::word;

/// In place of a symbol: the byte does not tell, so decode the character.
const DECODE: u8 = u8::MAX;
/// With more runs than this, two-byte characters get a table that saves the search.
const FEW_RUNS: usize = 8;

pub fn alphabet(alphabet: &Alphabet) -> TokenStream {
    let mut symbols: Vec<u8> = alphabet.bytes.iter().map(|&symbol| byte(symbol)).collect();
    if let Some((chars, skip)) = alphabet.chars.as_ref().zip(alphabet.skip()) {
        symbols.extend((0x80..=u8::MAX).map(|lead| match (alphabet.haystack, lead) {
            (Haystack::Bytes, _) => DECODE,
            (Haystack::Text, ..0xC0) => byte(skip),
            (Haystack::Text, _) => symbol_of_lead(chars, lead).map_or(DECODE, byte),
        }));
    }
    let (symbols, end) = (Literal::byte_string(&symbols), number(alphabet.end()));
    let chars = optional(alphabet.chars.as_ref().map(chars));
    quote!(Alphabet { symbols: #symbols, end: #end, chars: #chars })
}

fn chars(chars: &Chars) -> TokenStream {
    let mut two_byte = Vec::new();
    if chars.runs.len() > FEW_RUNS {
        for pair in chars.runs.windows(2).take_while(|pair| pair[0].0 < 0x800) {
            two_byte.resize(pair[1].0.min(0x800) as usize - 0x80, byte(pair[0].1));
        }
    }
    let two_byte = Literal::byte_string(&two_byte);
    let runs: Vec<u32> =
        chars.runs.iter().map(|&(start, symbol)| start << 8 | word(symbol)).collect();
    let (runs, invalid) = (words(&runs), number(chars.invalid));
    let trailing =
        Literal::byte_string(&chars.trailing.iter().copied().map(byte).collect::<Vec<_>>());
    quote!(Chars { two_byte: #two_byte, runs: #runs, invalid: #invalid, trailing: #trailing })
}

/// The symbol of every character with this first byte, if they have the same one.
fn symbol_of_lead(chars: &Chars, lead: u8) -> Option<Symbol> {
    let later_bits = 6 * (lead.leading_ones().min(4) - 1);
    let first = u32::from(lead & 0x7F >> lead.leading_ones().min(4)) << later_bits;
    let [low, high] =
        [first, first + (1 << later_bits) - 1].map(|code| chars.run_of(code.max(0x80)));
    (low == high).then(|| chars.runs[low].1)
}

fn byte(symbol: Symbol) -> u8 {
    symbol.to_le_bytes()[0]
}

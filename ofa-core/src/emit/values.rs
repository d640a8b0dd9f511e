//! Writes plain values as tokens.

use std::fmt::Debug;

use ofa_common::cost::Price;
use proc_macro2::{Ident, Literal, Punct, Spacing, Span, TokenStream};
use quote::{ToTokens, quote};

use crate::base::byte_set::ByteSet;

pub fn bytes(bytes: &[u8]) -> Literal {
    Literal::byte_string(bytes)
}

/// A table with a byte for each index: `x` for a member, and `.` otherwise.
#[cfg(feature = "derive")]
pub fn members(is_member: impl Iterator<Item = bool>) -> Literal {
    bytes(&is_member.map(|it| if it { b'x' } else { b'.' }).collect::<Vec<_>>())
}

/// The runtime's `Packed`: 32-bit words in a little-endian byte string.
pub fn packed(words: &[u32]) -> TokenStream {
    let mut flat = Vec::with_capacity(4 * words.len());
    for word in words {
        flat.extend_from_slice(&word.to_le_bytes());
    }
    let table = bytes(&flat);
    quote!(Packed(#table))
}

/// 64-bit words as a little-endian byte string.
pub fn packed_u64(words: &[u64]) -> Literal {
    bytes(&words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>())
}

/// Numbers below 256 as a byte string.
pub fn narrow_bytes(values: &[usize]) -> Literal {
    bytes(&values.iter().map(|value| value.to_le_bytes()[0]).collect::<Vec<_>>())
}

pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// A length. `usize::MAX` stands for no bound, and is written so that it suits a target of any width.
pub fn bound(value: usize) -> TokenStream {
    if value == usize::MAX { quote!(!0) } else { number(value).into_token_stream() }
}

pub fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(None), |value| quote!(Some(#value)))
}

/// The runtime's `Price`.
pub fn price(Price { retry, byte }: Price) -> TokenStream {
    let [retry, byte] = [retry, byte].map(Literal::u32_unsuffixed);
    quote!(Price { retry: #retry, byte: #byte })
}

/// A Rust pattern for each range of these bytes, joined by `|`.
pub fn byte_pattern(set: ByteSet) -> TokenStream {
    let ranges = set.ranges().into_iter().map(|range| {
        let [first, last] = [*range.start(), *range.end()].map(Literal::byte_character);
        if range.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#ranges)|*)
}

/// The label of a block or a loop.
pub fn label(name: &Ident) -> TokenStream {
    let tick = Punct::new('\'', Spacing::Joint);
    quote!(#tick #name)
}

pub fn name(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// The name of a variant that has no fields.
pub fn variant(value: impl Debug) -> Ident {
    name(&format!("{value:?}"))
}

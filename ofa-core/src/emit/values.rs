//! Values as tokens.

use std::fmt::Debug;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};

pub fn bytes(bytes: &[u8]) -> Literal {
    Literal::byte_string(bytes)
}

/// A table that marks each member with an `x`.
#[cfg(feature = "derive")]
pub fn members(is_member: impl Iterator<Item = bool>) -> Literal {
    bytes(&is_member.map(|it| if it { b'x' } else { b'.' }).collect::<Vec<_>>())
}

pub fn packed(words: &[u32]) -> TokenStream {
    let mut flat = Vec::with_capacity(4 * words.len());
    for word in words {
        flat.extend_from_slice(&word.to_le_bytes());
    }
    let table = bytes(&flat);
    quote!(Packed(#table))
}

pub fn long_words(words: &[u64]) -> Literal {
    bytes(&words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>())
}

/// Small numbers, a byte each.
pub fn small(values: &[usize]) -> Literal {
    bytes(&values.iter().map(|value| value.to_le_bytes()[0]).collect::<Vec<_>>())
}

pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// A length, which may stand for no bound on a target of any width.
pub fn bound(value: usize) -> TokenStream {
    if value == usize::MAX { quote!(!0) } else { number(value).into_token_stream() }
}

pub fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(None), |value| quote!(Some(#value)))
}

pub fn name(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// The name of a variant that has no fields.
pub fn variant(value: impl Debug) -> Ident {
    name(&format!("{value:?}"))
}

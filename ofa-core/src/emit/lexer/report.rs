//! The code with which a lexer notes a match, and the registers in which matches wait.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use crate::base::ids::{AcceptId, Id};
use crate::dfa::{Dfa, Source};
use crate::emit::values::number;

/// Code that notes a match: its end, and whose it is.
pub fn save(dfa: &Dfa, accept: AcceptId) -> TokenStream {
    let accept = &dfa.accepts[accept.index()];
    let end = source(accept.end());
    let member = number(accept.members[0].index());
    quote!(end = #end; member = #member;)
}

/// The local variable of a register.
pub fn register(index: usize) -> Ident {
    format_ident!("r{index}")
}

/// An expression for the position that a move or a report takes.
pub fn source(source: Source) -> TokenStream {
    match source {
        Source::Unset => quote!(UNSET),
        Source::Here => quote!(Slot(at)),
        Source::Register(it) => register(it.index()).into_token_stream(),
    }
}

//! What the code of a lexer does where it matches.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use rustc_hash::FxHashMap;

use crate::base::ids::{AcceptId, Id, StateId};
use crate::dfa::{Dfa, Edge, Source};
use crate::emit::values::number;

/// A final state that stands for many, and is written by the caller.
pub struct Hub {
    pub state: StateId,
    /// What another state does before it moves there.
    pub entries: FxHashMap<StateId, TokenStream>,
    /// It sets `symbol` and `next`.
    pub read: TokenStream,
    /// Values of `symbol`, each with its edge and what comes before that.
    pub exits: Vec<(usize, Edge, TokenStream)>,
    /// What comes after an edge back to it.
    pub again: TokenStream,
    pub otherwise: TokenStream,
}

/// Notes a match: its end, and whose it is.
pub fn save(dfa: &Dfa, accept: AcceptId) -> TokenStream {
    let accept = &dfa.accepts[accept.index()];
    let end = source(accept.end());
    let member = number(accept.members[0].index());
    quote!(end = #end; member = #member;)
}

pub fn register(index: usize) -> Ident {
    format_ident!("r{index}")
}

pub fn source(source: Source) -> TokenStream {
    match source {
        Source::Unset => quote!(UNSET),
        Source::Here => quote!(Slot(at)),
        Source::Register(it) => register(it.index()).into_token_stream(),
    }
}

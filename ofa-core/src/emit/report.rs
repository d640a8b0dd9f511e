//! What the code of an anchored DFA does where it matches.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use rustc_hash::FxHashMap;

use super::values::number;
use crate::base::ids::{AcceptId, Id, StateId, Tag};
use crate::dfa::{Dfa, Edge, Source};

/// What a match sets beside `end`.
#[derive(Clone, Copy)]
pub enum Report<'a> {
    /// So many in `found`. The walk then heeds `goal`.
    Tags(usize),
    #[cfg_attr(not(feature = "derive"), allow(dead_code))]
    Member(Option<&'a Hub>),
}

/// A final state that stands for many, and is written by the caller.
#[cfg_attr(not(feature = "derive"), allow(dead_code))]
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

impl Report<'_> {
    pub fn save(self, dfa: &Dfa, accept: AcceptId) -> TokenStream {
        let accept = &dfa.accepts[accept.index()];
        let found = match self {
            Report::Tags(0) => None,
            Report::Tags(tags) => {
                let mut values = vec![Source::Unset; tags];
                accept
                    .tags
                    .iter()
                    .filter(|it| it.0 != Tag::END)
                    .for_each(|&(tag, value)| values[tag.index()] = value);
                let values = values.into_iter().map(source);
                Some(quote!(found = [#(#values),*];))
            }
            Report::Member(_) => {
                let member = number(accept.members[0].index());
                Some(quote!(member = #member;))
            }
        };
        let end = source(accept.end());
        quote!(end = #end; #found)
    }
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

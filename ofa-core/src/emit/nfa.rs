//! A lazy DFA: the tables of its NFAs, and the static memory of its cache.

use ofa_common::nfa::{InnerTags, Marking, NfaSummary, Room, Window};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::module::Module;
use super::values::{bound, bytes, long_words, number, optional, packed, variant};
use crate::nfa::{AroundTables, BitParallelNfa, LazyDfa, NfaTables, Scratch};
use crate::plan::Basis;

const WORD_BYTES: usize = 4;

/// A cache, and the kinds of state of the lazy DFAs that it serves.
pub struct Cache {
    memory: Option<TokenStream>,
    kinds: usize,
    /// Their look-arounds without a bound, which are numbered together.
    unbounded: usize,
    /// How many of each belong to the lazy DFAs that have been written.
    first_kind: usize,
    first_unbounded: usize,
}

impl Cache {
    /// The memory is behind a method, since a `const` cannot point at a cell.
    pub fn new(module: &mut Module, users: &[&LazyDfa], bytes: Option<usize>) -> Self {
        let memory = (bytes != Some(0) && !users.is_empty()).then(|| {
            let (kind, size) = match bytes {
                Some(bytes) => (quote!(Zeroed), number(bytes / WORD_BYTES)),
                None => (quote!(Lease), number(LazyDfa::default_cache_bytes(users))),
            };
            let (name, memory) = (module.name("Cache"), module.name("MEMORY"));
            module.items.extend(quote! {
                static #memory: #kind<#size> = #kind::new();
                struct #name;
                impl Shared for #name {
                    fn region(&self, kinds: usize) -> Region<'_> {
                        #memory.region(kinds)
                    }
                }
            });
            quote!(&#name)
        });
        Self {
            memory,
            kinds: users.iter().map(|lazy| lazy.kinds).sum(),
            unbounded: users.iter().map(|lazy| lazy.unbounded).sum(),
            first_kind: 0,
            first_unbounded: 0,
        }
    }
}

pub fn define(module: &mut Module, lazy: &LazyDfa, cache: &mut Cache, basis: &Basis) -> Ident {
    let has_vectors = basis.settings.simd;
    let mut arounds = Vec::new();
    for tables in &lazy.arounds {
        arounds.push(module.define("AROUND", "Around", &around(tables, &arounds, cache)));
    }
    let (nfa, origin) = (nfa(&lazy.nfa, &arounds, cache.first_kind), variant(lazy.origin));
    cache.first_kind += lazy.kinds;
    cache.first_unbounded += lazy.unbounded;
    let name = module.alphabet.as_ref();
    let (alphabet, memory) =
        (optional(lazy.symbols.map(|_| quote!(&#name))), optional(cache.memory.as_ref()));
    let words = optional(lazy.words.as_ref().map(|words| bit_parallel_nfa(words, name, &origin)));
    let Room { windows, stamps, words: rest } = lazy.room;
    let [kinds, slots, unbounded, windows, stamps, rest, total] = [
        cache.kinds,
        lazy.slots,
        if lazy.unbounded == 0 { 0 } else { cache.unbounded },
        windows,
        stamps,
        rest,
        lazy.room.total(),
    ]
    .map(number);
    let longest = bound(lazy.longest.unwrap_or(usize::MAX));
    let place = if lazy.scratch == Scratch::Stack { quote!(on_stack) } else { quote!(large) };
    let value = quote! {
        LazyDfa {
            nfa: #nfa,
            alphabet: #alphabet,
            common: &COMMON,
            origin: Origin::#origin,
            longest: #longest,
            has_vectors: #has_vectors,
            cache: #memory,
            kinds: #kinds,
            bit_parallel_nfa: #words,
            slots: #slots,
            unbounded: #unbounded,
            room: Room { windows: #windows, stamps: #stamps, words: #rest },
            scratch: Scratch::#place::<#total>(),
        }
        .checked()
    };
    module.define("LAZY", "LazyDfa", &value)
}

fn nfa(nfa: &NfaTables, all_arounds: &[Ident], first_kind: usize) -> TokenStream {
    let [table, ways, data, contexts] =
        [&nfa.states, &nfa.ways, &nfa.data, &nfa.contexts].map(|it| packed(it));
    let (layout, toward) = (variant(nfa.layout), variant(nfa.toward));
    let NfaSummary { states, depth, threads, names } = nfa.summary;
    let [states, depth, threads, names, first_kind] =
        [states, depth, threads, names, first_kind + nfa.first_kind].map(number);
    let arounds = nfa.arounds.iter().map(|&index| &all_arounds[index]);
    quote! {
        Nfa {
            states: #table,
            ways: #ways,
            data: #data,
            layout: Layout::#layout,
            toward: Toward::#toward,
            summary: NfaSummary { states: #states, depth: #depth, threads: #threads, names: #names },
            arounds: &[#(&#arounds),*],
            contexts: #contexts,
            first_kind: #first_kind,
        }
    }
}

fn around(around: &AroundTables, inner: &[Ident], cache: &Cache) -> TokenStream {
    let (wanted, guard) = (variant(around.wanted), optional(around.guard.as_deref().map(packed)));
    let [outward, inward] =
        [&around.outward, &around.inward].map(|it| nfa(it, inner, cache.first_kind));
    let marking = match around.marking {
        Marking::Window(place, Window { block, margin, longest }) => {
            let [place, block, margin, longest] = [place, block, margin, longest].map(number);
            quote!(Window(#place, Window { block: #block, margin: #margin, longest: #longest }))
        }
        Marking::Whole(index) => {
            let index = number(cache.first_unbounded + index);
            quote!(Whole(#index))
        }
    };
    let has_groups = around.has_groups;
    let tags = optional(around.tags.map(|InnerTags { first, end, keep_earlier }| {
        let [first, end] = [first, end].map(number);
        quote!(InnerTags { first: #first, end: #end, keep_earlier: #keep_earlier })
    }));
    quote! {
        Around {
            wanted: Wanted::#wanted,
            guard: #guard,
            outward: #outward,
            inward: #inward,
            marking: Marking::#marking,
            has_groups: #has_groups,
            tags: #tags,
        }
    }
}

fn bit_parallel_nfa(nfa: &BitParallelNfa, alphabet: Option<&Ident>, origin: &Ident) -> TokenStream {
    let jumps = bytes(&nfa.jumps.iter().flat_map(|jump| jump.encode()).collect::<Vec<_>>());
    let (width, sets, sides, first_jumps) =
        (number(nfa.words), long_words(&nfa.sets), packed(&nfa.sides), packed(&nfa.first_jumps));
    quote! {
        &BitParallelNfa::<#width>(BitParallelTables {
            alphabet: &#alphabet,
            origin: Origin::#origin,
            sets: #sets,
            sides: #sides,
            jumps: #jumps,
            first_jumps: #first_jumps,
        })
    }
}

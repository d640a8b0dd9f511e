//! Writes a lazy DFA: the tables of its NFAs, and the static memory of its cache.

use ofa_common::nfa::{InnerTags, Marking, NfaSummary, Room, Window};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::module::Module;
use super::values::{bound, bytes, number, optional, packed, packed_u64, variant};
use crate::nfa::{AroundTables, BitParallelNfa, LazyDfa, NfaTables, Scratch};
use crate::plan::Basis;

/// The size of the runtime's `Word`, of which a cache is an array.
const WORD_BYTES: usize = 4;

/// A cache, and the numbering of what the lazy DFAs that share it keep apart.
pub struct Cache {
    /// A reference to its memory, unless it has none.
    memory: Option<TokenStream>,
    /// How many kinds of state the lazy DFAs have together.
    kinds: usize,
    /// How many look-arounds without a bound they have together.
    unbounded: usize,
    /// The number of the first kind of state of the next lazy DFA to be written.
    first_kind: usize,
    /// The number of the first look-around without a bound of the next lazy DFA to be written.
    first_unbounded: usize,
}

impl Cache {
    /// Defines the memory for `users`, of the given size or else of the default one.
    ///
    /// The memory is behind a method, since a `const` cannot point at a cell.
    pub fn new(module: &mut Module, users: &[&LazyDfa], bytes: Option<usize>) -> Self {
        let memory = (bytes != Some(0) && !users.is_empty()).then(|| {
            let (type_name, size) = match bytes {
                Some(bytes) => (quote!(Zeroed), number(bytes / WORD_BYTES)),
                None => (quote!(Lease), number(LazyDfa::default_cache_bytes(users))),
            };
            let name = module.name("Cache");
            let memory = module.name("MEMORY");
            module.items.extend(quote! {
                static #memory: #type_name<#size> = #type_name::new();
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
    let nfa = nfa(&lazy.nfa, &arounds, cache.first_kind);
    let origin = variant(lazy.origin);
    cache.first_kind += lazy.kinds;
    cache.first_unbounded += lazy.unbounded;
    let name = module.alphabet.as_ref();
    let alphabet = optional(lazy.symbols.map(|_| quote!(&#name)));
    let memory = optional(cache.memory.as_ref());
    let bit_parallel =
        optional(lazy.bit_parallel.as_ref().map(|it| bit_parallel_nfa(it, name, &origin)));
    let kinds = number(cache.kinds);
    let slots = number(lazy.slots);
    let unbounded = number(if lazy.unbounded == 0 { 0 } else { cache.unbounded });
    let Room { windows, stamps, words } = lazy.room;
    let [windows, stamps, words] = [windows, stamps, words].map(number);
    let total = number(lazy.room.total());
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
            bit_parallel_nfa: #bit_parallel,
            slots: #slots,
            unbounded: #unbounded,
            room: Room { windows: #windows, stamps: #stamps, words: #words },
            scratch: Scratch::#place::<#total>(),
        }
        .checked()
    };
    module.define("LAZY", "LazyDfa", &value)
}

/// The runtime's `Nfa`. `all_arounds` are the names of the look-arounds that have been written.
fn nfa(nfa: &NfaTables, all_arounds: &[Ident], first_kind: usize) -> TokenStream {
    let [table, epsilons, data, contexts] =
        [&nfa.states, &nfa.epsilons, &nfa.data, &nfa.contexts].map(|it| packed(it));
    let layout = variant(nfa.layout);
    let toward = variant(nfa.toward);
    let NfaSummary { states, depth, threads, names } = nfa.summary;
    let [states, depth, threads, names] = [states, depth, threads, names].map(number);
    let first_kind = number(first_kind + nfa.first_kind);
    let arounds = nfa.arounds.iter().map(|&index| &all_arounds[index]);
    quote! {
        Nfa {
            states: #table,
            epsilons: #epsilons,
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
    let wanted = variant(around.wanted);
    let guard = optional(around.guard.as_deref().map(packed));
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
    let width = number(nfa.words);
    let sets = packed_u64(&nfa.sets);
    let sides = packed(&nfa.sides);
    let first_jumps = packed(&nfa.first_jumps);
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

//! Writes each engine once, when a plan first names it.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use rustc_hash::FxHashMap;

use super::module::Module;
use super::nfa::Cache;
use super::values::optional;
use super::{alphabet, bits, direct, nfa, prefilter, scan, tables};
use crate::alphabet::Alphabet;
use crate::base::part::Part;
use crate::direct::Code;
use crate::nfa::LazyDfa;
use crate::plan::{AnchoredDfa, Basis, CompiledOfa, Engine};
use crate::vector::bits::Bits;
use crate::vector::{Filter, Prefilter};

/// The engines that have been written to a module. The method for each kind returns a reference to one.
#[derive(Default)]
pub struct Engines<'a> {
    pub module: Module,
    /// The basis of the engines that come next.
    basis: Option<&'a Basis>,
    /// The cache of the lazy DFAs that come next, if they share one.
    pub pool: Option<Cache>,
    /// The expression for each engine that has been written, by the address of its [`Part`].
    names: FxHashMap<usize, TokenStream>,
}

impl<'a> Engines<'a> {
    pub fn new(basis: &'a Basis) -> Self {
        let mut engines = Self::default();
        engines.set_basis(basis);
        engines
    }

    /// Sets the basis of the engines that come next, and writes its alphabet.
    pub fn set_basis(&mut self, basis: &'a Basis) {
        self.basis = Some(basis);
        self.module.alphabet = None;
        if let Ok(alphabet) = &basis.alphabet {
            alphabet::define(&mut self.module, alphabet);
        }
    }

    /// A reference to an engine, which `write` defines the first time.
    fn once<T, V: ToTokens>(
        &mut self,
        part: &Part<T>,
        write: impl FnOnce(&mut Self) -> V,
    ) -> TokenStream {
        if !self.names.contains_key(&part.address()) {
            let name = write(self).into_token_stream();
            self.names.insert(part.address(), name);
        }
        let name = &self.names[&part.address()];
        quote!(&#name)
    }

    /// An expression for an engine of any kind.
    pub fn engine(&mut self, engine: &Engine) -> TokenStream {
        match engine {
            Engine::Prefilter(prefilter) => self.prefilter(prefilter),
            Engine::Bits(bits) => self.bits(bits),
            Engine::Ofa(ofa) => self.ofa(ofa),
            Engine::Dfa(dfa) => self.anchored(dfa),
            // Only one strategy holds this table, and holds it by value.
            Engine::Restarts(restarts) => tables::restarts(restarts, self.module.alphabet.as_ref()),
            Engine::Lazy(lazy) => self.lazy(lazy),
            Engine::Direct(code) => self.direct(code),
        }
    }

    fn prefilter(&mut self, part: &Part<Prefilter>) -> TokenStream {
        self.once(part, |engines| {
            let first = engines.filter(&part.first);
            let second = optional(part.second.as_ref().map(|it| engines.filter(it)));
            let value = quote!(Prefilter { first: #first, second: #second });
            engines.module.define("PREFILTER", "Prefilter", &value)
        })
    }

    pub fn filter(&mut self, filter: &Filter) -> TokenStream {
        let finder = self.once(&filter.finder, |it| prefilter::finder(&mut it.module, filter));
        prefilter::filter(filter, &finder)
    }

    fn bits(&mut self, part: &Part<Bits>) -> TokenStream {
        self.once(part, |it| bits::define(&mut it.module, part))
    }

    pub fn ofa(&mut self, part: &Part<CompiledOfa>) -> TokenStream {
        self.once(part, |it| scan::define(&mut it.module, part, alphabet_of(known(it.basis))))
    }

    fn anchored(&mut self, part: &Part<AnchoredDfa>) -> TokenStream {
        self.once(part, |Self { module, .. }| {
            let table = tables::anchored(&part.dfa, module.alphabet.as_ref());
            module.define("TABLE", "DfaTable", &table)
        })
    }

    pub fn direct(&mut self, part: &Part<Code>) -> TokenStream {
        self.once(part, |it| direct::define(&mut it.module, part))
    }

    pub fn lazy(&mut self, part: &Part<LazyDfa>) -> TokenStream {
        self.once(part, |Self { module, basis, pool, .. }| {
            let basis = known(*basis);
            let cache = match pool {
                Some(pool) => pool,
                None => &mut Cache::new(module, &[part], basis.given_cache_bytes()),
            };
            nfa::define(module, part, cache, basis)
        })
    }
}

fn known(basis: Option<&Basis>) -> &Basis {
    basis.expect("the basis is set before an engine is written")
}

fn alphabet_of(basis: &Basis) -> &Alphabet {
    basis.alphabet.as_ref().expect("a DFA has an alphabet")
}

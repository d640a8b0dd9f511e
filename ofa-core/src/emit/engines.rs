//! Writes each engine once, when a plan first names it.

use std::sync::Arc;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rustc_hash::FxHashMap;

use super::module::Module;
use super::nfa::Cache;
use super::values::optional;
use super::{alphabet, bits, nfa, prefilter, scan, tables, tagged};
use crate::alphabet::Alphabet;
use crate::nfa::LazyDfa;
use crate::plan::{AnchoredDfa, Basis, CompiledOfa, Form, Part};
use crate::vector::bits::Bits;
use crate::vector::{Filter, Prefilter};

/// Each method gives a reference to an engine.
pub struct Engines<'a> {
    pub module: Module,
    basis: &'a Basis,
    /// The cache of the lazy DFAs that come next, if they share one.
    pub pool: Option<Cache>,
    names: FxHashMap<usize, Ident>,
}

impl<'a> Engines<'a> {
    pub fn new(basis: &'a Basis) -> Self {
        let (module, names) = (Module::default(), FxHashMap::default());
        let mut engines = Self { module, basis, pool: None, names };
        engines.turn_to(basis);
        engines
    }

    /// The engines that come next have this basis.
    pub fn turn_to(&mut self, basis: &'a Basis) {
        (self.basis, self.module.alphabet) = (basis, None);
        if let Ok(alphabet) = &basis.alphabet {
            alphabet::define(&mut self.module, alphabet);
        }
    }

    fn once(
        &mut self,
        address: usize,
        write: impl FnOnce(&mut Module, &Basis) -> Ident,
    ) -> TokenStream {
        let name = self.names.entry(address).or_insert_with(|| write(&mut self.module, self.basis));
        quote!(&#name)
    }

    pub fn prefilter(&mut self, part: &Part<Prefilter>) -> TokenStream {
        let first = self.filter(&part.first);
        let second = optional(part.second.as_ref().map(|it| self.filter(it)));
        let value = quote!(Prefilter { first: #first, second: #second });
        self.once(part.address(), |module, _| module.define("PREFILTER", "Prefilter", &value))
    }

    fn filter(&mut self, filter: &Filter) -> TokenStream {
        let address = Arc::as_ptr(&filter.finder).addr();
        prefilter::filter(
            filter,
            &self.once(address, |module, _| prefilter::finder(module, filter)),
        )
    }

    pub fn bits(&mut self, part: &Part<Bits>) -> TokenStream {
        self.once(part.address(), |module, _| bits::define(module, part))
    }

    pub fn ofa(&mut self, part: &Part<CompiledOfa>) -> TokenStream {
        self.once(part.address(), |module, basis| scan::define(module, part, alphabet_of(basis)))
    }

    pub fn anchored(&mut self, part: &Part<AnchoredDfa>) -> TokenStream {
        self.once(part.address(), |module, basis| {
            if part.form == Form::Match {
                tagged::define(module, part, alphabet_of(basis), &basis.settings.options)
            } else {
                let table = tables::anchored(&part.dfa, module.alphabet.as_ref());
                module.define("TABLE", "DfaTable", &table)
            }
        })
    }

    pub fn lazy(&mut self, part: &Part<LazyDfa>) -> TokenStream {
        let mut pool = self.pool.take();
        let name = self.once(part.address(), |module, basis| {
            let cache = match &mut pool {
                Some(pool) => pool,
                None => &mut Cache::new(module, &[part], basis),
            };
            nfa::define(module, part, cache, basis)
        });
        self.pool = pool;
        name
    }
}

fn alphabet_of(basis: &Basis) -> &Alphabet {
    basis.alphabet.as_ref().expect("a DFA has an alphabet")
}

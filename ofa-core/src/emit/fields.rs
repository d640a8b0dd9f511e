//! Writes what fills the fields of a derive: how the groups of a span are found, and what a type expects.

use proc_macro2::TokenStream;
use quote::quote;

use super::engines::Engines;
use super::module::Module;
use super::values::{bound, number, optional};
use crate::plan::{Expectation, Expectations, Lists, Offset, SpanGroups, TypePlan};

/// The module that has `LISTS` and `EXPECTATIONS`.
pub fn of_type(plan: &TypePlan) -> Module {
    let mut engines = Engines::default();
    let lists = optional(plan.lists.as_ref().map(|it| lists(&mut engines, it)));
    let expectations =
        optional(plan.expectations.as_ref().map(|it| expectations(&mut engines, it)));
    engines.module.items.extend(quote! {
        pub const LISTS: Option<&Lists> = #lists;
        pub const EXPECTATIONS: Option<&Expectations> = #expectations;
    });
    engines.module
}

fn expectations<'a>(engines: &mut Engines<'a>, plan: &'a Expectations) -> TokenStream {
    let Expectations { all, prefixes, has_assertions, basis } = plan;
    engines.set_basis(basis);
    let prefixes = engines.lazy(prefixes);
    let all = all.iter().map(|Expectation { what, field }| {
        let field = optional(field.as_ref());
        quote!(Expectation { what: #what, field: #field })
    });
    quote!(&Expectations { all: &[#(#all),*], prefixes: #prefixes, has_assertions: #has_assertions })
}

pub fn lists<'a>(engines: &mut Engines<'a>, lists: &'a Lists) -> TokenStream {
    let groups = span_groups(engines, &lists.groups);
    let tags = number(lists.tags);
    let listed = lists.listed.iter().copied().map(number);
    quote!(&Lists { groups: #groups, tags: #tags, listed: &[#(#listed),*] }.checked())
}

pub fn span_groups<'a>(engines: &mut Engines<'a>, groups: &'a SpanGroups) -> TokenStream {
    match groups {
        SpanGroups::Fixed(offsets) => {
            let offsets = offsets.iter().map(|offset| {
                let (Offset::FromStart(distance) | Offset::FromEnd(distance)) = *offset;
                let distance = number(distance);
                match offset {
                    Offset::FromStart(_) => quote!(Offset::FromStart(#distance)),
                    Offset::FromEnd(_) => quote!(Offset::FromEnd(#distance)),
                }
            });
            quote!(SpanGroups::Fixed(&[#(#offsets),*]))
        }
        SpanGroups::Searched { code, margin, nfa, basis } => {
            engines.set_basis(basis);
            let code = optional(code.as_ref().map(|code| engines.direct(code)));
            let margin = bound(margin.unwrap_or(usize::MAX));
            let nfa = optional(nfa.as_ref().map(|nfa| engines.lazy(nfa)));
            quote!(SpanGroups::Searched(#code, #margin, #nfa))
        }
    }
}

//! The struct that `groups` returns.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::number;
use crate::Haystack;
use crate::fields::Presence;
use crate::plan::Plan;

pub fn groups(plan: &Plan) -> TokenStream {
    let haystack = match plan.haystack {
        Haystack::Text => quote!(str),
        Haystack::Bytes => quote!([u8]),
    };
    let (mut fields, mut values) = (Vec::new(), Vec::new());
    for field in &plan.fields {
        let (name, group) = (Ident::new_raw(&field.name, Span::call_site()), number(field.group));
        let (kind, getter) = match field.presence {
            Presence::Always => (quote!(&'h #haystack), quote!(group)),
            Presence::Optional => (quote!(Option<&'h #haystack>), quote!(optional_group)),
        };
        fields.push(quote!(pub #name: #kind));
        values.push(quote!(#name: #getter(haystack, tags, #group)));
    }

    let (definition, kind, value, tags) = if fields.is_empty() {
        (None, quote!(NoFields), quote!(NoFields), 0)
    } else {
        // A bare name would be ambiguous beside a macro that `#[macro_use]` brings in.
        let definition = quote! {
            #[self::derive(self::Clone, self::Copy, self::Debug, self::PartialEq, self::Eq, self::Hash)]
            pub struct Fields<'h> { #(#fields),* }
        };
        let tags = 2 * (plan.syntax.names.len() - 1);
        (Some(definition), quote!(Fields<'h>), quote!(Fields { #(#values),* }), tags)
    };
    let tags = number(tags);
    quote! {
        #definition

        impl Groups<#haystack> for Generated {
            type Fields<'h> = #kind;
            type Tags = [usize; #tags];

            #[inline]
            fn fields<'h>(haystack: &'h #haystack, tags: &Self::Tags) -> Self::Fields<'h> {
                #value
            }
        }
    }
}

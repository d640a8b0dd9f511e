//! Writes the implementations. Every name is a full path, or starts with `__`, since they stand in
//! the user's scope.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{quote, quote_spanned};
use syn::DeriveInput;
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::attributes::Settings;
use super::bind::{Binding, Case, Value};
use super::compose::Composition;
use super::generics;

/// The parts of an implementation that depend on its patterns.
struct Parts {
    whole: TokenStream,
    anywhere: TokenStream,
    groups: usize,
    build: TokenStream,
}

struct Paths {
    runtime: TokenStream,
    support: TokenStream,
}

impl Paths {
    fn new(settings: &Settings) -> Self {
        let runtime = TokenStream::from(settings.runtime.clone());
        Self { support: quote!(#runtime::__private::for_derive), runtime }
    }
}

/// There is at least one case.
pub fn real(
    input: &DeriveInput,
    settings: &Settings,
    cases: &[Case<'_>],
) -> proc_macro::TokenStream {
    let paths = Paths::new(settings);
    let (runtime, options) = (&paths.runtime, TokenStream::from(settings.options.clone()));
    let compile = |pattern: &str| {
        // Only the limits can still refuse it.
        let mut pattern = Literal::string(pattern);
        pattern.set_span(match cases {
            [case] => case.pattern.span.into(),
            _ => input.ident.span(),
        });
        quote!(#runtime::__private::compile!((#runtime) text #pattern #options))
    };

    let composition = Composition::new(cases);
    let mut build = TokenStream::new();
    for (index, (case, &base)) in cases.iter().zip(&composition.bases).enumerate() {
        let value = value(&paths, case, base);
        let is_last = index + 1 == cases.len();
        build.extend(if is_last {
            value
        } else {
            quote!(if __found.has(#base) { return #value; })
        });
    }
    let (whole, anywhere) = (compile(&composition.whole()), compile(&composition.anywhere));
    write(input, &paths, &Parts { whole, anywhere, groups: composition.groups, build })
}

/// An implementation of the right type, for a derive that has failed.
pub fn stand_in(input: &DeriveInput, settings: &Settings) -> proc_macro::TokenStream {
    let paths @ Paths { runtime, support } = &Paths::new(settings);
    let (regex, build) = (quote!(#runtime::regex!("")), quote!(#support::unreachable!()));
    write(input, paths, &Parts { whole: regex.clone(), anywhere: regex, groups: 0, build })
}

fn write(input: &DeriveInput, paths: &Paths, parts: &Parts) -> proc_macro::TokenStream {
    let (Paths { runtime, support }, Parts { whole, anywhere, groups, build }) = (paths, parts);
    let (name, label, tags) = (&input.ident, input.ident.unraw().to_string(), 2 * groups);
    let bounded = generics::with_bounds(&input.generics, support);
    let (own_parameters, arguments, bounds) = bounded.split_for_impl();
    let (text, extended) = (generics::text_lifetime(), generics::with_text(&bounded));
    let (parameters, ..) = extended.split_for_impl();
    let result = quote!(#support::Result<Self, #runtime::ParseError>);

    let from_str = input.generics.lifetimes().next().is_none().then(|| {
        quote! {
            #[automatically_derived]
            impl #own_parameters #support::FromStr for #name #arguments #bounds {
                type Err = #runtime::ParseError;

                #[inline]
                fn from_str(__text: &#support::str) -> #result {
                    <Self as #runtime::Parse<'_>>::parse(__text)
                }
            }
        }
    });
    quote! {
        #[automatically_derived]
        impl #parameters #runtime::Parse<#text> for #name #arguments #bounds {
            const __NAME: &'static #support::str = #label;
            const __WHOLE: &'static #runtime::Regex = #whole;
            const __ANYWHERE: &'static #runtime::Regex = #anywhere;
            type __Room = [#support::Slot; #tags];

            #[inline]
            fn __build(__found: #support::Found<#text, '_>) -> #result {
                #build
            }
        }

        #from_str
    }
    .into()
}

/// Braces build tuples and units too.
fn value(paths: &Paths, case: &Case<'_>, base: usize) -> TokenStream {
    let (support, variant, owner) = (&paths.support, case.shape.variant.iter(), case.shape.label());
    let fields = case.bindings.iter().map(|binding| field(paths, &owner, binding, base));
    quote!(#support::Ok(Self #(::#variant)* { #(#fields),* }))
}

fn field(paths: &Paths, owner: &str, binding: &Binding<'_>, base: usize) -> TokenStream {
    let Binding { member, name, group, value } = binding;
    let (support, group) = (&paths.support, base + group);
    let (Value::Required(ty) | Value::Optional(ty)) = value;
    let site = quote!(&#support::Site { owner: #owner, field: #name });
    // With these spans, a type that cannot be read gets its error on the field.
    let read = |piece: TokenStream| {
        let (reader, text) = (Ident::new("__reader", ty.span()), Ident::new("__text", ty.span()));
        let call = quote_spanned!(ty.span()=> #reader.__read(#text));
        quote!({
            let (#reader, #text) = (#support::reader::<#ty>(#site), #piece);
            #call?
        })
    };
    let value = match value {
        Value::Required(_) => read(quote!(__found.certain(#group))),
        Value::Optional(_) => {
            let present = read(quote!(__piece));
            quote! {
                match __found.optional(#group) {
                    #support::Some(__piece) => #support::Some(#present),
                    #support::None => #support::None,
                }
            }
        }
    };
    quote!(#member: #value)
}

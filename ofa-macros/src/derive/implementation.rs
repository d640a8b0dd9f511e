//! Writes the implementations. Every name is a full path, or starts with `__`, since they stand in
//! the user's scope.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput};

use super::attributes::Settings;
use super::bind::{Binding, Case, Value};
use super::compose::Composition;
use super::generics::{self, Bounded};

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
        let runtime = settings.runtime.clone();
        Self { support: quote!(#runtime::__private::for_derive), runtime }
    }
}

/// There is at least one case.
pub fn real(input: &DeriveInput, settings: &Settings, cases: &[Case<'_>]) -> TokenStream {
    let paths = Paths::new(settings);
    let (runtime, options) = (&paths.runtime, &settings.options);
    let compile = |pattern: &str| {
        // Only the limits can still refuse it.
        let mut pattern = Literal::string(pattern);
        pattern.set_span(match cases {
            [case] => case.pattern.span,
            _ => input.ident.span(),
        });
        quote!(#runtime::__private::compile!((#runtime) fields #pattern #options))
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
pub fn stand_in(input: &DeriveInput, settings: &Settings) -> TokenStream {
    let paths @ Paths { runtime, support } = &Paths::new(settings);
    let (regex, build) = (quote!(#runtime::regex!("")), quote!(#support::unreachable!()));
    write(input, paths, &Parts { whole: regex.clone(), anywhere: regex, groups: 0, build })
}

fn write(input: &DeriveInput, paths: &Paths, parts: &Parts) -> TokenStream {
    let (Paths { runtime, support }, Parts { whole, anywhere, groups, build }) = (paths, parts);
    let (name, label, tags) = (&input.ident, input.ident.unraw().to_string(), 2 * groups);
    let bounded = Bounded::new(input, support);
    let ((own_parameters, ..), bounds) = (bounded.generics.split_for_impl(), &bounded.clause);
    let (_, arguments, _) = input.generics.split_for_impl();
    let (text, extended) = (generics::text_lifetime(), bounded.with_text());
    let (parameters, ..) = extended.split_for_impl();
    let result = quote!(#support::Result<Self, #runtime::ParseError>);
    let lints = lints(input);

    let from_str = input.generics.lifetimes().next().is_none().then(|| {
        quote! {
            #[automatically_derived]
            #lints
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
        #lints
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
}

/// Lets the implementations name what the type deprecates, or is itself allowed to name. No other
/// type gets the attribute, since its crate may forbid that lint.
fn lints(input: &DeriveInput) -> Option<TokenStream> {
    let mut attributes: Vec<_> = input.attrs.iter().collect();
    attributes.extend(generics::fields(input).into_iter().flat_map(|field| &field.attrs));
    if let Data::Enum(data) = &input.data {
        attributes.extend(data.variants.iter().flat_map(|variant| &variant.attrs));
    }
    let lint = Ident::new("deprecated", Span::call_site());
    let excuses = |attribute: &Attribute| {
        let is = |name| attribute.path().is_ident(name);
        (is("deprecated") || is("allow") || is("expect")) && generics::mentions(attribute, &lint)
    };
    attributes.into_iter().any(excuses).then(|| quote!(#[allow(#lint)]))
}

/// Braces build tuples and units too.
fn value(paths: &Paths, case: &Case<'_>, base: usize) -> TokenStream {
    let (support, variant, owner) = (&paths.support, case.shape.variant.iter(), case.shape.label());
    let fields = case.bindings.iter().map(|binding| field(paths, &owner, binding, base));
    let markers = case.shape.markers();
    quote!(#support::Ok(Self #(::#variant)* { #(#fields,)* #(#markers: #support::PhantomData,)* }))
}

fn field(paths: &Paths, owner: &str, binding: &Binding<'_>, base: usize) -> TokenStream {
    let Binding { member, name, groups, value } = binding;
    let (support, groups) = (&paths.support, groups.iter().map(|group| base + group));
    let groups = quote!([#(#groups),*]);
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
        Value::Required(_) => read(quote!(__found.certain(#groups))),
        Value::Optional(_) => {
            let present = read(quote!(__piece));
            quote! {
                match __found.optional(#groups) {
                    #support::Some(__piece) => #support::Some(#present),
                    #support::None => #support::None,
                }
            }
        }
    };
    quote!(#member: #value)
}

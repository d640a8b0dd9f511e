//! Writes what builds a value from `__found`. Every name is a full path, or starts with `__`, since it
//! stands in the user's scope.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::Type;
use syn::spanned::Spanned;

use super::attributes::Settings;
use super::bind::{Binding, Case, Value};
use super::field_options::Conversion;
use super::source::Source;

/// A `Result`. The case's groups count on from `base`.
pub fn value(settings: &Settings, case: &Case<'_>, base: usize) -> TokenStream {
    let (support, instance) = (settings.support(), instance(settings, case, base));
    quote!(#support::Ok(#instance))
}

/// Braces build tuples and units too. A field that does not convert returns its error.
pub fn instance(settings: &Settings, case: &Case<'_>, base: usize) -> TokenStream {
    let (support, variant, owner) =
        (settings.support(), case.shape.variant.iter(), case.shape.label());
    let fields = case.bindings.iter().map(|binding| field(settings, &owner, binding, base));
    let markers = case.shape.markers();
    quote!(Self #(::#variant)* { #(#fields,)* #(#markers: #support::PhantomData,)* })
}

fn field(settings: &Settings, owner: &str, binding: &Binding<'_>, base: usize) -> TokenStream {
    let (support, member) = (settings.support(), &binding.member);
    let groups = binding.source.groups().iter().map(|group| base + group);
    let groups = quote!([#(#groups),*]);
    let read = |piece| {
        let value = read(settings, owner, binding, &piece);
        if let Value::Optional(_) = binding.value { quote!(#support::Some(#value)) } else { value }
    };
    let of_type = || quote_spanned!(binding.field.ty.span()=> #support::Default::default());
    let default = binding.default.clone().unwrap_or_else(of_type);
    let value = match binding.source {
        Source::Whole => read(quote!(__found.whole())),
        Source::Certain(_) => read(quote!(__found.certain(#groups))),
        Source::Optional(_) => {
            let present = read(quote!(__piece));
            quote!(match __found.optional(#groups) { #support::Some(__piece) => #present, #support::None => #default })
        }
        Source::Each(_) => {
            let (item, error) = (read(quote!(__piece)), settings.error());
            quote!(__found.each(#groups, |__piece| { let __item = #item; #support::Ok::<_, #error>(__item) })?)
        }
        Source::Presence(_) => quote!(__found.optional(#groups).is_some()),
        Source::Default => default,
    };
    quote!(#member: #value)
}

/// With these spans, a type that cannot be read gets its error on the field.
fn read(
    settings: &Settings,
    owner: &str,
    binding: &Binding<'_>,
    piece: &TokenStream,
) -> TokenStream {
    let (support, name, Value::Required(ty) | Value::Optional(ty)) =
        (settings.support(), &binding.name, binding.value);
    let is_list = matches!(binding.source, Source::Each(_));
    let site = quote!(&#support::Site { owner: #owner, field: #name, is_list: #is_list });
    match &binding.conversion {
        Conversion::OfType => {
            let (reader, text) =
                (Ident::new("__reader", ty.span()), Ident::new("__text", ty.span()));
            let call = quote_spanned!(ty.span()=> #reader.__read(#text)?);
            let ways = settings.for_haystack(quote!(reader), quote!(bytes_reader));
            let refusal =
                binding.unless_integer.as_ref().map(|it| refuse_integer(&support, ty, it));
            quote!({
                #refusal
                let (#reader, #text) = (#support::#ways::<#ty>(#site), #piece);
                #call
            })
        }
        Conversion::Radix(radix) => quote!(#support::in_radix::<#ty>(#site, #piece, #radix)?),
        Conversion::With(function) => {
            let (argument, error) =
                (settings.for_haystack(quote!(#support::str), quote!(_)), settings.error());
            let call = quote_spanned!(function.span()=> #support::call::<_, #argument, #ty, _, _>);
            quote!({
                let (__site, __text) = (#site, #piece);
                match #call(__site, __text, #function)? {
                    #support::Ok(__value) => __value,
                    #support::Err(__error) => {
                        let __explainer = #support::explainer::<_, #error>(__site, &__error);
                        return #support::Err(__explainer.__explain(__error, __text));
                    }
                }
            })
        }
    }
}

/// A statement that fails to compile, with this message, if the type is an integer.
fn refuse_integer(support: &TokenStream, ty: &Type, message: &str) -> TokenStream {
    let kind = quote_spanned!(ty.span()=> &<__Probe<#ty>>::__KIND);
    quote!({
        use #support::{Otherwise as _, Probe as __Probe};
        #[diagnostic::on_unimplemented(message = #message, label = "this type is an integer")]
        trait __Readable {}
        impl __Readable for #support::NoInteger {}
        let _: &dyn __Readable = #kind;
    })
}

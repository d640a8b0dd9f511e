//! Writes the expression that builds a value from the match `__found`.
//!
//! The code stands in the user's scope. So every name in it is a full path, or starts with `__`.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::Type;
use syn::spanned::Spanned;

use super::attributes::TypeSettings;
use super::bind::{Binding, Case};
use super::field_options::Conversion;
use super::source::Source;
use super::types::ValueType;

/// `Ok` of the case's [`instance`].
pub fn result(settings: &TypeSettings, case: &Case<'_>, base: usize) -> TokenStream {
    let support = settings.support();
    let instance = instance(settings, case, base);
    quote!(#support::Ok(#instance))
}

/// The expression for the case's struct or variant. The case's groups count on from `base`.
///
/// Braces build tuples and units too. A field that does not convert returns its error from the function.
pub fn instance(settings: &TypeSettings, case: &Case<'_>, base: usize) -> TokenStream {
    let support = settings.support();
    let variant = case.owner.variant.iter();
    let fields = case.bindings.iter().map(|binding| field(settings, case, binding, base));
    let phantoms = case.owner.phantom_fields();
    quote!(Self #(::#variant)* { #(#fields,)* #(#phantoms: #support::PhantomData,)* })
}

/// `member: value` for one field.
fn field(
    settings: &TypeSettings,
    case: &Case<'_>,
    binding: &Binding<'_>,
    base: usize,
) -> TokenStream {
    let support = settings.support();
    let owner = &case.owner.label();
    let member = &binding.member;
    let groups = binding.source.groups().iter().map(|group| base + group);
    let groups = quote!([#(#groups),*]);
    let read = |piece| {
        let value = convert(settings, owner, binding, &piece);
        if let ValueType::Optional(_) = binding.value {
            quote!(#support::Some(#value))
        } else {
            value
        }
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
            let item = read(quote!(__piece));
            let error = settings.error();
            // Logstash only makes a list of several groups that share a name.
            let is_repeated =
                binding.source.groups().iter().any(|&it| case.outline.is_repeated(it));
            let empty =
                if case.library.is_grok() && !is_repeated { quote!(Dropped) } else { quote!(Kept) };
            quote!(__found.each(#groups, #support::EmptyItems::#empty, |__piece| { let __item = #item; #support::Ok::<_, #error>(__item) })?)
        }
        Source::Presence(_) => quote!(__found.optional(#groups).is_some()),
        Source::Default => default,
    };
    quote!(#member: #value)
}

/// The expression that converts the text `piece` to the field's value type.
///
/// The call has the span of the field's type or function, so that rustc puts any error about that there.
fn convert(
    settings: &TypeSettings,
    owner: &str,
    binding: &Binding<'_>,
    piece: &TokenStream,
) -> TokenStream {
    let support = settings.support();
    let name = &binding.name;
    let ty = binding.value.get();
    let is_list = binding.is_list();
    let site = quote!(&#support::Site { owner: #owner, field: #name, is_list: #is_list });
    match &binding.conversion {
        Conversion::OfType => {
            // Autoref specialization picks the `__read` that suits the type: see `parse/reader.rs` in `ofa`.
            let reader = Ident::new("__reader", ty.span());
            let text = Ident::new("__text", ty.span());
            let call = quote_spanned!(ty.span()=> #reader.__read(#text)?);
            let new_reader = settings.for_haystack(quote!(reader), quote!(bytes_reader));
            let refusal =
                binding.error_if_integer.as_ref().map(|it| refuse_integer(&support, ty, it));
            quote!({
                #refusal
                let (#reader, #text) = (#support::#new_reader::<#ty>(#site), #piece);
                #call
            })
        }
        Conversion::Radix(radix) => quote!(#support::in_radix::<#ty>(#site, #piece, #radix)?),
        Conversion::With(function) => {
            // For bytes, the function may take `&[u8]` or `&str`, so rustc infers which.
            let argument = settings.for_haystack(quote!(#support::str), quote!(_));
            let error = settings.error();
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

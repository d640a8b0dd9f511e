//! Infers the parameters and the bounds of the implementations.
//!
//! The hard question is whether a type parameter `T` needs `FromStr`. A field of type `T` needs it. For a
//! field such as `Wrapper<T>` a macro cannot tell, so it writes a *probe*: a constant by which rustc answers.
//! `parse/probe.rs` in the `ofa` crate has the other half.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{
    Data, DeriveInput, Field, Generics, Ident, Lifetime, Type, TypeParamBound, WherePredicate,
    parse_quote,
};

use super::bind::{Binding, Case};
use super::field_options::Conversion;
use super::source::Source;
use super::types::ValueType;

/// The lifetime of the input in derived code.
pub fn text_lifetime() -> Lifetime {
    Lifetime::new("'__text", Span::call_site())
}

/// What the implementations for a type are generic over.
pub struct InferredGenerics {
    /// The parameters, without their `where` clause.
    pub parameters: Generics,
    /// The user's predicates, and then the inferred ones.
    pub where_clause: TokenStream,
}

impl InferredGenerics {
    /// Adds the bounds that the fields need to the user's own.
    pub fn new(input: &DeriveInput, cases: &[Case<'_>], support: &TokenStream) -> Self {
        let mut parameters = input.generics.clone();
        let written = parameters.where_clause.take().into_iter().flat_map(|it| it.predicates);
        let mut where_clause = quote!(where #(#written,)*);

        let mut converted_types = Vec::new();
        for binding in cases.iter().flat_map(|case| &case.bindings) {
            let field_type = &binding.field.ty;
            let value_type = binding.value.get();
            let is_generic =
                input.generics.type_params().any(|param| mentions(field_type, &param.ident));
            if is_generic && needs_default_bound(binding) {
                where_clause.extend(quote!(#field_type: #support::Default,));
            }
            if is_generic && matches!(binding.conversion, Conversion::Radix(_)) {
                where_clause.extend(quote!(#value_type: #support::Integer,));
            }
            if binding.source != Source::Default && matches!(binding.conversion, Conversion::OfType)
            {
                converted_types.push(value_type);
            }
        }

        for (index, param) in input.generics.type_params().enumerate() {
            let name = &param.ident;
            where_clause.extend(match needs_from_str(input, &converted_types, name, support) {
                NeedsFromStr::Never => continue,
                NeedsFromStr::Always => quote!(#name: #support::FromStr<Err: #support::Display>,),
                NeedsFromStr::Unless(is_excused) => {
                    // rustc cannot bound the `Err` of a type that it has yet to work out. So the error type
                    // becomes a parameter of its own.
                    let error = format_ident!("__Error{index}");
                    parameters.params.push(parse_quote!(#error: #support::Display));
                    let subject = quote!(<#name as #support::Unless<#is_excused>>::Bounded);
                    quote!(#subject: #support::FromStr<Err = #error>,)
                }
            });
        }
        Self { parameters, where_clause }
    }

    /// The parameters, after the lifetime of the input. That outlives all that the type borrows.
    pub fn with_text_lifetime(&self) -> Generics {
        let borrowed = self.parameters.lifetimes().map(|param| &param.lifetime);
        let text = text_lifetime();
        let mut extended = self.parameters.clone();
        extended.params.insert(0, parse_quote!(#text: #(#borrowed)+*));
        extended
    }
}

/// Whether a field can get `Default::default()`, and is no `Option`, which always has one.
fn needs_default_bound(binding: &Binding<'_>) -> bool {
    binding.default.is_none()
        && matches!(binding.source, Source::Optional(_) | Source::Default)
        && matches!(binding.value, ValueType::Required(_))
}

/// Whether the derive gives a type parameter the bound `FromStr`.
enum NeedsFromStr {
    Never,
    Always,
    /// The parameter needs the bound unless this constant expression is true.
    Unless(TokenStream),
}

/// Whether the type parameter `name` needs `FromStr`. `converted_types` are the value types of the fields that
/// read text and have neither `radix` nor `with`.
fn needs_from_str(
    input: &DeriveInput,
    converted_types: &[&Type],
    name: &Ident,
    support: &TokenStream,
) -> NeedsFromStr {
    let generics = &input.generics;
    if has_conversion_bound(generics, name) {
        return NeedsFromStr::Never;
    }
    let is_in_a_field = fields(input).into_iter().any(|field| mentions(&field.ty, name));
    let mut probes = Vec::new();
    for &ty in converted_types {
        if !mentions(ty, name) || has_conversion_bound(generics, ty) {
            continue;
        }
        if is_same(ty, name) || !can_probe(input, ty) {
            return NeedsFromStr::Always;
        }
        probes.push(probe(generics, name, ty, support));
    }
    match probes[..] {
        [] if is_in_a_field => NeedsFromStr::Never,
        // Some field has to use the parameter, so a macro in a field's type hides it.
        [] => NeedsFromStr::Always,
        _ => NeedsFromStr::Unless(quote!({ use #support::Otherwise as _; #(#probes)&&* })),
    }
}

/// The traits that `Opaque` and `u8` both have. Those types stand for the parameters in a probe.
const COMMON_TRAITS: [&str; 14] = [
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Display",
    "Eq",
    "Hash",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "Send",
    "Sized",
    "Sync",
    "Unpin",
];

/// Whether the stand-ins of a probe meet this bound.
fn is_common(bound: &TypeParamBound) -> bool {
    let TypeParamBound::Trait(bound) = bound else { return true };
    bound.path.segments.last().is_some_and(|last| {
        last.arguments.is_none() && COMMON_TRAITS.iter().any(|name| last.ident == name)
    })
}

/// Whether a probe can put its stand-ins for the parameters in the field type `ty`.
///
/// The stand-ins have to meet the user's bounds. And a nested type such as `Link<Inner<T>>` may lead back to
/// the derived one, whose answer would then depend on itself.
fn can_probe(input: &DeriveInput, ty: &Type) -> bool {
    let generics = &input.generics;
    let is_nested = ty.to_token_stream().to_string().matches('<').count() > 1;
    let mut type_params = generics.type_params().filter(|param| mentions(ty, &param.ident));
    !is_nested
        && !mentions(ty, &Ident::new("Self", Span::call_site()))
        && generics.const_params().all(|param| !mentions(ty, &param.ident))
        && type_params.all(|param| has_only_common_bounds(generics, &param.ident))
}

/// Whether all the bounds of a type parameter are common ones, and no other predicate mentions it.
fn has_only_common_bounds(generics: &Generics, name: &Ident) -> bool {
    let mut predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let is_own = |predicate: &WherePredicate| match predicate {
        WherePredicate::Type(predicate) => is_same(&predicate.bounded_ty, name),
        _ => false,
    };
    bounds_of(generics, name).all(is_common)
        && predicates.all(|predicate| is_own(predicate) || !mentions(predicate, name))
}

/// A constant expression: whether `ty` can be read if the parameter `name` cannot, and all the others can.
fn probe(generics: &Generics, name: &Ident, ty: &Type, support: &TokenStream) -> TokenStream {
    let mentioned = generics.type_params().filter(|param| mentions(ty, &param.ident));
    let aliases = mentioned.map(|param| {
        let stand_in = if param.ident == *name { quote!(Opaque) } else { quote!(u8) };
        let mut alias = param.ident.clone();
        alias.set_span(Span::call_site());
        quote!(type #alias = #support::#stand_in;)
    });
    let ty = made_static(ty.to_token_stream(), generics);
    quote!(({
        #(#aliases)*
        #support::Probe::<#ty>::__CONVERTS || #support::Probe::<#ty>::__PARSES || #support::Probe::<#ty>::__PARSES_BYTES
    }))
}

/// `tokens` with `'static` in place of each lifetime parameter, which a constant cannot name.
fn made_static(tokens: TokenStream, generics: &Generics) -> TokenStream {
    let mut follows_apostrophe = false;
    let replace = |token| {
        let token = match token {
            TokenTree::Ident(name)
                if follows_apostrophe
                    && generics.lifetimes().any(|it| it.lifetime.ident == name) =>
            {
                Ident::new("static", name.span()).into()
            }
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), made_static(group.stream(), generics)).into()
            }
            token => token,
        };
        follows_apostrophe = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        token
    };
    tokens.into_iter().map(replace).collect()
}

/// The fields of a struct, or those of all the variants of an enum.
pub fn fields(input: &DeriveInput) -> Vec<&Field> {
    match &input.data {
        Data::Struct(data) => data.fields.iter().collect(),
        Data::Enum(data) => data.variants.iter().flat_map(|variant| &variant.fields).collect(),
        Data::Union(_) => Vec::new(),
    }
}

/// Whether `name` is among the tokens, at any depth.
pub fn mentions(tokens: &impl ToTokens, name: &Ident) -> bool {
    tokens.to_token_stream().into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == *name,
        TokenTree::Group(group) => mentions(&group.stream(), name),
        _ => false,
    })
}

/// Whether two types are spelt alike.
fn is_same(a: &impl ToTokens, b: &impl ToTokens) -> bool {
    let spelling = |tokens: TokenStream| tokens.to_string().replace(char::is_whitespace, "");
    spelling(a.to_token_stream()) == spelling(b.to_token_stream())
}

/// The bounds that the user wrote for a type.
fn bounds_of<'a>(
    generics: &'a Generics,
    ty: &'a impl ToTokens,
) -> impl Iterator<Item = &'a TypeParamBound> {
    let inline = generics.type_params().filter(move |param| is_same(&param.ident, ty));
    let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let in_clause = predicates.filter_map(move |predicate| match predicate {
        WherePredicate::Type(predicate) => {
            is_same(&predicate.bounded_ty, ty).then_some(&predicate.bounds)
        }
        _ => None,
    });
    inline.map(|param| &param.bounds).chain(in_clause).flatten()
}

/// Whether the user's own bounds say how a type is read: by `Parse` or by `FromStr`.
fn has_conversion_bound(generics: &Generics, ty: &impl ToTokens) -> bool {
    bounds_of(generics, ty).any(|bound| {
        let TypeParamBound::Trait(bound) = bound else { return false };
        let last = bound.path.segments.last();
        last.is_some_and(|last| last.ident == "Parse" || last.ident == "FromStr")
    })
}

//! The parameters and bounds of the implementations.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{
    Attribute, Data, DeriveInput, Field, Generics, Ident, Lifetime, Type, TypeParamBound,
    WherePredicate, parse_quote,
};

use super::bind::{Case, Value};
use super::field_options::Conversion;
use super::source::Source;

/// The lifetime of the text.
pub fn text_lifetime() -> Lifetime {
    Lifetime::new("'__text", Span::call_site())
}

/// What both implementations are generic over.
pub struct Bounded {
    /// The parameters, without their `where` clause.
    pub generics: Generics,
    pub clause: TokenStream,
}

impl Bounded {
    /// Makes a type parameter `FromStr` if a field needs that, and the user's bounds do not say how
    /// it is read.
    pub fn new(input: &DeriveInput, cases: &[Case<'_>], support: &TokenStream) -> Self {
        let mut generics = input.generics.clone();
        let written = generics.where_clause.take().into_iter().flat_map(|it| it.predicates);
        let mut clause = quote!(where #(#written,)*);
        let mut read = Vec::new();
        for binding in cases.iter().flat_map(|case| &case.bindings) {
            let (whole, Value::Required(ty) | Value::Optional(ty)) =
                (&binding.field.ty, binding.value);
            let is_generic =
                input.generics.type_params().any(|param| mentions(whole, &param.ident));
            if is_generic
                && binding.default.is_none()
                && matches!(
                    (&binding.source, binding.value),
                    (Source::Optional(_) | Source::Default, Value::Required(_))
                )
            {
                clause.extend(quote!(#whole: #support::Default,));
            }
            if is_generic && matches!(binding.conversion, Conversion::Radix(_)) {
                clause.extend(quote!(#ty: #support::Integer,));
            }
            if binding.source != Source::Default && matches!(binding.conversion, Conversion::OfType)
            {
                read.push(ty);
            }
        }
        for (index, param) in input.generics.type_params().enumerate() {
            let name = &param.ident;
            clause.extend(match need(input, &read, name, support) {
                Need::Never => continue,
                Need::Always => quote!(#name: #support::FromStr<Err: #support::Display>,),
                Need::Unless(is_excused) => {
                    // rustc cannot bound the `Err` of a type that it has yet to work out.
                    let error = format_ident!("__Error{index}");
                    generics.params.push(parse_quote!(#error: #support::Display));
                    let subject = quote!(<#name as #support::Unless<#is_excused>>::Bounded);
                    quote!(#subject: #support::FromStr<Err = #error>,)
                }
            });
        }
        Self { generics, clause }
    }

    /// Adds the lifetime of the text, which outlives all that the type borrows.
    pub fn with_text(&self) -> Generics {
        let borrowed = self.generics.lifetimes().map(|param| &param.lifetime);
        let (text, mut extended) = (text_lifetime(), self.generics.clone());
        extended.params.insert(0, parse_quote!(#text: #(#borrowed)+*));
        extended
    }
}

/// When the derive makes a parameter `FromStr`.
enum Need {
    Never,
    Always,
    /// Unless this constant is true.
    Unless(TokenStream),
}

/// `read` are the types of fields that have to say how they are read.
fn need(input: &DeriveInput, read: &[&Type], name: &Ident, support: &TokenStream) -> Need {
    let generics = &input.generics;
    if is_bounded_to_read(generics, name) {
        return Need::Never;
    }
    let is_seen = fields(input).into_iter().any(|field| mentions(&field.ty, name));
    let mut probes = Vec::new();
    for &ty in read.iter().filter(|ty| mentions(ty, name) && !is_bounded_to_read(generics, ty)) {
        if is_same(ty, name) || !can_probe(input, ty) {
            return Need::Always;
        }
        probes.push(probe(generics, name, ty, support));
    }
    match probes[..] {
        [] if is_seen => Need::Never,
        // A macro in a field's type hides it.
        [] => Need::Always,
        _ => Need::Unless(quote!({ use #support::Otherwise as _; #(#probes)&&* })),
    }
}

/// The traits that the stand-ins of a probe have.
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

fn is_common(bound: &TypeParamBound) -> bool {
    let TypeParamBound::Trait(bound) = bound else { return true };
    bound.path.segments.last().is_some_and(|last| {
        last.arguments.is_none() && COMMON_TRAITS.iter().any(|name| last.ident == name)
    })
}

/// Whether other types may stand for the parameters of a field's type. They have to meet the user's
/// bounds. And a type such as `Link<Inner<T>>` may lead back to the derived one, whose answer would
/// then depend on itself.
fn can_probe(input: &DeriveInput, ty: &Type) -> bool {
    let generics = &input.generics;
    let is_free = |name: &Ident| {
        let mut predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let is_own = |predicate: &WherePredicate| matches!(predicate, WherePredicate::Type(it) if is_same(&it.bounded_ty, name));
        bounds_of(generics, name).all(is_common)
            && predicates.all(|predicate| is_own(predicate) || !mentions(predicate, name))
    };
    ty.to_token_stream().to_string().matches('<').count() <= 1
        && !mentions(ty, &Ident::new("Self", Span::call_site()))
        && generics.const_params().all(|param| !mentions(ty, &param.ident))
        && generics.type_params().all(|param| !mentions(ty, &param.ident) || is_free(&param.ident))
}

/// A constant: whether the type can be read if this parameter cannot, and all others can.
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

/// With `'static` for each lifetime parameter.
fn made_static(tokens: TokenStream, generics: &Generics) -> TokenStream {
    let mut is_lifetime = false;
    let replace = |token| {
        let token = match token {
            TokenTree::Ident(name)
                if is_lifetime && generics.lifetimes().any(|it| it.lifetime.ident == name) =>
            {
                Ident::new("static", name.span()).into()
            }
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), made_static(group.stream(), generics)).into()
            }
            token => token,
        };
        is_lifetime = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        token
    };
    tokens.into_iter().map(replace).collect()
}

pub fn fields(input: &DeriveInput) -> Vec<&Field> {
    match &input.data {
        Data::Struct(data) => data.fields.iter().collect(),
        Data::Enum(data) => data.variants.iter().flat_map(|variant| &variant.fields).collect(),
        Data::Union(_) => Vec::new(),
    }
}

pub fn mentions(tokens: &impl ToTokens, name: &Ident) -> bool {
    tokens.to_token_stream().into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == *name,
        TokenTree::Group(group) => mentions(&group.stream(), name),
        _ => false,
    })
}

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

fn is_bounded_to_read(generics: &Generics, ty: &impl ToTokens) -> bool {
    bounds_of(generics, ty).any(|bound| {
        let TypeParamBound::Trait(bound) = bound else { return false };
        let last = bound.path.segments.last();
        last.is_some_and(|last| last.ident == "Parse" || last.ident == "FromStr")
    })
}

/// Lets the implementations name what the type deprecates, or is itself allowed to name. No other
/// type gets the attribute, since its crate may forbid that lint.
pub fn lints(input: &DeriveInput) -> Option<TokenStream> {
    let mut attributes: Vec<_> = input.attrs.iter().collect();
    attributes.extend(fields(input).into_iter().flat_map(|field| &field.attrs));
    if let Data::Enum(data) = &input.data {
        attributes.extend(data.variants.iter().flat_map(|variant| &variant.attrs));
    }
    let lint = Ident::new("deprecated", Span::call_site());
    let excuses = |attribute: &Attribute| {
        let is = |name| attribute.path().is_ident(name);
        (is("deprecated") || is("allow") || is("expect")) && mentions(attribute, &lint)
    };
    attributes.into_iter().any(excuses).then(|| quote!(#[allow(#lint)]))
}

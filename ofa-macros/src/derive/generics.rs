//! The parameters and bounds of the implementations.

use proc_macro2::{Span, TokenStream};
use syn::{
    GenericParam, Generics, Ident, Lifetime, Type, TypeParamBound, WherePredicate, parse_quote,
};

/// The lifetime of the text.
pub fn text_lifetime() -> Lifetime {
    Lifetime::new("'__text", Span::call_site())
}

/// Reads each type parameter by `FromStr`, unless its own bounds say how it is read.
pub fn with_bounds(generics: &Generics, support: &TokenStream) -> Generics {
    let mut bounded = generics.clone();
    for name in generics.type_params().map(|param| &param.ident) {
        if !bounds_of(generics, name).any(is_way_to_read) {
            let bound = parse_quote!(#name: #support::FromStr);
            let printable = parse_quote!(<#name as #support::FromStr>::Err: #support::Display);
            bounded
                .make_where_clause()
                .predicates
                .extend::<[WherePredicate; 2]>([bound, printable]);
        }
    }
    bounded
}

/// Adds the lifetime of the text, which outlives all that the type borrows.
pub fn with_text(generics: &Generics) -> Generics {
    let (text, borrowed) = (text_lifetime(), generics.lifetimes().map(|param| &param.lifetime));
    let param: GenericParam = parse_quote!(#text: #(#borrowed)+*);
    let mut extended = generics.clone();
    extended.params.insert(0, param);
    extended
}

fn bounds_of<'a>(
    generics: &'a Generics,
    name: &'a Ident,
) -> impl Iterator<Item = &'a TypeParamBound> {
    let inline = generics.type_params().filter(move |param| param.ident == *name);
    let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let in_clause = predicates.filter_map(move |predicate| match predicate {
        WherePredicate::Type(predicate) => {
            matches!(&predicate.bounded_ty, Type::Path(ty) if ty.path.is_ident(name))
                .then_some(&predicate.bounds)
        }
        _ => None,
    });
    inline.map(|param| &param.bounds).chain(in_clause).flatten()
}

fn is_way_to_read(bound: &TypeParamBound) -> bool {
    let TypeParamBound::Trait(bound) = bound else { return false };
    bound.path.segments.last().is_some_and(|last| last.ident == "Parse" || last.ident == "FromStr")
}

//! Tells the types of fields apart by how they are spelt.
//!
//! A macro cannot resolve a type. So `Option`, `Vec`, `PhantomData` and the numbers are known by the last
//! segment of their path, and an alias of one is not recognized.

use syn::{GenericArgument, Generics, PathArguments, PathSegment, Type};

/// The type that a group's text is converted to, and how the field holds it.
#[derive(Clone, Copy)]
pub enum ValueType<'a> {
    /// The field has this type, or is a list of it.
    Required(&'a Type),
    /// The field is an `Option` of this type.
    Optional(&'a Type),
}

impl<'a> ValueType<'a> {
    /// The value type of a field that is no list.
    pub fn of(field_type: &'a Type) -> Self {
        only_argument(field_type, "Option")
            .map_or(Self::Required(without_brackets(field_type)), Self::Optional)
    }

    pub fn get(self) -> &'a Type {
        let (Self::Required(ty) | Self::Optional(ty)) = self;
        ty
    }

    pub fn is_float(self) -> bool {
        is_named(self.get(), "f32") || is_named(self.get(), "f64")
    }

    /// Whether the type is spelt as an integer, or is a parameter that could stand for one.
    pub fn may_be_integer(self, generics: &Generics) -> bool {
        last_segment(self.get()).is_some_and(|last| {
            let name = last.ident.to_string();
            let bits = name.strip_prefix(['u', 'i']);
            matches!(bits, Some("8" | "16" | "32" | "64" | "128" | "size"))
                || generics.type_params().any(|parameter| parameter.ident == name)
        })
    }
}

/// The `T` of a `Vec<T>`.
pub fn item_type(ty: &Type) -> Option<&Type> {
    only_argument(ty, "Vec").map(without_brackets)
}

pub fn is_phantom(ty: &Type) -> bool {
    is_named(ty, "PhantomData")
}

/// Whether the type is a path that ends in `name`, with any arguments.
pub fn is_named(ty: &Type, name: &str) -> bool {
    last_segment(ty).is_some_and(|last| last.ident == name)
}

/// The `T` of a type that is spelt `name<T>`.
fn only_argument<'a>(ty: &'a Type, name: &str) -> Option<&'a Type> {
    let last = last_segment(ty).filter(|last| last.ident == name)?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    match arguments.args.first() {
        Some(GenericArgument::Type(inner)) if arguments.args.len() == 1 => Some(inner),
        _ => None,
    }
}

fn last_segment(ty: &Type) -> Option<&PathSegment> {
    let Type::Path(path) = without_brackets(ty) else { return None };
    path.path.segments.last()
}

/// The type inside any parentheses, and inside the invisible group that `macro_rules!` puts around a `$ty`.
fn without_brackets(ty: &Type) -> &Type {
    match ty {
        Type::Group(inner) => without_brackets(&inner.elem),
        Type::Paren(inner) => without_brackets(&inner.elem),
        _ => ty,
    }
}

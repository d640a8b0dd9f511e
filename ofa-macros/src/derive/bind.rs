//! Finds the group of each field, and the mistakes in that.

use ofa_core::{Haystack, Outline, Settings};
use proc_macro2::Span;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Field, Fields, GenericArgument, Ident, Member, PathArguments, PathSegment, Type};

use super::attributes;
use crate::error::{Error, Result};
use crate::library::Library;
use crate::pattern::Pattern;

/// A struct, or one variant of an enum.
pub struct Shape<'a> {
    pub name: &'a Ident,
    pub variant: Option<&'a Ident>,
    pub fields: &'a Fields,
}

impl Shape<'_> {
    /// `Type` or `Type::Variant`, for messages.
    pub fn label(&self) -> String {
        let name = self.name.unraw();
        self.variant.map_or(name.to_string(), |variant| format!("{name}::{}", variant.unraw()))
    }

    /// The fields that take no group.
    pub fn markers(&self) -> impl Iterator<Item = Member> {
        let fields = self.fields.iter().zip(self.fields.members());
        fields.filter(|(field, _)| is_marker(&field.ty)).map(|(_, member)| member)
    }
}

/// A shape with its pattern.
pub struct Case<'a> {
    pub shape: Shape<'a>,
    pub pattern: Pattern,
    pub library: Library,
    pub outline: Outline,
    /// In the order of their groups, so that the first fault in a text is the one reported.
    pub bindings: Vec<Binding<'a>>,
}

pub struct Binding<'a> {
    pub member: Member,
    /// The member as the error of a parse names it.
    pub name: String,
    /// The numbers of those that have its name, in the case's own pattern.
    pub groups: Vec<usize>,
    pub value: Value<'a>,
}

/// The type that a group's text is read as.
#[derive(Clone, Copy)]
pub enum Value<'a> {
    Required(&'a Type),
    Optional(&'a Type),
}

impl<'a> Case<'a> {
    pub fn bind(
        shape: Shape<'a>,
        (pattern, library): (Pattern, Library),
        errors: &mut Vec<Error>,
    ) -> Option<Self> {
        let outline = Outline::new(
            &pattern.text,
            Haystack::Text,
            &Settings { fragments: library.fragments(), ..Settings::default() },
        );
        let outline =
            outline.map_err(|error| errors.push(library.blame((&pattern, 0), &error))).ok()?;
        let bind = |(field, member)| {
            Binding::new(&shape, &outline, field, member).map_err(|error| errors.push(error)).ok()
        };
        let fields = shape.fields.iter().zip(shape.fields.members());
        let mut bindings: Vec<_> =
            fields.filter(|(field, _)| !is_marker(&field.ty)).filter_map(bind).collect();
        bindings.sort_by_key(|binding| binding.groups[0]);
        Some(Self { shape, pattern, library, outline, bindings })
    }
}

impl<'a> Binding<'a> {
    fn new(shape: &Shape<'_>, outline: &Outline, field: &'a Field, member: Member) -> Result<Self> {
        let (name, groups) = match &member {
            Member::Named(name) => {
                let name = name.unraw().to_string();
                let groups = outline.find(&name);
                (name, groups)
            }
            Member::Unnamed(index) => {
                (index.index.to_string(), outline.numbered.get(index.index as usize))
            }
        };
        let subject = format!("field `{name}` of `{}`", shape.label());
        if let Some(span) = attributes::find(&field.attrs) {
            let message =
                format!("{subject} takes no `#[ofa]`; its name or position picks its group");
            return Err(Error::new(span, message));
        }
        let Some(groups) = groups else {
            let advice = missing_group(outline, &member, &name);
            return Err(on_field(field, &format!("{subject} has no group; {advice}")));
        };
        let value = Value::of(&field.ty);
        if matches!(value, Value::Required(_)) && !groups.is_certain {
            let message = format!(
                "{subject} must be an `Option`, because a match can lack its group\n\
                 help: for an empty text in its place, make the group's contents optional instead"
            );
            return Err(on_field(field, &message));
        }
        Ok(Self { member, name, groups: groups.numbers.clone(), value })
    }
}

fn missing_group(outline: &Outline, member: &Member, name: &str) -> String {
    if let Member::Unnamed(index) = member {
        let (wanted, groups) = (index.index + 1, outline.numbered.len());
        return format!("it takes group {wanted}, and the pattern has {groups}");
    }
    let fields: Vec<_> = outline.named.iter().map(|(field, _)| format!("`{field}`")).collect();
    let advice = format!("write `(?<{name}>...)` in the pattern");
    if fields.is_empty() { advice } else { format!("{advice}, which has {}", fields.join(", ")) }
}

/// An error on the field's name or, in a tuple, on its type.
fn on_field(field: &Field, message: &str) -> Error {
    let tokens = field.ident.as_ref().map_or(field.ty.to_token_stream(), Ident::to_token_stream);
    let mut spans = tokens.into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    Error::between(first, spans.last().unwrap_or(first), message)
}

impl<'a> Value<'a> {
    pub fn of(ty: &'a Type) -> Self {
        if let Some(last) = last_segment(ty)
            && last.ident == "Option"
            && let PathArguments::AngleBracketed(arguments) = &last.arguments
            && let Some(GenericArgument::Type(inner)) = arguments.args.first()
        {
            return Self::Optional(inner);
        }
        Self::Required(bare(ty))
    }
}

pub fn is_marker(ty: &Type) -> bool {
    last_segment(ty).is_some_and(|last| last.ident == "PhantomData")
}

/// A macro sees no types, so it knows them by their names.
fn last_segment(ty: &Type) -> Option<&PathSegment> {
    let Type::Path(path) = bare(ty) else { return None };
    path.path.segments.last()
}

fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(inner) => bare(&inner.elem),
        Type::Paren(inner) => bare(&inner.elem),
        _ => ty,
    }
}

//! Finds the group of each field, and the mistakes in that.

use ofa_core::{Outline, OutlineGroups};
use proc_macro2::Span;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Field, Fields, GenericArgument, Ident, Member, PathArguments, PathSegment, Type};

use super::attributes::{Conversion, FieldOptions, Settings};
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
    pub field: &'a Field,
    pub member: Member,
    /// The member as the error of a parse names it.
    pub name: String,
    pub source: Source,
    pub conversion: Conversion,
    pub value: Value<'a>,
}

/// What a field takes. Groups have their numbers in the case's own pattern.
#[derive(PartialEq, Eq)]
pub enum Source {
    Whole,
    /// The first of these that took part, as one does in every match.
    Certain(Vec<usize>),
    /// The same, or else the default of the field's type.
    Optional(Vec<usize>),
    /// Whether one of them took part.
    Presence(Vec<usize>),
    Default,
}

impl Source {
    pub fn groups(&self) -> &[usize] {
        match self {
            Self::Certain(groups) | Self::Optional(groups) | Self::Presence(groups) => groups,
            Self::Whole | Self::Default => &[],
        }
    }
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
        settings: &Settings,
        errors: &mut Vec<Error>,
    ) -> Option<Self> {
        let outline =
            settings.outline(&pattern, &library).map_err(|error| errors.push(error)).ok()?;
        let is_lone = shape.fields.iter().filter(|field| !is_marker(&field.ty)).count() == 1;
        let (mut bindings, mut position) = (Vec::new(), 0);
        for (field, member) in shape.fields.iter().zip(shape.fields.members()) {
            let Ok(mut options) =
                FieldOptions::read(&field.attrs).map_err(|error| errors.push(error))
            else {
                continue;
            };
            options.is_whole |= is_lone
                && field.ident.is_none()
                && outline.numbered.is_empty()
                && !options.has_default;
            position += usize::from(!options.is_whole);
            if !is_marker(&field.ty) {
                bindings.extend(
                    Binding::new((&shape, &outline), (field, member, position), options)
                        .map_err(|error| errors.push(error)),
                );
            }
        }
        bindings.sort_by_key(|binding| binding.source.groups().first().copied());
        Some(Self { shape, pattern, library, outline, bindings })
    }
}

impl<'a> Binding<'a> {
    /// `position` is the number of its group, if it is in a tuple.
    fn new(
        (shape, outline): (&Shape<'_>, &Outline),
        (field, member, position): (&'a Field, Member, usize),
        options: FieldOptions,
    ) -> Result<Self> {
        let (name, groups) = match &member {
            Member::Named(name) => {
                (name.unraw().to_string(), outline.find(&name.unraw().to_string()))
            }
            Member::Unnamed(index) => (
                index.index.to_string(),
                position.checked_sub(1).and_then(|it| outline.numbered.get(it)),
            ),
        };
        let (subject, value) =
            (format!("field `{name}` of `{}`", shape.label()), Value::of(&field.ty));
        let is_flag = matches!(options.conversion, Conversion::OfType)
            && last_segment(&field.ty).is_some_and(|last| last.ident == "bool");
        let source = match groups.cloned() {
            _ if options.is_whole => Source::Whole,
            Some(OutlineGroups { numbers, is_certain: true }) => Source::Certain(numbers),
            Some(groups) if options.has_default || matches!(value, Value::Optional(_)) => {
                Source::Optional(groups.numbers)
            }
            Some(groups) if is_flag => Source::Presence(groups.numbers),
            Some(_) => {
                let message = format!(
                    "{subject} must be an `Option`, because a match can lack its group\n\
                     help: or write `#[ofa(default)]` on it; for an empty text in its place, make the group's contents optional instead"
                );
                return Err(on_field(field, &message));
            }
            None if options.has_default => Source::Default,
            None => {
                let advice =
                    missing_group(outline, field.ident.is_none().then_some(position), &name);
                return Err(on_field(field, &format!("{subject} has no group; {advice}")));
            }
        };
        Ok(Self { field, member, name, source, conversion: options.conversion, value })
    }
}

fn missing_group(outline: &Outline, position: Option<usize>, name: &str) -> String {
    if let Some(wanted) = position {
        return format!("it takes group {wanted}, and the pattern has {}", outline.numbered.len());
    }
    let fields: Vec<_> = outline.named.iter().map(|(field, _)| format!("`{field}`")).collect();
    let advice = if outline.unnamed.contains(r"%\{") {
        "for `%{...}` to stand for a fragment, give `fragments` beside the pattern".to_owned()
    } else {
        format!("write `(?<{name}>...)` in the pattern")
    };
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

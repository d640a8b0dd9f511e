//! Binds the fields of a struct or a variant to the groups of its pattern.

use ofa_core::{Haystack, Outline};
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{
    Field, Fields, GenericArgument, Generics, Ident, Member, PathArguments, PathSegment, Type,
};

use super::attributes::{Settings, WrittenPattern};
use super::field_options::{Conversion, FieldOptions};
use super::radix;
use super::source::{FieldKind, Key, Request, Source};
use crate::error::Error;
use crate::library::Library;
use crate::pattern::Pattern;

/// A struct, or one variant of an enum.
pub struct Shape<'a> {
    pub name: &'a Ident,
    pub generics: &'a Generics,
    pub variant: Option<&'a Ident>,
    pub fields: &'a Fields,
}

impl Shape<'_> {
    /// `Type` or `Type::Variant`, for messages.
    pub fn label(&self) -> String {
        let name = self.name.unraw();
        self.variant.map_or(name.to_string(), |variant| format!("{name}::{}", variant.unraw()))
    }

    /// A fault goes on from the name of its field.
    fn message(&self, name: &str, fault: &str) -> String {
        format!("field `{name}` of `{}` {fault}", self.label())
    }

    pub fn fault_of(&self, field: &Field, name: &str, fault: &str) -> Error {
        on_field(field, &self.message(name, fault))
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
    /// Whether a lexer gives no token for its matches.
    pub is_skipped: bool,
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
    /// What stands in place of the default of its type.
    pub default: Option<TokenStream>,
    /// The error if its type is an integer under another name, which only rustc can tell.
    pub unless_integer: Option<String>,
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
        WrittenPattern { pattern, library, is_skipped, field_options }: WrittenPattern,
        settings: &Settings,
        errors: &mut Vec<Error>,
    ) -> Option<Self> {
        let outline =
            settings.outline(&pattern, &library).map_err(|error| errors.push(error)).ok()?;
        let known_errors = errors.len();
        let mut fields = Vec::new();
        let mut position = 0;
        let mut follows_unread = false;
        for (field, member) in shape.fields.iter().zip(shape.fields.members()) {
            let options = FieldOptions::read(&field.attrs).map_err(|error| errors.push(error));
            let Ok(own) = options else { continue };
            let options = field_options.clone().filter(|_| !is_marker(&field.ty)).unwrap_or(own);
            follows_unread |= options.is_skipped || is_marker(&field.ty);
            position += usize::from(!options.is_whole && !options.is_skipped);
            if !is_marker(&field.ty) {
                let request = Request {
                    follows_unread,
                    ..Request::new(field, position, options, settings.haystack)
                };
                fields.push((field, member, request));
            }
        }

        let requests: Vec<_> = fields.iter().map(|(.., request)| request).collect();
        let sources: Vec<_> = requests.iter().map(|it| it.source(&outline, &requests)).collect();
        let mut bindings = Vec::new();
        for ((field, member, request), source) in fields.into_iter().zip(sources) {
            let name = match &member {
                Member::Named(name) => name.unraw().to_string(),
                Member::Unnamed(index) => index.index.to_string(),
            };
            let source = source.map_err(|fault| errors.push(shape.fault_of(field, &name, &fault)));
            let Ok(source) = source else { continue };
            let FieldOptions { conversion, value: default, .. } = request.options;
            let value = match item_type(&field.ty) {
                Some(item) if matches!(source, Source::Each(_)) => Value::Required(item),
                _ => Value::of(&field.ty),
            };
            let doubt = source.texts().iter().find_map(|&group| radix::doubt(&outline, group));
            let mut doubt = doubt.filter(|_| matches!(conversion, Conversion::OfType));
            if let Some(fault) = doubt.take_if(|_| value.may_be_integer(shape.generics)) {
                errors.push(shape.fault_of(field, &name, &fault));
                continue;
            }
            if let Some(fault) = radix::fault_of_float(&outline, source.texts())
                .filter(|_| doubt.is_some() && value.is_float())
            {
                errors.push(shape.fault_of(field, &name, &fault));
                continue;
            }
            let unless_integer = doubt.map(|fault| shape.message(&name, &fault));
            bindings.push(Binding {
                field,
                member,
                name,
                source,
                conversion,
                value,
                default,
                unless_integer,
            });
        }
        bindings.sort_by_key(|binding| binding.source.groups().first().copied());
        let case = Self { shape, pattern, library, is_skipped, outline, bindings };
        if let Err(error) = Settings::check_names(
            &case.outline,
            &case.pattern,
            &case.library,
            &case.listed_groups(),
        ) {
            // The faults of its fields may only follow from that.
            errors.truncate(known_errors);
            errors.push(error);
            return None;
        }
        Some(case)
    }

    /// The groups of which a field takes every repetition.
    pub fn listed_groups(&self) -> Vec<usize> {
        let lists = self.bindings.iter().filter(|it| matches!(it.source, Source::Each(_)));
        lists.flat_map(|it| it.source.groups()).copied().collect()
    }
}

impl Request {
    /// `position` is the number of its group, if the field is in a tuple.
    fn new(field: &Field, position: usize, options: FieldOptions, haystack: Haystack) -> Self {
        let key = match &field.ident {
            Some(name) => Key::Name(name.unraw().to_string()),
            None => Key::Position(position),
        };
        let is_bool = last_segment(&field.ty).is_some_and(|last| last.ident == "bool");
        let item = item_type(&field.ty);
        let holds_bytes = haystack == Haystack::Bytes
            && item.and_then(last_segment).is_some_and(|last| last.ident == "u8");
        let kind = match Value::of(&field.ty) {
            Value::Optional(_) => FieldKind::Option,
            _ if item.is_some()
                && (holds_bytes || matches!(options.conversion, Conversion::With(_))) =>
            {
                FieldKind::VecOrOther
            }
            _ if item.is_some() => FieldKind::Vec,
            _ if is_bool && matches!(options.conversion, Conversion::OfType) => FieldKind::Bool,
            Value::Required(_) => FieldKind::Other,
        };
        Self { key, kind, options, follows_unread: false }
    }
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
        only_argument(ty, "Option").map_or(Self::Required(bare(ty)), Self::Optional)
    }

    fn is_float(self) -> bool {
        let (Self::Required(ty) | Self::Optional(ty)) = self;
        last_segment(ty).is_some_and(|last| last.ident == "f32" || last.ident == "f64")
    }

    /// Whether it is spelt as an integer, or is a parameter that could stand for one.
    fn may_be_integer(self, generics: &Generics) -> bool {
        let (Self::Required(ty) | Self::Optional(ty)) = self;
        last_segment(ty).is_some_and(|last| {
            let name = last.ident.to_string();
            let bits = name.strip_prefix(['u', 'i']);
            matches!(bits, Some("8" | "16" | "32" | "64" | "128" | "size"))
                || generics.type_params().any(|parameter| parameter.ident == name)
        })
    }
}

fn item_type(ty: &Type) -> Option<&Type> {
    only_argument(ty, "Vec").map(bare)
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

//! Binds the fields of a struct or a variant to the groups of its pattern.

use ofa_core::{Haystack, Outline};
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Field, Fields, Generics, Ident, Member};

use super::attributes::{TypeSettings, WrittenPattern};
use super::choose::Chooser;
use super::field_options::{Conversion, FieldOptions};
use super::radix;
use super::source::{FieldKind, FieldRequest, GroupKey, Source};
use super::types::{ValueType, is_phantom, item_type};
use crate::error::{Error, Result};
use crate::library::Library;
use crate::pattern::Pattern;

/// What has fields: a struct, or one variant of an enum.
pub struct FieldOwner<'a> {
    /// The name of the type.
    pub name: &'a Ident,
    pub generics: &'a Generics,
    pub variant: Option<&'a Ident>,
    pub fields: &'a Fields,
}

impl FieldOwner<'_> {
    /// `Type` or `Type::Variant`, for messages.
    pub fn label(&self) -> String {
        let name = self.name.unraw();
        self.variant.map_or(name.to_string(), |variant| format!("{name}::{}", variant.unraw()))
    }

    /// The message for a field. A *fault* is the rest of a sentence that begins with the field's name.
    fn message(&self, name: &str, fault: &str) -> String {
        format!("field `{name}` of `{}` {fault}", self.label())
    }

    /// The error for a fault of a field. It underlines the field's name or, in a tuple, its type.
    pub fn field_error(&self, field: &Field, name: &str, fault: &str) -> Error {
        let tokens =
            field.ident.as_ref().map_or(field.ty.to_token_stream(), Ident::to_token_stream);
        let mut spans = tokens.into_iter().map(|token| token.span());
        let first = spans.next().unwrap_or_else(Span::call_site);
        Error::between(first, spans.last().unwrap_or(first), self.message(name, fault))
    }

    /// The name of the variant, which is empty for a struct.
    pub fn variant_name(&self) -> String {
        self.variant.map(|name| name.unraw().to_string()).unwrap_or_default()
    }

    /// The fields of type `PhantomData`, which read no text.
    pub fn phantom_fields(&self) -> impl Iterator<Item = Member> {
        let fields = self.fields.iter().zip(self.fields.members());
        fields.filter(|(field, _)| is_phantom(&field.ty)).map(|(_, member)| member)
    }
}

/// One pattern, with the struct or variant that its matches become. A lexer's variant may have several cases.
pub struct Case<'a> {
    pub owner: FieldOwner<'a>,
    pub pattern: Pattern,
    pub library: Library,
    /// Whether a lexer gives no token for the pattern's matches.
    pub is_skipped: bool,
    pub outline: Outline,
    /// The fields in the order of their groups, so that a parse reports the first fault in its text.
    pub bindings: Vec<Binding<'a>>,
}

/// One field, and how it is filled from a match.
pub struct Binding<'a> {
    pub field: &'a Field,
    pub member: Member,
    /// The field's name or index, as errors give it.
    pub name: String,
    pub source: Source,
    pub conversion: Conversion,
    pub value: ValueType<'a>,
    /// The expression of `default = ...` or `value = ...`, which replaces `Default::default()`.
    pub default: Option<TokenStream>,
    /// The compile error if the field's type is an integer under an alias, which only rustc can tell.
    pub error_if_integer: Option<String>,
}

/// A field whose groups are yet to be chosen.
struct UnboundField<'a> {
    field: &'a Field,
    member: Member,
    request: FieldRequest,
}

impl<'a> Case<'a> {
    /// Binds the fields of `owner` to the groups of a pattern.
    ///
    /// A field with an error is left out. With an error in the pattern itself, there is no case.
    pub fn bind(
        owner: FieldOwner<'a>,
        written: WrittenPattern,
        settings: &TypeSettings,
        errors: &mut Vec<Error>,
    ) -> Option<Self> {
        let WrittenPattern { pattern, library, is_skipped, field_options } = written;
        let outline =
            settings.outline(&pattern, &library).map_err(|error| errors.push(error)).ok()?;
        let earlier_errors = errors.len();

        let fields = unbound_fields(&owner, field_options.as_ref(), settings.haystack, errors);
        let requests: Vec<_> = fields.iter().map(|field| &field.request).collect();
        let chooser = Chooser { outline: &outline, fields: &requests };
        let mut bindings = Vec::new();
        for field in &fields {
            match Binding::new(&owner, field, &chooser) {
                Ok(binding) => bindings.push(binding),
                Err(error) => errors.push(error),
            }
        }
        bindings.sort_by_key(|binding| binding.source.groups().first().copied());

        let case = Self { owner, pattern, library, is_skipped, outline, bindings };
        let listed = case.listed_groups();
        if let Err(error) =
            TypeSettings::check_names(&case.outline, &case.pattern, &case.library, &listed)
        {
            // The errors of the fields may only follow from this one.
            errors.truncate(earlier_errors);
            errors.push(error);
            return None;
        }
        Some(case)
    }

    /// The groups of which a field takes every repetition.
    pub fn listed_groups(&self) -> Vec<usize> {
        let lists = self.bindings.iter().filter(|binding| binding.is_list());
        lists.flat_map(|binding| binding.source.groups()).copied().collect()
    }
}

/// Reads the options of each field that is no `PhantomData`. Any `pattern_options` replace a field's own.
fn unbound_fields<'a>(
    owner: &FieldOwner<'a>,
    pattern_options: Option<&FieldOptions>,
    haystack: Haystack,
    errors: &mut Vec<Error>,
) -> Vec<UnboundField<'a>> {
    let mut fields = Vec::new();
    let mut position = 0;
    let mut follows_unread = false;
    for (field, member) in owner.fields.iter().zip(owner.fields.members()) {
        let own_options = FieldOptions::read(&field.attrs).map_err(|error| errors.push(error));
        let Ok(own_options) = own_options else { continue };
        let is_phantom = is_phantom(&field.ty);
        let options = pattern_options.filter(|_| !is_phantom).cloned().unwrap_or(own_options);
        follows_unread |= options.is_skipped || is_phantom;
        // A `PhantomData` reads no group, but in a tuple it uses one up.
        position += usize::from(options.takes_group());
        if !is_phantom {
            let key = GroupKey::of(field, position);
            let kind = FieldKind::of(field, &options.conversion, haystack);
            let request = FieldRequest { key, kind, options, follows_unread };
            fields.push(UnboundField { field, member, request });
        }
    }
    fields
}

impl<'a> Binding<'a> {
    fn new(
        owner: &FieldOwner<'_>,
        unbound: &UnboundField<'a>,
        chooser: &Chooser<'_>,
    ) -> Result<Self> {
        let field = unbound.field;
        let member = unbound.member.clone();
        let name = match &member {
            Member::Named(name) => name.unraw().to_string(),
            Member::Unnamed(index) => index.index.to_string(),
        };
        let to_error = |fault: String| owner.field_error(field, &name, &fault);

        let source = chooser.source(&unbound.request).map_err(to_error)?;
        let value = match item_type(&field.ty) {
            Some(item) if matches!(source, Source::Each(_)) => ValueType::Required(item),
            _ => ValueType::of(&field.ty),
        };
        let FieldOptions { conversion, value: default, .. } = unbound.request.options.clone();

        // Without `radix` or `with`, a number is read as decimal text, which its groups may not hold.
        let mut error_if_integer = None;
        if matches!(conversion, Conversion::OfType)
            && let Some(fault) = radix::integer_fault(chooser.outline, source.text_groups())
        {
            if value.may_be_integer(owner.generics) {
                return Err(to_error(fault));
            }
            if value.is_float()
                && let Some(fault) = radix::float_fault(chooser.outline, source.text_groups())
            {
                return Err(to_error(fault));
            }
            error_if_integer = Some(owner.message(&name, &fault));
        }
        Ok(Self { field, member, name, source, conversion, value, default, error_if_integer })
    }

    /// Whether the field is a `Vec` that takes each repetition of its groups.
    pub fn is_list(&self) -> bool {
        matches!(self.source, Source::Each(_))
    }
}

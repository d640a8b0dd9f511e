//! What a field asks for, and what it gets from a match. `choose.rs` leads from the one to the other.

use ofa_core::Haystack;
use syn::Field;
use syn::ext::IdentExt;

use super::field_options::{Conversion, FieldOptions};
use super::types::{self, ValueType};

/// What a field takes from a match. Groups have the numbers that they have in the case's own pattern.
#[derive(PartialEq, Eq)]
pub enum Source {
    /// The whole match.
    Whole,
    /// One of these groups, of which every match has one.
    Certain(Vec<usize>),
    /// One of these groups, or else the field's default.
    Optional(Vec<usize>),
    /// Each text that one of these groups has taken.
    Each(Vec<usize>),
    /// Whether one of these groups took part.
    Presence(Vec<usize>),
    /// Nothing: the field always has its default.
    Default,
}

impl Source {
    /// The groups that the field depends on.
    pub fn groups(&self) -> &[usize] {
        match self {
            Self::Certain(groups)
            | Self::Optional(groups)
            | Self::Each(groups)
            | Self::Presence(groups) => groups,
            Self::Whole | Self::Default => &[],
        }
    }

    /// The groups whose text the field converts. Group 0 is the whole match.
    pub fn text_groups(&self) -> &[usize] {
        match self {
            Self::Certain(groups) | Self::Optional(groups) | Self::Each(groups) => groups,
            Self::Whole => &[0],
            Self::Presence(_) | Self::Default => &[],
        }
    }
}

/// What a field asks for, by its name or position, its type and its options.
pub struct FieldRequest {
    pub key: GroupKey,
    pub kind: FieldKind,
    pub options: FieldOptions,
    /// Whether a `PhantomData` or a field with `skip` stands before this field.
    pub follows_unread: bool,
}

/// What picks a field's group.
pub enum GroupKey {
    Name(String),
    /// The number of the group, for a field of a tuple.
    Position(usize),
}

/// What matters about a field's type when its groups are chosen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FieldKind {
    Option,
    /// A `bool` with no `radix` or `with`, which can say whether its group took part.
    Bool,
    Vec,
    /// A `Vec` that can also be read from one text: it holds the input's bytes, or has a `with`.
    VecOrOther,
    Other,
}

impl FieldRequest {
    pub fn is_positional(&self) -> bool {
        matches!(self.key, GroupKey::Position(_))
    }
}

impl GroupKey {
    /// The key of a field. `position` is the number of its group, if the field is in a tuple.
    pub fn of(field: &Field, position: usize) -> Self {
        match &field.ident {
            Some(name) => Self::Name(name.unraw().to_string()),
            None => Self::Position(position),
        }
    }
}

impl FieldKind {
    pub fn of(field: &Field, conversion: &Conversion, haystack: Haystack) -> Self {
        if let ValueType::Optional(_) = ValueType::of(&field.ty) {
            Self::Option
        } else if let Some(item) = types::item_type(&field.ty) {
            let holds_bytes = haystack == Haystack::Bytes && types::is_named(item, "u8");
            let has_function = matches!(conversion, Conversion::With(_));
            if holds_bytes || has_function { Self::VecOrOther } else { Self::Vec }
        } else if types::is_named(&field.ty, "bool") && matches!(conversion, Conversion::OfType) {
            Self::Bool
        } else {
            Self::Other
        }
    }
}

//! Reads the entries of `#[ofa(...)]`, and what they say of a field.

use proc_macro2::{Ident, TokenStream};
use syn::{Attribute, Meta};

use crate::entry::{Entry, Form};
use crate::error::{Error, Result};
use crate::literal::Literal;

/// The options that may also stand beside the pattern of a variant with one field.
const NAMES: [&str; 5] = ["whole", "default", "value", "radix", "with"];

/// What the attributes of a field say.
#[derive(Clone, Default)]
pub struct FieldOptions {
    pub is_whole: bool,
    pub has_default: bool,
    /// Whether it takes no group, and always has its default.
    pub is_skipped: bool,
    /// What stands in place of the default of its type.
    pub value: Option<TokenStream>,
    pub conversion: Conversion,
}

#[derive(Clone, Default)]
pub enum Conversion {
    /// The best way that the type has.
    #[default]
    OfType,
    Radix(u32),
    With(TokenStream),
}

impl FieldOptions {
    pub fn read(attributes: &[Attribute]) -> Result<Self> {
        Self::of(&entries(attributes)?)
    }

    /// Whether an entry beside a variant's pattern is for its field.
    pub fn takes(entry: &Entry) -> bool {
        match &entry.form {
            Form::Path(path) => NAMES.iter().any(|name| path.name() == name),
            Form::Assignment(given, _) => NAMES.iter().any(|name| given == name),
            _ => false,
        }
    }

    pub fn of<'e>(entries: impl IntoIterator<Item = &'e Entry>) -> Result<Self> {
        let mut options = Self::default();
        for entry in entries {
            match &entry.form {
                Form::Path(path) if path.name() == "whole" => options.is_whole = true,
                Form::Path(path) if path.name() == "default" => options.has_default = true,
                Form::Path(path) if path.name() == "skip" => options.is_skipped = true,
                Form::Assignment(name, value) if name == "default" || name == "value" => {
                    if options.value.replace(expression(name, value)?).is_some() {
                        let message = "a field takes only one `default = ...` or `value = ...`";
                        return Err(Error::new(name.span(), message));
                    }
                    options.has_default |= name == "default";
                    options.is_skipped |= name == "value";
                }
                Form::Assignment(name, value) if name == "radix" || name == "with" => {
                    if !matches!(options.conversion, Conversion::OfType) {
                        return Err(Error::new(
                            name.span(),
                            "a field takes only one `radix` or `with`",
                        ));
                    }
                    options.conversion =
                        if name == "radix" { radix(value)? } else { function(value)? };
                }
                _ => {
                    let message = "a field takes `whole`, `default`, `default = X`, `skip`, `value = X`, `radix = N` or `with = function`; its name or position picks its group";
                    return Err(Error::new(entry.span, message));
                }
            }
            let reads_text = options.is_whole || !matches!(options.conversion, Conversion::OfType);
            if options.is_skipped && reads_text {
                let message = "a field with `skip` or `value` reads no text, so it takes no `whole`, `radix` or `with`";
                return Err(Error::new(entry.span, message));
            }
        }
        Ok(options)
    }
}

fn expression(name: &Ident, value: &Entry) -> Result<TokenStream> {
    if let Form::Empty = value.form {
        return Err(Error::new(
            value.span,
            format!("`{name}` takes an expression, as in `{name} = 80`"),
        ));
    }
    Ok(value.tokens.clone())
}

fn radix(value: &Entry) -> Result<Conversion> {
    match &value.form {
        Form::Literal(Literal::Integer(digits)) => {
            digits.parse().ok().filter(|it| (2..=36).contains(it))
        }
        _ => None,
    }
    .map(Conversion::Radix)
    .ok_or_else(|| Error::new(value.span, "`radix` must be from 2 to 36, as in `radix = 16`"))
}

fn function(value: &Entry) -> Result<Conversion> {
    if let Form::Literal(_) | Form::Empty = value.form {
        return Err(Error::new(
            value.span,
            "`with` takes the path of a function with no quotes, as in `with = unescape`",
        ));
    }
    Ok(Conversion::With(value.tokens.clone()))
}

/// The entries of each `#[ofa(...)]`.
pub fn entry_lists(attributes: &[Attribute]) -> Result<Vec<Vec<Entry>>> {
    let mut lists = Vec::new();
    for attribute in attributes {
        let Some(name) = attribute.path().get_ident().filter(|&name| name == "ofa") else {
            continue;
        };
        let Meta::List(list) = &attribute.meta else {
            let message = "write the pattern in parentheses: `#[ofa(\"...\")]`";
            return Err(Error::new(name.span(), message));
        };
        let entries = Entry::list(list.tokens.clone());
        entries.iter().try_for_each(super::logos::check)?;
        lists.push(entries);
    }
    Ok(lists)
}

/// The entries of all of them.
pub fn entries(attributes: &[Attribute]) -> Result<Vec<Entry>> {
    Ok(entry_lists(attributes)?.into_iter().flatten().collect())
}

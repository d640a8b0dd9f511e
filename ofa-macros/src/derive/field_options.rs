//! Reads the options of a field from `#[ofa(...)]`.

use proc_macro2::{Ident, TokenStream};
use syn::Attribute;

use super::entries;
use crate::entry::{Entry, Form};
use crate::error::{Error, Result};
use crate::literal::Literal;

/// The options that may also stand beside the pattern of a variant with one field.
const OPTIONS_BESIDE_A_PATTERN: [&str; 5] = ["whole", "default", "value", "radix", "with"];

/// What the attributes of a field say.
#[derive(Clone, Default)]
pub struct FieldOptions {
    /// Whether the field takes the whole match.
    pub is_whole: bool,
    /// Whether the field has its default where a match lacks its group.
    pub has_default: bool,
    /// Whether the field reads no text, and always has its default.
    pub is_skipped: bool,
    /// The expression of `default = ...` or `value = ...`, which replaces `Default::default()`.
    pub value: Option<TokenStream>,
    pub conversion: Conversion,
}

/// How a field's text becomes its value.
#[derive(Clone, Default)]
pub enum Conversion {
    /// By the best conversion that the field's type has, which the runtime picks by autoref specialization.
    #[default]
    OfType,
    /// As an integer in this base.
    Radix(u32),
    /// By this function.
    With(TokenStream),
}

impl FieldOptions {
    pub fn read(attributes: &[Attribute]) -> Result<Self> {
        Self::of(&entries::all(attributes)?)
    }

    /// Whether the field takes a group, and not the whole match or nothing.
    pub fn takes_group(&self) -> bool {
        !self.is_whole && !self.is_skipped
    }

    /// Whether an entry beside a variant's pattern is an option for the variant's field.
    pub fn is_option(entry: &Entry) -> bool {
        match &entry.form {
            Form::Path(path) => OPTIONS_BESIDE_A_PATTERN.iter().any(|name| path.name() == name),
            Form::Assignment(given, _) => OPTIONS_BESIDE_A_PATTERN.iter().any(|name| given == name),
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
    if let Form::Literal(Literal::Integer(digits)) = &value.form
        && let Ok(radix @ 2..=36) = digits.parse()
    {
        return Ok(Conversion::Radix(radix));
    }
    Err(Error::new(value.span, "`radix` must be from 2 to 36, as in `radix = 16`"))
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

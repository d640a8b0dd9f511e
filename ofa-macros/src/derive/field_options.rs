//! Reads `#[ofa(...)]` on a field.

use proc_macro2::TokenStream;
use syn::Attribute;

use super::attributes::entries;
use crate::entry::{Entry, Form};
use crate::error::{Error, Result};
use crate::literal::Literal;

/// What the attributes of a field say.
#[derive(Default)]
pub struct FieldOptions {
    pub is_whole: bool,
    pub has_default: bool,
    /// Whether it takes no group, and always has its default.
    pub is_skipped: bool,
    pub conversion: Conversion,
}

#[derive(Default)]
pub enum Conversion {
    /// The best way that the type has.
    #[default]
    OfType,
    Radix(u32),
    With(TokenStream),
}

impl FieldOptions {
    pub fn read(attributes: &[Attribute]) -> Result<Self> {
        let mut options = Self::default();
        for entry in entries(attributes)? {
            match &entry.form {
                Form::Path(path) if path.name() == "whole" => options.is_whole = true,
                Form::Path(path) if path.name() == "default" => options.has_default = true,
                Form::Path(path) if path.name() == "skip" => options.is_skipped = true,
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
                    let message = "a field takes `whole`, `default`, `skip`, `radix = N` or `with = function`; its name or position picks its group";
                    return Err(Error::new(entry.span, message));
                }
            }
            let reads_text = options.is_whole || !matches!(options.conversion, Conversion::OfType);
            if options.is_skipped && reads_text {
                let message =
                    "a field with `skip` reads no text, so it takes no `whole`, `radix` or `with`";
                return Err(Error::new(entry.span, message));
            }
        }
        Ok(options)
    }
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

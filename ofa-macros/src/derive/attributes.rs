//! Reads `#[ofa(...)]`.

use ofa_core::{Haystack, Outline};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Attribute, Meta, Variant};

use crate::arguments::OptionReader;
use crate::entry::{Entry, Form, Path};
use crate::error::{Error, Result};
use crate::library::Library;
use crate::literal::Literal;
use crate::pattern::Pattern;

/// What is derived.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trait {
    Parse,
    ParseBytes,
    Lex,
}

/// What the attributes of the type itself say, beside a struct's pattern.
pub struct Settings {
    pub derived: Trait,
    /// The path of the `ofa` crate.
    pub runtime: TokenStream,
    /// The options for the compiler, each after a comma.
    pub options: TokenStream,
    /// The same as values.
    pub compiler: ofa_core::Settings,
    pub library: Library,
    pub skips: Vec<Pattern>,
}

impl Settings {
    pub fn read(
        derived: Trait,
        attributes: &[Attribute],
        errors: &mut Vec<Error>,
    ) -> (Self, Option<Pattern>) {
        let mut settings = Self {
            runtime: quote!(::ofa),
            options: TokenStream::new(),
            library: Library::default(),
            derived,
            compiler: ofa_core::Settings::default(),
            skips: Vec::new(),
        };
        let (mut pattern, mut checker) = (None, OptionReader::default());
        let mut read = |entry: &Entry| {
            match &entry.form {
                Form::Assignment(name, path) if name == "crate" => {
                    settings.runtime = runtime(path)?;
                }
                Form::Assignment(name, value) if name == "skip" => {
                    if derived != Trait::Lex {
                        return Err(Error::new(
                            name.span(),
                            "`Parse` skips nothing, so it takes no `skip`, even beside `Lex`",
                        ));
                    }
                    settings.skips.push(Pattern::read(value)?);
                }
                Form::Assignment(name, value) => {
                    checker.set(name, value)?;
                    let value = &value.tokens;
                    // The compiler gets the patterns with their fragments written out.
                    settings
                        .options
                        .extend((name != "fragments").then(|| quote!(, #name = #value)));
                }
                _ if pattern.is_some() => return Err(second_pattern(entry)),
                _ => pattern = Some(Pattern::read(entry)?),
            }
            Ok(())
        };
        match entries(attributes) {
            Ok(entries) => errors.extend(entries.iter().filter_map(|entry| read(entry).err())),
            Err(error) => errors.push(error),
        }
        (Self { library: checker.library, compiler: checker.settings, ..settings }, pattern)
    }

    /// The path of what the derived code uses.
    pub fn support(&self) -> TokenStream {
        let runtime = &self.runtime;
        quote!(#runtime::__private::for_derive)
    }

    /// Says what there is to know of a pattern that has these fragments, or places its error.
    pub fn outline(&self, pattern: &Pattern, library: &Library) -> Result<Outline> {
        let haystack =
            if self.derived == Trait::ParseBytes { Haystack::Bytes } else { Haystack::Text };
        let settings = ofa_core::Settings { fragments: library.fragments(), ..Default::default() };
        Outline::new(&pattern.text, haystack, &settings)
            .map_err(|error| library.blame((pattern, 0), &error))
    }
}

/// Its patterns, of which only a lexer has several, and the enum's fragments with its own.
pub fn variant_patterns(variant: &Variant, settings: &Settings) -> Result<(Vec<Pattern>, Library)> {
    let (mut patterns, mut library, name) = (Vec::new(), settings.library.clone(), &variant.ident);
    for entry in &entries(&variant.attrs)? {
        match &entry.form {
            Form::Assignment(option, value) if option == "fragments" => {
                library = library.with(value)?;
            }
            Form::Assignment(option, _) => {
                let message =
                    format!("all variants are one pattern, so `{option}` goes on the enum");
                return Err(Error::new(option.span(), message));
            }
            _ if !patterns.is_empty() && settings.derived != Trait::Lex => {
                return Err(second_pattern(entry));
            }
            _ => patterns.push(Pattern::read(entry)?),
        }
    }
    let message = format!("variant `{name}` has no pattern; write `#[ofa(\"...\")]` above it");
    if patterns.is_empty() {
        Err(Error::new(name.span(), message))
    } else {
        Ok((patterns, library))
    }
}

/// What the attributes of a field say.
#[derive(Default)]
pub struct FieldOptions {
    pub is_whole: bool,
    pub has_default: bool,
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
                    let message = "a field takes `whole`, `default`, `radix = N` or `with = function`; its name or position picks its group";
                    return Err(Error::new(entry.span, message));
                }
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

fn ours(attributes: &[Attribute]) -> impl Iterator<Item = (&Meta, Span)> {
    attributes.iter().filter_map(|attribute| {
        let name = attribute.path().get_ident().filter(|&name| name == "ofa")?;
        Some((&attribute.meta, name.span()))
    })
}

fn entries(attributes: &[Attribute]) -> Result<Vec<Entry>> {
    let mut entries = Vec::new();
    for (meta, span) in ours(attributes) {
        let Meta::List(list) = meta else {
            return Err(Error::new(span, "write the pattern in parentheses: `#[ofa(\"...\")]`"));
        };
        entries.extend(Entry::list(list.tokens.clone()));
    }
    Ok(entries)
}

fn runtime(path: &Entry) -> Result<TokenStream> {
    let advice = match &path.form {
        Form::Path(Path { root, segments }) => return Ok(quote!(#root #segments)),
        Form::Literal(Literal::String(_)) => " with no quotes",
        _ => "",
    };
    let message = format!("`crate` takes a path{advice}, as in `crate = my_crate::ofa`");
    Err(Error::new(path.span, message))
}

fn second_pattern(entry: &Entry) -> Error {
    Error::new(entry.span, "this is a second pattern; join the two with `|`, or use an enum")
}

//! Reads `#[ofa(...)]`.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Attribute, Meta, Variant};

use crate::arguments::OptionReader;
use crate::entry::{Entry, Form, Path};
use crate::error::{Error, Result};
use crate::library::Library;
use crate::literal::Literal;
use crate::pattern::Pattern;

/// What the attributes of the type itself say, beside a struct's pattern.
pub struct Settings {
    /// The path of the `ofa` crate.
    pub runtime: TokenStream,
    /// The options for the compiler, each after a comma.
    pub options: TokenStream,
    pub library: Library,
}

impl Settings {
    pub fn read(attributes: &[Attribute], errors: &mut Vec<Error>) -> (Self, Option<Pattern>) {
        let mut settings = Self {
            runtime: quote!(::ofa),
            options: TokenStream::new(),
            library: Library::default(),
        };
        let (mut pattern, mut checker) = (None, OptionReader::default());
        let mut read = |entry: &Entry| {
            match &entry.form {
                Form::Assignment(name, path) if name == "crate" => {
                    settings.runtime = runtime(path)?;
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
        (Self { library: checker.library, ..settings }, pattern)
    }
}

/// Its pattern, and the enum's fragments with its own.
pub fn variant_pattern(variant: &Variant, library: &Library) -> Result<(Pattern, Library)> {
    let (mut pattern, mut library, name) = (None, library.clone(), &variant.ident);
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
            _ if pattern.is_some() => return Err(second_pattern(entry)),
            _ => pattern = Some(Pattern::read(entry)?),
        }
    }
    let message = format!("variant `{name}` has no pattern; write `#[ofa(\"...\")]` above it");
    Ok((pattern.ok_or_else(|| Error::new(name.span(), message))?, library))
}

/// Where the first `#[ofa]` among these is.
pub fn find(attributes: &[Attribute]) -> Option<Span> {
    ours(attributes).next().map(|(_, span)| span)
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

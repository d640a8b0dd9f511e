//! Reads `#[ofa(...)]` on a struct or an enum.

use ofa_core::{Haystack, LibraryKind, Outline};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Type};

use super::field_options::{FieldOptions, entries};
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
    Lex,
}

/// A pattern of a struct or a variant, with what its references stand for.
pub struct WrittenPattern {
    pub pattern: Pattern,
    pub library: Library,
    /// Whether a lexer gives no token for its matches.
    pub is_skipped: bool,
    /// What stands beside it for the only field of its variant, in place of that field's own options.
    pub field_options: Option<FieldOptions>,
}

impl WrittenPattern {
    pub fn new(pattern: Pattern, library: Library) -> Self {
        Self { pattern, library, is_skipped: false, field_options: None }
    }

    /// That of `token = "text"`, which is the same in any dialect.
    pub fn token(value: &Entry) -> Result<Self> {
        Ok(Self::new(Pattern::token(value)?, Library::default()))
    }
}

/// What the attributes of the type itself say, beside a struct's pattern.
pub struct Settings {
    pub derived: Trait,
    pub haystack: Haystack,
    /// The type of `error = ...`.
    error: Option<Type>,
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
        haystack: Haystack,
        attributes: &[Attribute],
        errors: &mut Vec<Error>,
    ) -> (Self, Option<WrittenPattern>) {
        let mut settings = Self {
            runtime: quote!(::ofa),
            options: TokenStream::new(),
            library: Library::default(),
            derived,
            haystack,
            error: None,
            compiler: ofa_core::Settings::default(),
            skips: Vec::new(),
        };
        let mut pattern = None;
        let mut token = None;
        let mut checker = OptionReader::default();
        let mut read = |entry: &Entry| {
            match &entry.form {
                Form::Assignment(name, path) if name == "crate" => {
                    settings.runtime = runtime(path)?;
                }
                Form::Assignment(name, value) if name == "error" => {
                    if settings.error.replace(error_type(value)?).is_some() {
                        return Err(Error::new(name.span(), "`error` is given twice"));
                    }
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
                Form::Assignment(name, value) if name != "token" => {
                    checker.set(name, value)?;
                    // The compiler gets a library with each pattern.
                    if LibraryKind::of_option(&name.to_string()).is_none() {
                        let value = &value.tokens;
                        settings.options.extend(quote!(, #name = #value));
                    }
                }
                _ if pattern.is_some() || token.is_some() => return Err(second_pattern(entry)),
                Form::Assignment(_, value) => token = Some(WrittenPattern::token(value)?),
                _ => pattern = Some(Pattern::read(entry)?),
            }
            Ok(())
        };
        match entries(attributes) {
            Ok(entries) => errors.extend(entries.iter().filter_map(|entry| read(entry).err())),
            Err(error) => errors.push(error),
        }
        let library = checker.library;
        let pattern = pattern.map(|it| WrittenPattern::new(it, library.clone())).or(token);
        (Self { library, compiler: checker.settings, ..settings }, pattern)
    }

    /// The path of what the derived code uses.
    pub fn support(&self) -> TokenStream {
        let runtime = &self.runtime;
        quote!(#runtime::__private::for_derive)
    }

    /// Says what there is to know of a pattern that has this library, or places its error.
    pub fn outline(&self, pattern: &Pattern, library: &Library) -> Result<Outline> {
        Outline::new(&pattern.text, library.definitions().as_deref(), self.haystack)
            .map_err(|error| library.blame(pattern, 0, &error))
    }

    /// Refuses groups that share a name, unless they are `listed` in a `Vec`.
    pub fn check_names(
        outline: &Outline,
        pattern: &Pattern,
        library: &Library,
        listed: &[usize],
    ) -> Result<()> {
        outline
            .check_names(&pattern.text, library.definitions().as_deref(), listed)
            .map_err(|error| library.blame(pattern, 0, &error))
    }

    /// The error type of the implementation.
    pub fn error(&self) -> TokenStream {
        let runtime = &self.runtime;
        self.error.as_ref().map_or(quote!(#runtime::ParseError), |error| quote!(#error))
    }

    /// The module that has the trait.
    pub fn module(&self) -> TokenStream {
        let runtime = &self.runtime;
        self.for_haystack(runtime.clone(), quote!(#runtime::bytes))
    }

    /// The module that has the hidden trait beside that.
    pub fn hidden_module(&self) -> TokenStream {
        let support = self.support();
        self.for_haystack(quote!(#support::for_text), quote!(#support::for_bytes))
    }

    /// `str` or `[u8]`.
    pub fn input_type(&self) -> TokenStream {
        let support = self.support();
        self.for_haystack(quote!(#support::str), quote!([#support::u8]))
    }

    pub fn for_haystack(&self, text: TokenStream, bytes: TokenStream) -> TokenStream {
        if self.haystack == Haystack::Text { text } else { bytes }
    }
}

fn error_type(value: &Entry) -> Result<Type> {
    let message = "`error` takes a type with no quotes, as in `error = Fault`";
    syn::parse2(value.tokens.clone()).map_err(|_| Error::new(value.span, message))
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

pub fn second_pattern(entry: &Entry) -> Error {
    Error::new(entry.span, "this is a second pattern; join the two with `|`, or use an enum")
}

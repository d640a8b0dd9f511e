//! Reads `#[ofa(...)]` on a struct or an enum.

use ofa_core::{Haystack, LibraryKind, Outline};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Type};

use super::entries;
use super::field_options::FieldOptions;
use crate::arguments::OptionReader;
use crate::entry::{Entry, Form, Path};
use crate::error::{Error, Result};
use crate::library::Library;
use crate::literal::Literal;
use crate::pattern::Pattern;

/// The trait that is derived.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trait {
    Parse,
    Lex,
}

/// A pattern of a struct or a variant, as its attribute gives it.
pub struct WrittenPattern {
    pub pattern: Pattern,
    /// The definitions that the pattern can refer to.
    pub library: Library,
    /// Whether a lexer gives no token for the pattern's matches.
    pub is_skipped: bool,
    /// Options beside the pattern, for the only field of its variant. They replace that field's own options.
    pub field_options: Option<FieldOptions>,
}

impl WrittenPattern {
    pub fn new(pattern: Pattern, library: Library) -> Self {
        Self { pattern, library, is_skipped: false, field_options: None }
    }

    /// The pattern of `token = "text"`. It has no library, since literal text is the same in any dialect.
    pub fn token(value: &Entry) -> Result<Self> {
        Ok(Self::new(Pattern::token(value)?, Library::default()))
    }
}

/// The options in the attributes of the type itself.
pub struct TypeSettings {
    pub derived: Trait,
    pub haystack: Haystack,
    /// The type of `error = ...`.
    error: Option<Type>,
    /// The path of the `ofa` crate.
    pub runtime: TokenStream,
    /// The compiler's options as tokens for a macro call, each after a comma.
    pub options: TokenStream,
    /// The compiler's options as values, for direct calls.
    pub compiler: ofa_core::Settings,
    pub library: Library,
    /// The patterns of a lexer's `skip = "..."`.
    pub skips: Vec<Pattern>,
}

impl TypeSettings {
    /// Reads the attributes of the type. Returns its settings, and its pattern if it has one.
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
        let mut options = OptionReader::default();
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
                    options.set(name, value)?;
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
        match entries::all(attributes) {
            Ok(entries) => errors.extend(entries.iter().filter_map(|entry| read(entry).err())),
            Err(error) => errors.push(error),
        }
        let library = options.library;
        let pattern = pattern.map(|it| WrittenPattern::new(it, library.clone())).or(token);
        (Self { library, compiler: options.settings, ..settings }, pattern)
    }

    /// The path of the module that has what derived code uses.
    pub fn support(&self) -> TokenStream {
        let runtime = &self.runtime;
        quote!(#runtime::__private::for_derive)
    }

    /// Analyzes the groups of a pattern, or gives the error in it its place.
    pub fn outline(&self, pattern: &Pattern, library: &Library) -> Result<Outline> {
        Outline::new(&pattern.text, library.definitions().as_deref(), self.haystack)
            .map_err(|error| library.locate_error(pattern, 0, &error))
    }

    /// Refuses groups that share a name and can take part in one match, unless they are `listed` in a `Vec`.
    pub fn check_names(
        outline: &Outline,
        pattern: &Pattern,
        library: &Library,
        listed: &[usize],
    ) -> Result<()> {
        outline
            .check_names(&pattern.text, library.definitions().as_deref(), listed)
            .map_err(|error| library.locate_error(pattern, 0, &error))
    }

    /// The error type of the implementation.
    pub fn error(&self) -> TokenStream {
        let runtime = &self.runtime;
        self.error.as_ref().map_or(quote!(#runtime::ParseError), |error| quote!(#error))
    }

    /// The module that has the public trait: the crate root, or `bytes`.
    pub fn module(&self) -> TokenStream {
        let runtime = &self.runtime;
        self.for_haystack(runtime.clone(), quote!(#runtime::bytes))
    }

    /// The module that has the hidden trait, `DerivedParse` or `DerivedLex`.
    pub fn hidden_module(&self) -> TokenStream {
        let support = self.support();
        self.for_haystack(quote!(#support::for_text), quote!(#support::for_bytes))
    }

    /// The type of the input: `str` or `[u8]`.
    pub fn input_type(&self) -> TokenStream {
        let support = self.support();
        self.for_haystack(quote!(#support::str), quote!([#support::u8]))
    }

    /// Picks `text` or `bytes`, by the type of the input.
    pub fn for_haystack(&self, text: TokenStream, bytes: TokenStream) -> TokenStream {
        if self.haystack == Haystack::Text { text } else { bytes }
    }
}

fn error_type(value: &Entry) -> Result<Type> {
    let message = "`error` takes a type with no quotes, as in `error = Fault`";
    syn::parse2(value.tokens.clone()).map_err(|_| Error::new(value.span, message))
}

/// Reads the value of `crate = ...`.
fn runtime(path: &Entry) -> Result<TokenStream> {
    let advice = match &path.form {
        Form::Path(Path { root, segments }) => return Ok(quote!(#root #segments)),
        Form::Literal(Literal::String(_)) => " with no quotes",
        _ => "",
    };
    let message = format!("`crate` takes a path{advice}, as in `crate = my_crate::ofa`");
    Err(Error::new(path.span, message))
}

/// The error for a pattern where there already is one.
pub fn second_pattern(entry: &Entry) -> Error {
    Error::new(entry.span, "this is a second pattern; join the two with `|`, or use an enum")
}

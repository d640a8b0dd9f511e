//! Reads `#[ofa(...)]` on a struct or an enum.

use ofa_core::{Haystack, LibraryKind, Outline};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Meta};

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

/// A pattern of a struct or a variant, with what its references stand for.
pub struct WrittenPattern {
    pub pattern: Pattern,
    pub library: Library,
    /// Whether a lexer gives no token for its matches.
    pub is_skipped: bool,
}

impl WrittenPattern {
    /// That of `token = "text"`, which is the same in any dialect.
    pub fn token(value: &Entry) -> Result<Self> {
        Ok(Self { pattern: Pattern::token(value)?, library: Library::default(), is_skipped: false })
    }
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
    ) -> (Self, Option<WrittenPattern>) {
        let mut settings = Self {
            runtime: quote!(::ofa),
            options: TokenStream::new(),
            library: Library::default(),
            derived,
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
        let written =
            |pattern| WrittenPattern { pattern, library: library.clone(), is_skipped: false };
        let pattern = pattern.map(written).or(token);
        (Self { library, compiler: checker.settings, ..settings }, pattern)
    }

    /// The path of what the derived code uses.
    pub fn support(&self) -> TokenStream {
        let runtime = &self.runtime;
        quote!(#runtime::__private::for_derive)
    }

    /// Says what there is to know of a pattern that has this library, or places its error.
    pub fn outline(&self, pattern: &Pattern, library: &Library) -> Result<Outline> {
        let haystack =
            if self.derived == Trait::ParseBytes { Haystack::Bytes } else { Haystack::Text };
        Outline::new(&pattern.text, library.definitions().as_deref(), haystack)
            .map_err(|error| library.blame(pattern, 0, &error))
    }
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
        lists.push(Entry::list(list.tokens.clone()));
    }
    Ok(lists)
}

/// The entries of all of them.
pub fn entries(attributes: &[Attribute]) -> Result<Vec<Entry>> {
    Ok(entry_lists(attributes)?.into_iter().flatten().collect())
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

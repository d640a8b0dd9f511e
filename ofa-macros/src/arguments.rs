//! Reads the arguments of a macro call: its patterns, then its options.

use ofa_core::{Budget, CacheSize, LibraryKind, Lookahead, Settings};
use proc_macro2::Ident;

use crate::entry::{Entry, Form};
use crate::error::{Error, Result};
use crate::library::Library;
use crate::literal::Literal;
use crate::pattern::Pattern;

/// How many patterns a macro takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arity {
    One,
    Any,
}

/// Whether the runtime that the code is for has vector kernels. If not, that overrides the option `simd`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Vectors {
    Allowed,
    Unavailable,
}

/// The patterns and the options of one macro call.
pub struct Arguments {
    pub patterns: Vec<Pattern>,
    pub settings: Settings,
    pub library: Library,
}

impl Arguments {
    pub fn read(entries: &[Entry], arity: Arity) -> Result<Self> {
        let mut patterns = Vec::new();
        let mut options = OptionReader::default();
        for entry in entries {
            // `lines = ...` looks like an option, but in a set it gives patterns.
            let lines = match &entry.form {
                Form::Assignment(name, value) if name == "lines" && arity == Arity::Any => {
                    Some(value)
                }
                Form::Assignment(name, value) => {
                    options.set(name, value)?;
                    continue;
                }
                _ => None,
            };
            if arity == Arity::One && !patterns.is_empty() {
                let message =
                    "expected an option such as `simd = false`; for several patterns, use `set!`";
                return Err(Error::new(entry.span, message));
            }
            if !options.given.is_empty() {
                let message = "write the patterns first, and then the options";
                return Err(Error::new(entry.span, message));
            }
            patterns.push(match lines {
                Some(lines) => Pattern::table(lines)?,
                None if arity == Arity::Any => Pattern::member(entry)?,
                None => Pattern::read(entry)?,
            });
        }
        Ok(Self { patterns, settings: options.settings, library: options.library })
    }
}

/// Collects the compiler's options, one `name = value` at a time.
#[derive(Default)]
pub struct OptionReader {
    pub settings: Settings,
    pub library: Library,
    /// The names of the options so far.
    given: Vec<String>,
}

impl OptionReader {
    pub fn set(&mut self, name: &Ident, value: &Entry) -> Result<()> {
        let span = name.span();
        let name = name.to_string();
        if self.given.contains(&name) {
            let is_library = LibraryKind::of_option(&name).is_some();
            let advice =
                if is_library { "write all definitions in one text" } else { "remove one" };
            return Err(Error::new(span, format!("`{name}` is given twice; {advice}")));
        }
        match name.as_str() {
            "lookahead" => {
                self.settings.lookahead = Some(number(&name, value, Lookahead::new)?);
            }
            "budget" => self.settings.budget = Some(number(&name, value, Budget::new)?),
            "cache" => self.settings.cache = Some(number(&name, value, CacheSize::new)?),
            "simd" => {
                let Form::Literal(Literal::Bool(simd)) = value.form else {
                    return Err(Error::new(value.span, "write `simd = true` or `simd = false`"));
                };
                self.settings.simd = simd;
            }
            "lines" => return Err(Error::new(span, "only `set!` takes `lines`")),
            _ => {
                let Some(kind) = LibraryKind::of_option(&name) else {
                    let message = format!(
                        "unknown option `{name}`; the options are `fragments`, `grok`, `lookahead`, `budget`, `cache` and `simd`"
                    );
                    return Err(Error::new(span, message));
                };
                self.library = self.library.with(kind, span, value)?;
                self.settings.library = self.library.definitions();
            }
        }
        self.given.push(name);
        Ok(())
    }
}

/// Reads the value of the numeric option `name`. `check` makes it the option's type, if it is in range.
fn number<T>(
    name: &str,
    value: &Entry,
    check: fn(u64) -> std::result::Result<T, ofa_core::Error>,
) -> Result<T> {
    let Form::Literal(Literal::Integer(digits)) = &value.form else {
        let message = format!("`{name}` takes an integer literal, as in `{name} = 12`");
        return Err(Error::new(value.span, message));
    };
    // A number that is negative or too long is out of range like any other.
    check(digits.parse().unwrap_or(u64::MAX)).map_err(|error| Error::new(value.span, error))
}

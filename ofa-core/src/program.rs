//! The compiler's entry points.

use std::fmt;

#[cfg(feature = "tokens")]
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use crate::emit;
use crate::error::Error;
use crate::options::{Haystack, Options};
use crate::plan::{Plan, SetPlan};

/// A compiled pattern.
pub struct Program(pub(crate) Plan);

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Program").field(&self.0.pattern).finish()
    }
}

/// Compiles one pattern.
///
/// # Errors
///
/// If the pattern is not valid, or is over a limit.
pub fn compile(pattern: &str, haystack: Haystack, options: &Options) -> Result<Program, Error> {
    Plan::new(pattern, haystack, options).map(Program)
}

impl Program {
    /// The expression that `ofa!` expands to. `runtime` is the path of the `ofa` crate.
    #[cfg(feature = "tokens")]
    #[must_use]
    pub fn expand(&self, runtime: &TokenStream) -> TokenStream {
        expression(&self.source(), runtime, "REGEX")
    }

    /// The items of that expression's module.
    #[doc(hidden)]
    #[must_use]
    pub fn source(&self) -> String {
        emit::regex(&self.0)
    }
}

/// The expression that `set!` expands to. `runtime` is the path of the `ofa` crate.
///
/// # Errors
///
/// If a pattern is not valid, or the set is over a limit. [`Error::member`] says where.
#[cfg(feature = "tokens")]
pub fn expand_set(
    patterns: &[&str],
    haystack: Haystack,
    options: &Options,
    runtime: &TokenStream,
) -> Result<TokenStream, Error> {
    Ok(expression(&set_source(patterns, haystack, options)?, runtime, "SET"))
}

/// The items of that expression's module.
///
/// # Errors
///
/// As for `expand_set`.
pub fn set_source(
    patterns: &[&str],
    haystack: Haystack,
    options: &Options,
) -> Result<String, Error> {
    SetPlan::new(patterns, haystack, options).map(|plan| emit::set(&plan))
}

/// The value of the runtime's table of common classes.
#[must_use]
pub fn common_chars_source() -> String {
    emit::common_chars()
}

#[cfg(feature = "tokens")]
fn expression(items: &str, runtime: &TokenStream, value: &str) -> TokenStream {
    let code = |text: &str| text.parse::<TokenStream>().expect("the compiler emits valid Rust");
    let braced = |parts: &[TokenStream]| {
        TokenStream::from(TokenTree::Group(Group::new(
            Delimiter::Brace,
            parts.iter().cloned().collect(),
        )))
    };
    let module = braced(&[code("use"), runtime.clone(), code("::__private::*;"), code(items)]);
    braced(&[code("mod __ofa"), module, code("__ofa::"), code(value)])
}

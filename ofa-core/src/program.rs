//! The compiler's entry points.

use std::fmt;

use proc_macro2::TokenStream;
use quote::quote;

use crate::base::error::Error;
use crate::base::options::{Haystack, Options, Settings};
use crate::emit;
use crate::plan::{CheckPlan, Plan, SetPlan};
#[cfg(feature = "lexer")]
use crate::plan::{LexerMember, LexerPlan};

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
    compile_with(pattern, haystack, &options.into())
}

/// The same with every option of the macro.
///
/// # Errors
///
/// Likewise.
pub fn compile_with(
    pattern: &str,
    haystack: Haystack,
    settings: &Settings,
) -> Result<Program, Error> {
    Plan::new(pattern, haystack, settings).map(Program)
}

impl Program {
    /// The expression that `ofa!` expands to. `runtime` is the path of the `ofa` crate.
    #[must_use]
    pub fn expand(&self, runtime: &TokenStream) -> TokenStream {
        expression(&self.items(), runtime, &quote!(REGEX))
    }

    /// The items of that expression's module.
    #[doc(hidden)]
    #[must_use]
    pub fn items(&self) -> TokenStream {
        emit::regex(&self.0).items
    }
}

/// The expression that `set!` expands to. `runtime` is the path of the `ofa` crate.
///
/// # Errors
///
/// If a pattern is not valid, or the set is over a limit. [`Error::member`] says where.
pub fn expand_set(
    patterns: &[&str],
    haystack: Haystack,
    options: &Options,
    runtime: &TokenStream,
) -> Result<TokenStream, Error> {
    Ok(expression(&set_items(patterns, haystack, &options.into())?, runtime, &quote!(SET)))
}

/// The items of that expression's module.
///
/// # Errors
///
/// As for `expand_set`.
pub fn set_items(
    patterns: &[&str],
    haystack: Haystack,
    settings: &Settings,
) -> Result<TokenStream, Error> {
    SetPlan::new(patterns, haystack, settings).map(|plan| emit::set(&plan).items)
}

/// The items of the module behind `is_match!`.
///
/// # Errors
///
/// If the pattern is not valid, or has no DFA.
pub fn check_items(
    pattern: &str,
    haystack: Haystack,
    settings: &Settings,
) -> Result<TokenStream, Error> {
    CheckPlan::new(pattern, haystack, settings).map(|plan| emit::check(&plan).items)
}

/// The items of the module behind a lexer.
///
/// # Errors
///
/// If it has no DFA, or a member can be empty or never wins. [`Error::member`] says which, or is their number.
#[cfg(feature = "lexer")]
pub fn lexer_items(members: &[LexerMember<'_>], settings: &Settings) -> Result<TokenStream, Error> {
    LexerPlan::new(members, settings).map(|plan| emit::lexer(&plan, plan.form()).items)
}

/// The value of the runtime's table of common classes.
#[must_use]
pub fn common_chars() -> TokenStream {
    emit::common_chars()
}

fn expression(items: &TokenStream, runtime: &TokenStream, value: &TokenStream) -> TokenStream {
    quote!({
        mod __ofa {
            use #runtime::__private::*;
            #items
        }
        __ofa::#value
    })
}

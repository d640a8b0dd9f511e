//! The compiler's entry points: one for each macro. Each makes a plan, and has it emitted.

use std::fmt;

use proc_macro2::TokenStream;

use crate::base::error::Error;
use crate::base::options::{Haystack, Settings};
use crate::emit;
use crate::plan::{CheckPlan, Plan, Regex};
#[cfg(feature = "derive")]
use crate::plan::{Extent, FieldGroup, LexerMember, LexerPlan, TypePlan, Variant};

/// A compiled pattern.
pub struct Program(pub(crate) Plan<Regex>);

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Program").field(&self.0.subject.pattern).finish()
    }
}

impl Program {
    /// Compiles one pattern.
    ///
    /// # Errors
    ///
    /// If the pattern is not valid, could mean two things, or is over a limit.
    pub fn new(pattern: &str, haystack: Haystack, settings: &Settings) -> Result<Self, Error> {
        Plan::regex(pattern, haystack, settings).map(Self)
    }

    /// Compiles the patterns of a type that derives `Parse` into one. There is at least one.
    ///
    /// Where there are several, each is wrapped in a group, and its own groups are numbered on from that one.
    ///
    /// # Errors
    ///
    /// If a variant can never win, or they are over a limit. [`Error::member`] is the index of the variant
    /// at fault, or the number of variants if the fault lies with them all.
    #[cfg(feature = "derive")]
    pub fn of_variants(
        variants: &[Variant<'_>],
        extent: Extent,
        haystack: Haystack,
        settings: &Settings,
    ) -> Result<Self, Error> {
        crate::plan::of_variants(variants, extent, haystack, settings).map(Self)
    }

    /// The items of the module behind `ofa!`, of which `REGEX` is the value.
    #[must_use]
    pub fn items(&self) -> TokenStream {
        emit::regex(&self.0).items
    }
}

/// The items of the module behind `set!`, of which `SET` is the value.
///
/// # Errors
///
/// If a pattern is not valid, or the set is over a limit. [`Error::member`] says where.
pub fn set_items(
    patterns: &[&str],
    haystack: Haystack,
    settings: &Settings,
) -> Result<TokenStream, Error> {
    Plan::set(patterns, haystack, settings).map(|plan| emit::set(&plan).items)
}

/// The items of the module behind `is_match!`, of which `TABLE` is the value.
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
/// If the lexer has no DFA, or a member can be empty, never wins or ties with a skip. [`Error::member`] is
/// the index of the member at fault, or the number of members if the fault lies with them all.
#[cfg(feature = "derive")]
pub fn lexer_items(
    members: &[LexerMember<'_>],
    haystack: Haystack,
    settings: &Settings,
) -> Result<TokenStream, Error> {
    LexerPlan::new(members, haystack, settings).map(|plan| emit::lexer(&plan, plan.form()).items)
}

/// The items of the module that has `LISTS` and `EXPECTATIONS` for a type that derives `Parse`.
///
/// # Errors
///
/// If the type's patterns together are over a limit.
#[cfg(feature = "derive")]
pub fn type_items(
    variants: &[Variant<'_>],
    fields: &[FieldGroup<'_>],
    haystack: Haystack,
    settings: &Settings,
) -> Result<TokenStream, Error> {
    TypePlan::new(variants, fields, haystack, settings).map(|plan| emit::of_type(&plan).items)
}

/// The value of the runtime's table of common classes.
#[must_use]
pub fn common_chars() -> TokenStream {
    emit::common_chars()
}

/// The expression that a macro expands to: `items` in a module of their own, where no name of the
/// user's can shadow one of ours, and then the item `value`. `runtime` is the path of the `ofa` crate.
#[must_use]
pub fn expression(items: &TokenStream, value: &TokenStream, runtime: &TokenStream) -> TokenStream {
    quote::quote!({
        mod __ofa {
            use #runtime::__private::*;
            #items
        }
        __ofa::#value
    })
}

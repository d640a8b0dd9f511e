//! Runs [`ofa`](https://docs.rs/ofa)'s own searches on a pattern that is compiled at run time.
//!
//! The loader reads the macro's expansion, and builds each `static` of it as rustc would. Only what is emitted
//! as code has a stand-in: an interpreter for each of its forms. So a test can try thousands of patterns on
//! the searches, engines and kernels that users run, with no rustc in between.
//!
//! This is for ofa's inspector and tests. It is slow, never frees what it loads, and is not covered by
//! semantic versioning.

mod code;
mod lexer;
mod module;
mod reads;
mod runtime;
mod trace;
mod value;

use ofa::__private::{DfaTable, for_bytes, for_text};
use ofa::{Regex, RegexSet, bytes};
use ofa_core::inspect::Listing;
use ofa_core::{Error, Haystack, Settings};

pub use crate::lexer::Lexer;
use crate::module::Module;
use crate::runtime::Loaded;
pub use crate::trace::{Positions, Trace, Tracer};
use crate::value::leak;

/// What `ofa::regex!` gives.
///
/// # Errors
///
/// If the macro would refuse the pattern.
pub fn regex(pattern: &str, settings: &Settings) -> Result<&'static Regex, Error> {
    let program = Module::new(&Listing::regex(pattern, Haystack::Text, settings)?).get("PROGRAM");
    Ok(leak(for_text::regex(Loaded(program), program)))
}

/// What `ofa::bytes::regex!` gives.
///
/// # Errors
///
/// If the macro would refuse the pattern.
pub fn bytes_regex(pattern: &str, settings: &Settings) -> Result<&'static bytes::Regex, Error> {
    let program = Module::new(&Listing::regex(pattern, Haystack::Bytes, settings)?).get("PROGRAM");
    Ok(leak(for_bytes::regex(Loaded(program), program)))
}

/// What `ofa::set!` gives.
///
/// # Errors
///
/// If the macro would refuse the patterns.
pub fn set(patterns: &[&str], settings: &Settings) -> Result<&'static RegexSet, Error> {
    let program = Module::new(&Listing::set(patterns, Haystack::Text, settings)?).get("PROGRAM");
    Ok(leak(for_text::regex_set(program)))
}

/// What `ofa::bytes::set!` gives.
///
/// # Errors
///
/// If the macro would refuse the patterns.
pub fn bytes_set(
    patterns: &[&str],
    settings: &Settings,
) -> Result<&'static bytes::RegexSet, Error> {
    let program = Module::new(&Listing::set(patterns, Haystack::Bytes, settings)?).get("PROGRAM");
    Ok(leak(for_bytes::regex_set(program)))
}

/// What `ofa::is_match!` tests its input with.
///
/// # Errors
///
/// If the macro would refuse the pattern.
pub fn check(
    pattern: &str,
    haystack: Haystack,
    settings: &Settings,
) -> Result<&'static DfaTable, Error> {
    Ok(Module::new(&Listing::check(pattern, haystack, settings)?).get("TABLE"))
}

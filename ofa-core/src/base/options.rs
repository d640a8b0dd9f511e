//! The options of a macro call. A number is checked when its type is made, so later stages can rely on it.

use std::sync::Arc;

use ofa_common::nfa::MAX_CACHE_BYTES;
use ofa_common::table::LONGEST_WINDOW;

use crate::base::error::Error;
use crate::base::library::Library;

/// The kind of input that a pattern searches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Haystack {
    /// `&str`: valid UTF-8, and matches lie on character boundaries.
    Text,
    /// `&[u8]`: anything.
    Bytes,
}

/// The options of a macro call.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    /// How far each state looks ahead. Without it the compiler chooses for each state.
    pub lookahead: Option<Lookahead>,
    /// Most states in one automaton. Without it the budget follows the pattern's size.
    pub budget: Option<Budget>,
    /// Whether vector code may run in front of the scalar machine.
    pub simd: bool,
    /// The size of a cache for this call's lazy DFAs alone. Without it, they use the caches that all
    /// patterns share.
    pub cache: Option<CacheSize>,
    /// What `%{NAME}` stands for.
    pub library: Option<Arc<Library>>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { lookahead: None, budget: None, simd: true, cache: None, library: None }
    }
}

/// The length of the window that a state reads backwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lookahead(pub(crate) u8);

impl Lookahead {
    /// Checks the value of the option `lookahead`.
    ///
    /// # Errors
    ///
    /// If `bytes` is not from 1 to 64.
    pub fn new(bytes: u64) -> Result<Self, Error> {
        match u8::try_from(bytes) {
            Ok(bytes @ 1..) if usize::from(bytes) <= LONGEST_WINDOW => Ok(Self(bytes)),
            _ => Err(Error::new(format!(
                "`lookahead` must be from 1 to {LONGEST_WINDOW}; leave it out to let ofa choose"
            ))),
        }
    }
}

/// A number of automaton states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget(pub(crate) usize);

impl Budget {
    const MAX: usize = 1_000_000;

    /// Checks the value of the option `budget`.
    ///
    /// # Errors
    ///
    /// If `states` is not from 1 to 1,000,000.
    pub fn new(states: u64) -> Result<Self, Error> {
        match usize::try_from(states) {
            Ok(states @ 1..=Self::MAX) => Ok(Self(states)),
            _ => Err(Error::new(format!(
                "`budget` must be from 1 to {}; leave it out to let ofa choose",
                Self::MAX
            ))),
        }
    }
}

/// The bytes that the lazy DFAs of one macro call share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CacheSize(pub(crate) usize);

impl CacheSize {
    /// Checks the value of the option `cache`.
    ///
    /// # Errors
    ///
    /// If `bytes` is over 64 MiB.
    pub fn new(bytes: u64) -> Result<Self, Error> {
        match usize::try_from(bytes) {
            Ok(bytes @ ..=MAX_CACHE_BYTES) => Ok(Self(bytes)),
            _ => Err(Error::new(format!(
                "`cache` must be from 0 to {MAX_CACHE_BYTES} bytes; leave it out to let ofa choose"
            ))),
        }
    }
}

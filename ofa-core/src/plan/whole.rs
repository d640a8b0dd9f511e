//! The plan of any number of patterns.
//!
//! Several patterns are planned as their alternation, whose matches name their members. So the same [`Facts`]
//! are gathered and the same [`Searches`] chosen for a regex and for a set. Each then adds what only it has.

use super::choose::{self, AllowedEngines};
use super::engines::Basis;
use super::facts::Facts;
use super::searches::Searches;
use crate::ambiguity;
use crate::base::error::Error;
use crate::base::limits;
use crate::base::options::{Haystack, Settings};
use crate::syntax::{self, Sets, Source, Syntax};

/// All that the emitter needs to write a regex or a set.
pub struct Plan<Subject> {
    /// What only a [`Regex`](super::Regex) or only a [`Set`](super::Set) has.
    pub subject: Subject,
    pub searches: Searches,
    pub basis: Basis,
}

impl<Subject> Plan<Subject> {
    /// Chooses the common searches, and then lets `subject` plan the rest from the same facts.
    pub(super) fn of(
        facts: Facts<'_>,
        engines: AllowedEngines,
        subject: impl FnOnce(&Facts<'_>, &Searches) -> Subject,
    ) -> Self {
        let searches = choose::searches(&facts, engines);
        let subject = subject(&facts, &searches);
        Self { subject, searches, basis: facts.into_basis() }
    }
}

/// Parses patterns whose classes go into one list of `sets`, and which count together against the limits.
pub(super) struct Patterns<'a> {
    haystack: Haystack,
    settings: &'a Settings,
    shared: syntax::Shared,
    /// The NFA states of the patterns so far.
    size: usize,
    pub sets: Sets,
}

impl<'a> Patterns<'a> {
    pub fn new(haystack: Haystack, settings: &'a Settings) -> Self {
        let shared = syntax::Shared::default();
        Self { haystack, settings, shared, size: 0, sets: Sets::default() }
    }

    pub fn parse(&mut self, pattern: &str) -> Result<Syntax, Error> {
        let source = Source::new(pattern, self.haystack, self.settings);
        let syntax = ambiguity::parse(source, &mut self.sets, &mut self.shared)?;
        self.size += syntax.expr.size();
        if self.size > limits::NFA_STATES { Err(syntax::too_large()) } else { Ok(syntax) }
    }
}

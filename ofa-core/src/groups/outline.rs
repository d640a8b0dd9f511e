//! What a derive needs to know of a pattern, which takes parsing alone.

use crate::base::error::Error;
use crate::base::options::{Haystack, Settings};
use crate::groups::canonical::Key;
use crate::groups::fields::{self, Field, Presence};
use crate::syntax::{self, Sets, Source};

/// The groups of a valid pattern.
#[derive(Debug)]
pub struct Outline {
    /// The pattern with the same groups but no names, spelt so that it can stand beside any other.
    pub unnamed: String,
    /// Each group from 1 on, with those that `{0}` keeps out of every match.
    pub numbered: Vec<OutlineGroups>,
    /// The groups of each name, which is spelt as `groups` spells it.
    pub named: Vec<(String, OutlineGroups)>,
}

/// What one field can take: the first of some groups that took part.
#[derive(Clone, Debug)]
pub struct OutlineGroups {
    /// They ascend.
    pub numbers: Vec<usize>,
    /// Whether every match has one of them.
    pub is_certain: bool,
}

impl Outline {
    /// # Errors
    ///
    /// If the pattern is not valid, or is over a limit.
    pub fn new(pattern: &str, haystack: Haystack, settings: &Settings) -> Result<Self, Error> {
        let source = Source::new(pattern, haystack, settings);
        let (parsed, portable) =
            (syntax::parse(source, &mut Sets::default())?, syntax::portable(source)?);
        let names: Vec<_> = [None].into_iter().chain(portable.names).collect();
        let certain = fields::certain(parsed.as_written(), &Some);
        let numbered =
            |group| OutlineGroups { numbers: vec![group], is_certain: certain.contains(&group) };
        let by_name = |Field { groups, name, presence }| {
            (name, OutlineGroups { numbers: groups, is_certain: presence == Presence::Always })
        };
        Ok(Self {
            unnamed: portable.text,
            numbered: (1..names.len()).map(numbered).collect(),
            named: fields::fields(&names, parsed.as_written())?.into_iter().map(by_name).collect(),
        })
    }

    /// The groups whose name is this identifier.
    #[must_use]
    pub fn find(&self, identifier: &str) -> Option<&OutlineGroups> {
        let key = Key::of(identifier);
        self.named.iter().find(|(name, _)| Key::of(name) == key).map(|(_, groups)| groups)
    }
}

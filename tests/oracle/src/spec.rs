//! A macro call as plain data.

use std::fmt;

use regex_syntax::hir::Hir;

use crate::syntax;

/// What a regex searches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Haystack {
    /// `&str`.
    Text,
    /// `&[u8]`.
    Bytes,
}

impl Haystack {
    /// Whether `input` is a haystack of this kind.
    pub fn admits(self, input: &[u8]) -> bool {
        self == Self::Bytes || str::from_utf8(input).is_ok()
    }

    /// Whether a match may start or end at `at`.
    pub fn is_boundary(self, input: &[u8], at: usize) -> bool {
        self == Self::Bytes || !matches!(input.get(at), Some(0x80..=0xBF))
    }

    /// The syntax tree of `pattern`, if it is valid for this kind of haystack. A look-around is a group.
    pub fn parse(self, pattern: &str) -> Option<Hir> {
        syntax::parse(pattern, self == Self::Text)
    }
}

/// The patterns of a macro call.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Patterns {
    /// The argument of `ofa!`.
    One(String),
    /// The arguments of `set!`.
    Set(Vec<String>),
}

impl Patterns {
    /// The patterns, in order.
    pub fn as_slice(&self) -> &[String] {
        match self {
            Self::One(pattern) => std::slice::from_ref(pattern),
            Self::Set(patterns) => patterns,
        }
    }
}

/// A macro call. It displays as the Rust source of that call.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spec {
    /// What it searches.
    pub haystack: Haystack,
    /// What it searches for.
    pub patterns: Patterns,
    /// The options as they are written, such as `simd = false, budget = 9`.
    pub options: String,
}

impl Spec {
    /// A call without options.
    pub fn new(haystack: Haystack, patterns: Patterns) -> Self {
        Self { haystack, patterns, options: String::new() }
    }

    /// The same call with other options.
    #[must_use]
    pub fn with_options(self, options: &str) -> Self {
        Self { options: options.to_owned(), ..self }
    }

    /// What stands between the macro's parentheses.
    pub fn arguments(&self) -> String {
        let patterns = self.patterns.as_slice().iter();
        let literals = patterns.map(|pattern| format!("\"{}\"", pattern.escape_default()));
        let options = Some(self.options.clone()).filter(|options| !options.is_empty());
        literals.chain(options).collect::<Vec<_>>().join(", ")
    }

    /// Whether a pattern has one, so that `regex` refuses it.
    pub fn has_look_around(&self) -> bool {
        self.patterns.as_slice().iter().any(|it| it.contains("(?") && syntax::has_look_around(it))
    }

    pub(crate) fn syntax_trees(&self) -> Vec<Hir> {
        let parse = |pattern: &String| {
            self.haystack.parse(pattern).unwrap_or_else(|| panic!("{pattern:?} does not parse"))
        };
        self.patterns.as_slice().iter().map(parse).collect()
    }
}

impl fmt::Display for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let module = match self.haystack {
            Haystack::Text => "ofa",
            Haystack::Bytes => "ofa::bytes",
        };
        let name = match self.patterns {
            Patterns::One(_) => "ofa",
            Patterns::Set(_) => "set",
        };
        write!(f, "{module}::{name}!({})", self.arguments())
    }
}

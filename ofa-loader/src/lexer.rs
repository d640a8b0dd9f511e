//! Loads a lexer. Its DFA runs from its table, so it needs no interpreter.

use std::ops::Range;

use ofa::__private::{
    Complete, Extent, LexTable, Lexeme, Machine, Progress, Scanner, Shadow, Slot, SpanGroups, Unit,
};
use ofa_common::lexer::SHADOWS;
use ofa_core::inspect::Listing;
use ofa_core::{Error, Haystack, LexerMember, LexerRole, Settings};

use crate::module::Module;

/// What `#[derive(Lex)]` gives, but for the types of the fields.
pub struct Lexer {
    table: LexTable,
    variants: u16,
    /// For each token, what finds its groups, if its fields take any.
    groups: Vec<Option<SpanGroups>>,
}

impl Lexer {
    /// Compiles and loads a lexer for text.
    ///
    /// # Errors
    ///
    /// If the derive would refuse these members.
    pub fn new(members: &[LexerMember<'_>], settings: &Settings) -> Result<Self, Error> {
        let listing = Listing::lexer(members, Haystack::Text, settings)?;
        let module = Module::new(&listing);
        let mut groups = Vec::new();
        let mut variants = 0;
        for member in members {
            if let LexerRole::Token { needs_groups, .. } = member.role {
                groups.push(needs_groups.then(|| module.get(&format!("GROUPS{variants}"))));
                variants += 1;
            }
        }
        Ok(Self { table: module.get("LEXER"), variants, groups })
    }

    /// The number of each token's variant, with its span. An error has a number that no variant has.
    pub fn lex(&self, text: &str) -> impl Iterator<Item = (usize, Range<usize>)> {
        self.tokens::<Complete>(text)
    }

    /// The tokens of a text that may go on, as far as more input cannot change them.
    pub fn lex_partial(&self, text: &str) -> impl Iterator<Item = (usize, Range<usize>)> {
        self.tokens::<ofa::Partial>(text)
    }

    fn tokens<X: Extent>(&self, text: &str) -> impl Iterator<Item = (usize, Range<usize>)> {
        let mut scanner = Scanner::<_, X>::new(Progress::new(0));
        std::iter::from_fn(move || {
            scanner.next(self, text.as_bytes()).map(|(variant, span)| (variant.into(), span))
        })
    }

    /// The first `count` groups of a token that [`Self::lex`] has given, from group 1 on.
    #[must_use]
    pub fn groups(
        &self,
        text: &str,
        (variant, span): (usize, Range<usize>),
        count: usize,
    ) -> Vec<Option<Range<usize>>> {
        let mut tags = vec![Slot::UNSET; 2 * count];
        if let Some(Some(groups)) = self.groups.get(variant) {
            groups.find(text.as_bytes(), span, &mut tags);
        }
        (1..=count).map(|group| Slot::group(&tags, group)).collect()
    }
}

impl Machine for Lexer {
    type Room = [Shadow; SHADOWS];

    fn walk(&self, bytes: &[u8], at: usize) -> Lexeme {
        self.table.walk(bytes, at)
    }

    fn table(&self) -> &LexTable {
        &self.table
    }

    fn can_overrun(&self) -> bool {
        true
    }

    fn unit(&self) -> Unit {
        Unit::Char
    }

    fn variants(&self) -> u16 {
        self.variants
    }
}

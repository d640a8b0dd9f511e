//! The state of the parser, and what all its parts need.

use std::ops::Range;

use regex_syntax::ast::{Ast, Flag};

use super::reader::Reader;
use super::refusals;
use crate::base::error::Error;
use crate::base::ids::{Id, OpenerId};
use crate::base::library::Definition;
use crate::base::limits;
use crate::syntax::classes::{Classes, Scope};
use crate::syntax::expr::Expr;
use crate::syntax::flags::Flags;
use crate::syntax::leaf;
use crate::syntax::sets::Sets;
use crate::syntax::source::Source;
use crate::syntax::tree::{self, Construct, Opener, WrittenAround};

/// The syntax that a pattern is read in. It holds for the whole pattern, with all the definitions that it
/// uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// `regex` takes the pattern, and it is read as there. But a `+` after a repeat is possessive
    /// if it stands before this offset, so that the two readings can be compared.
    Regex { possessive_until: usize },
    /// `regex` refuses the pattern. It may have look-around and more of PCRE2's syntax, and what
    /// PCRE2 and fancy-regex read otherwise than `regex` is an error.
    Extended,
    /// Ruby's syntax, as Logstash sets it up.
    Grok,
}

/// Whether brackets without a name capture inside a look-around. Elsewhere in the pattern they always do,
/// and inside a definition they never do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PlainBrackets {
    Capture,
    OnlyGroup,
}

/// A capturing group.
pub struct Capture {
    pub name: Option<String>,
    /// Where its opener is in the pattern, or where the reference is that leads to it.
    pub in_pattern: Range<usize>,
    pub is_in_definition: bool,
    /// Whether the body is a choice among single characters, such as `a|b`, which has become one set.
    pub is_union: bool,
}

/// The state of one pass over a pattern. Each sibling module adds the methods for one construct.
pub struct Parser<'a> {
    pub source: Source<'a>,
    pub dialect: Dialect,
    pub plain_brackets: PlainBrackets,
    pub reader: Reader<'a>,
    pub flags: Flags,
    pub sets: &'a mut Sets,
    pub classes: &'a mut Classes,
    /// The groups from 1 on.
    pub captures: Vec<Capture>,
    /// The constructs that `regex` lacks, indexed by [`OpenerId`].
    pub openers: Vec<Opener>,
    pub arounds: Vec<WrittenAround>,
    /// Where the last choice among single characters begins.
    pub last_union: Option<usize>,
    /// The definitions that are being read, the outermost first.
    pub open_definitions: Vec<Definition<'a>>,
    /// Where the reference to the outermost open definition is in the pattern.
    pub reference: Range<usize>,
    /// Every use of a definition so far.
    pub used_definitions: Vec<Definition<'a>>,
    /// The bytes of the pattern, and of each use of a definition.
    pub bytes_read: usize,
    /// How many classes such as `\w` have been read.
    pub named_classes: usize,
    /// How many groups and classes enclose what is being read.
    depth: usize,
    /// How many look-arounds enclose what is being read.
    pub around_depth: usize,
    /// How deep groups and repeats are nested inside the part that has just been read.
    pub height: usize,
    /// Whether anything but flags has been read. From then on, `(?R)` could be PCRE2's recursion.
    pub has_begun: bool,
    /// Where the first loop is that `regex` and a backtracker may leave at different points.
    pub ambiguous_loop: Option<Range<usize>>,
}

impl<'a> Parser<'a> {
    pub fn new(
        source: Source<'a>,
        dialect: Dialect,
        plain_brackets: PlainBrackets,
        sets: &'a mut Sets,
        classes: &'a mut Classes,
    ) -> Self {
        Self {
            source,
            dialect,
            plain_brackets,
            reader: Reader::new(source.pattern, 0),
            flags: if dialect == Dialect::Grok { Flags::GROK } else { Flags::DEFAULT },
            sets,
            classes,
            captures: Vec::new(),
            openers: Vec::new(),
            arounds: Vec::new(),
            last_union: None,
            open_definitions: Vec::new(),
            reference: 0..0,
            used_definitions: Vec::new(),
            bytes_read: source.pattern.len(),
            named_classes: 0,
            depth: 0,
            around_depth: 0,
            height: 0,
            ambiguous_loop: None,
            has_begun: false,
        }
    }

    pub fn is_grok(&self) -> bool {
        self.dialect == Dialect::Grok
    }

    /// Whether a definition of `fragments` is being read, which could have been written for grok.
    pub fn is_in_fragment(&self) -> bool {
        !self.open_definitions.is_empty() && !self.is_grok()
    }

    pub fn is_verbose(&self) -> bool {
        self.flags.has(Flag::IgnoreWhitespace)
    }

    /// Where to point in the pattern for what has been read from `start` on.
    pub fn in_pattern(&self, start: usize) -> Range<usize> {
        if self.open_definitions.is_empty() {
            start..self.reader.at
        } else {
            self.reference.clone()
        }
    }

    /// Notes the opener that has been read from `start` on.
    pub fn opener(&mut self, construct: Construct, start: usize) -> OpenerId {
        let written = self.reader.since(start).to_owned();
        self.openers.push(Opener { construct, written, in_pattern: self.in_pattern(start) });
        OpenerId::new(self.openers.len() - 1)
    }

    /// The cache of classes, with the current text and flags.
    pub fn scope(&mut self) -> Scope<'_> {
        Scope { classes: self.classes, pattern: self.reader.text, flags: self.flags }
    }

    /// The tree of a character, a class or an assertion, under the flags that are in force.
    pub fn leaf(&mut self, ast: &Ast) -> Result<Expr, Error> {
        let haystack = self.source.haystack;
        let hir = self.scope().leaf(ast, haystack)?;
        Ok(leaf::convert(&hir, self.sets))
    }

    /// Goes one level deeper, into what has opened at `start`.
    pub fn descend(&mut self, start: usize) -> Result<(), Error> {
        self.depth += 1;
        self.check_nesting(self.depth, start)
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    pub fn check_nesting(&self, levels: usize, start: usize) -> Result<(), Error> {
        if levels > limits::NESTING as usize {
            return Err(tree::too_deep(self.reader.text, start..self.reader.at));
        }
        Ok(())
    }

    /// Skips the white space and the `#` comments that `(?x)` ignores.
    pub fn skip_blanks(&mut self) -> Result<(), Error> {
        while self.is_verbose() {
            let start = self.reader.at;
            match (self.reader.next(), self.dialect) {
                (Some('#'), _) => _ = self.reader.skip_past('\n'),
                (Some(' ' | '\t' | '\n' | '\r' | '\x0C'), _)
                // PCRE2 skips these too.
                | (Some('\x0B' | '\u{85}' | '\u{2028}' | '\u{2029}'), Dialect::Extended) => {}
                (Some(c), Dialect::Extended) if c.is_whitespace() => {
                    return Err(self.reader.refuse(start, refusals::UNUSUAL_SPACE));
                }
                (Some(c), Dialect::Regex { .. }) if c.is_whitespace() => {}
                _ => {
                    self.reader.at = start;
                    break;
                }
            }
        }
        Ok(())
    }

    /// Skips what [`Self::skip_blanks`] does, and each `(?#...)`.
    pub fn skip_comments(&mut self) -> Result<(), Error> {
        self.skip_blanks()?;
        while self.reader.rest().starts_with("(?#") {
            let start = self.reader.at;
            loop {
                match self.reader.next() {
                    Some(')') => break,
                    Some('\\') if self.is_grok() => _ = self.reader.next(),
                    Some(_) => {}
                    None => return Err(self.reader.fail(start, &"unclosed comment")),
                }
            }
            self.skip_blanks()?;
        }
        Ok(())
    }
}

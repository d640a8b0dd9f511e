//! Moves through the pattern, or through one fragment.

use std::fmt::Display;
use std::ops::Range;

use regex_syntax::ast::Flag;

use crate::base::error::Error;
use crate::base::fragments::Fragment;
use crate::syntax::flags::Flags;

/// Some of what was written.
#[derive(Clone)]
pub struct Place<'a> {
    /// The pattern, or the line of a fragment.
    pub text: &'a str,
    pub span: Range<usize>,
    pub within: Option<Use<'a>>,
}

/// A fragment, and the bounds of the reference in the pattern that has led to it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Use<'a>(pub Fragment<'a>, pub [usize; 2]);

impl<'a> Place<'a> {
    pub fn as_str(&self) -> &'a str {
        &self.text[self.span.clone()]
    }

    pub fn in_pattern(&self) -> Range<usize> {
        self.within.map_or(self.span.clone(), |Use(_, [start, end])| start..end)
    }

    pub fn error(&self, fault: &str, help: Option<&str>) -> Error {
        let error = Error::at(self.text, self.span.clone(), fault, help);
        match self.within {
            Some(Use(fragment, [start, _])) => {
                error.in_fragment(fragment.name, fragment.offset, start)
            }
            None => error,
        }
    }
}

/// Where an escape stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Within {
    Pattern,
    Class,
    RangeEnd,
}

pub struct Reader<'a> {
    text: &'a str,
    pub at: usize,
    within: Option<Use<'a>>,
}

impl<'a> Reader<'a> {
    pub fn of_pattern(text: &'a str) -> Self {
        Self { text, at: 0, within: None }
    }

    pub fn of_fragment(fragment: Fragment<'a>, reference: &Place<'_>) -> Self {
        let Range { start, end } = reference.in_pattern();
        Self {
            at: fragment.start(),
            within: Some(Use(fragment, [start, end])),
            ..Self::of_pattern(fragment.line)
        }
    }

    /// Whether the dialect is Ruby's.
    pub fn is_fragment(&self) -> bool {
        self.within.is_some()
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn next(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.at += c.len_utf8())
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let is_there = self.rest().starts_with(text);
        self.at += if is_there { text.len() } else { 0 };
        is_there
    }

    pub fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let len = rest.find(|c| !test(c)).unwrap_or(rest.len());
        self.at += len;
        &rest[..len]
    }

    /// Says whether it has come to `last`, and not to the end.
    pub fn skip_past(&mut self, last: char) -> bool {
        self.take_while(|c| c != last);
        self.next().is_some()
    }

    /// Passes what `(?x)` hides.
    pub fn skip_blanks(&mut self, flags: Flags) {
        while flags.has(Flag::IgnoreWhitespace) {
            self.take_while(char::is_whitespace);
            if !self.eat("#") {
                break;
            }
            self.skip_past('\n');
        }
    }

    /// The same, and each `(?#...)`.
    pub fn skip_comments(&mut self, flags: Flags) -> Result<(), Error> {
        loop {
            self.skip_blanks(flags);
            let start = self.at;
            if !self.eat("(?#") {
                return Ok(());
            } else if !self.skip_past(')') {
                return Err(self.fail(start, &"unclosed comment"));
            }
        }
    }

    pub fn place(&self, span: Range<usize>) -> Place<'a> {
        Place { text: self.text, span, within: self.within }
    }

    pub fn since(&self, start: usize) -> Place<'a> {
        self.place(start..self.at)
    }

    /// An error about what has been read from `start` on.
    pub fn fail(&self, start: usize, fault: &dyn Display) -> Error {
        self.since(start).error(&fault.to_string(), None)
    }

    pub fn refuse(&self, start: usize, Refusal(fault, help): Refusal) -> Error {
        self.since(start).error(fault, Some(help))
    }
}

/// What is not supported, and what to do instead.
#[derive(Clone, Copy)]
pub struct Refusal(pub &'static str, pub &'static str);

impl Refusal {
    pub const BACK_REFERENCE: Self =
        Self("back-references are not supported", "capture both parts and compare them in Rust");
    pub const RECURSION: Self = Self(
        "recursion and calls of groups are not supported",
        "write the group out, or make it a fragment; for nesting without a limit, count in Rust",
    );
}

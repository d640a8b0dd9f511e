//! Moves through the pattern, or through one definition of its library.

use std::fmt::Display;
use std::ops::Range;

use super::refusals::Refusal;
use crate::base::error::Error;

/// A position in a text. On its way, the reader builds a *written-out* copy for people to read, in which
/// references are expanded and groups have no names.
pub struct Reader<'a> {
    /// The pattern, or the line of a definition.
    pub text: &'a str,
    /// The offset of the next character.
    pub at: usize,
    /// The written-out copy of `text[..copied]`.
    written_out: String,
    copied: usize,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, start: usize) -> Self {
        Self { text, at: start, written_out: String::new(), copied: start }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// What has been read from `start` on.
    pub fn since(&self, start: usize) -> &'a str {
        &self.text[start..self.at]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn next(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.at += c.len_utf8())
    }

    /// Skips `text` if it comes next, and says whether it did.
    pub fn eat(&mut self, text: &str) -> bool {
        let is_there = self.rest().starts_with(text);
        if is_there {
            self.at += text.len();
        }
        is_there
    }

    pub fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let len = rest.find(|c| !test(c)).unwrap_or(rest.len());
        self.at += len;
        &rest[..len]
    }

    /// Skips past the next `last`, or else to the end. It says whether it has found one.
    pub fn skip_past(&mut self, last: char) -> bool {
        self.take_while(|c| c != last);
        self.next().is_some()
    }

    /// Puts `shown` in the written-out copy, in place of what has been read from `start` on.
    pub fn show_as(&mut self, start: usize, shown: &str) {
        self.written_out += &self.text[self.copied..start];
        self.written_out += shown;
        self.copied = self.at;
    }

    pub fn into_written_out(self) -> String {
        self.written_out + &self.text[self.copied..]
    }

    pub fn error(&self, span: Range<usize>, fault: &dyn Display, help: Option<&str>) -> Error {
        Error::at(self.text, span, &fault.to_string(), help)
    }

    /// An error about what has been read from `start` on.
    pub fn fail(&self, start: usize, fault: &dyn Display) -> Error {
        self.error(start..self.at, fault, None)
    }

    /// An error with advice, about what has been read from `start` on.
    pub fn refuse(&self, start: usize, refusal: Refusal) -> Error {
        self.error(start..self.at, &refusal.fault, Some(refusal.help))
    }
}

//! The escapes of Ruby, whose syntax grok has.

use std::sync::LazyLock;

use ofa_common::nfa::{Toward, Wanted};
use regex_syntax::ast::{
    self, Ast, ClassAscii, ClassAsciiKind, ClassBracketed, ClassSet, ClassSetItem, ClassUnicodeKind,
};

use super::escape::Within;
use super::refusals;
use super::state::Parser;
use crate::base::error::Error;
use crate::syntax::classes::defined_as;
use crate::syntax::expr::{Around, Expr};
use crate::syntax::ruby;
use crate::syntax::sets::Set;
use crate::syntax::span::span_of;

/// The most bytes in one character of UTF-8.
const CHAR_BYTES: usize = 4;

impl<'a> Parser<'a> {
    /// Reads the rest of an escape, after the backslash at `start` and the `letter` that follows it.
    pub(super) fn ruby_escape(
        &mut self,
        start: usize,
        letter: char,
        within: Within,
    ) -> Result<Ast, Error> {
        match letter {
            'd' | 'D' | 's' | 'S' | 'w' | 'W' | 'a' | 'f' | 'n' | 'r' | 't' | 'v' => {
                self.escape_of_regex(start)
            }
            'A' | 'z' if within == Within::Pattern => self.escape_of_regex(start),
            'h' | 'H' => Ok(self.posix_alone(start, ClassAsciiKind::Xdigit, letter == 'H')),
            'p' | 'P' => self.property(start, letter),
            'x' => self.bytes_of_character(start),
            'u' => self.code_point(start),
            // Before anything else, a backslash changes nothing.
            _ => Ok(self.literal(start, letter)),
        }
    }

    /// Ruby's `\b`, or with `NoMatch` its `\B`. They are built from look-arounds, because Ruby has other
    /// word characters than `regex`.
    pub(super) fn ruby_word_boundary(&mut self, boundary: Wanted) -> Expr {
        static WORD: LazyLock<Set> =
            LazyLock::new(|| Set::of_class(&defined_as(ruby::WORD_OF_BOUNDARIES)));
        let word = Expr::Set(self.sets.intern(&WORD));
        let width = word.width(self.sets);
        let test = |toward, wanted| {
            Expr::Around(Around::new(toward, wanted, width), Box::new(word.clone()))
        };
        // Whether a word character has to come next, after one and after anything else.
        let after_word = if boundary == Wanted::Match { Wanted::NoMatch } else { Wanted::Match };
        let after_other = boundary;
        Expr::Alternation(vec![
            Expr::concat([test(Toward::Behind, Wanted::Match), test(Toward::Ahead, after_word)]),
            Expr::concat([test(Toward::Behind, Wanted::NoMatch), test(Toward::Ahead, after_other)]),
        ])
    }

    /// Reads the rest of `\p{Name}`, `\P{Name}` or `\p{^Name}`. The POSIX classes are properties too.
    fn property(&mut self, start: usize, letter: char) -> Result<Ast, Error> {
        let is_opened = self.reader.eat("{");
        let is_negated = (letter == 'P') != self.reader.eat("^");
        let name = self.reader.take_while(|c| is_opened && c != '}');
        if !is_opened || !self.reader.eat("}") {
            return Err(self.reader.refuse(start, refusals::RUBY_PROPERTY));
        }
        self.count_named_class(start)?;
        let plain_name = name.replace([' ', '-', '_'], "").to_ascii_lowercase();
        // Unlike `[[:punct:]]`, the property has no symbols such as `$`.
        let posix =
            ClassAsciiKind::from_name(&plain_name).filter(|it| *it != ClassAsciiKind::Punct);
        if let Some(kind) = posix {
            return Ok(self.posix_alone(start, kind, is_negated));
        }
        Ok(Ast::class_unicode(ast::ClassUnicode {
            span: span_of(start..self.reader.at),
            negated: is_negated,
            kind: ClassUnicodeKind::Named(name.to_owned()),
        }))
    }

    /// A POSIX class, as if it stood alone in brackets.
    fn posix_alone(&self, start: usize, kind: ClassAsciiKind, negated: bool) -> Ast {
        let span = span_of(start..self.reader.at);
        let item = ClassSetItem::Ascii(ClassAscii { span, kind, negated: false });
        Ast::class_bracketed(ClassBracketed { span, negated, kind: ClassSet::Item(item) })
    }

    /// Reads the rest of `\x41`, or of `\xC3\xA9` for the two bytes of `é`.
    fn bytes_of_character(&mut self, start: usize) -> Result<Ast, Error> {
        let mut bytes = Vec::new();
        while let Ok(byte) = u8::from_str_radix(self.hex_digits(2), 16) {
            bytes.push(byte);
            if let Some(c) = str::from_utf8(&bytes).ok().and_then(|text| text.chars().next()) {
                return Ok(self.literal(start, c));
            } else if bytes.len() == CHAR_BYTES || !self.reader.eat(r"\x") {
                break;
            }
        }
        Err(self.reader.refuse(start, refusals::RUBY_HEX))
    }

    /// Reads the rest of `\u00E9` or `\u{E9}`.
    fn code_point(&mut self, start: usize) -> Result<Ast, Error> {
        let has_braces = self.reader.eat("{");
        let digits = self.hex_digits(if has_braces { 6 } else { 4 });
        let is_whole = if has_braces { self.reader.eat("}") } else { digits.len() == 4 };
        match u32::from_str_radix(digits, 16).ok().and_then(char::from_u32) {
            Some(c) if is_whole => Ok(self.literal(start, c)),
            _ => Err(self.reader.refuse(start, refusals::RUBY_CODE_POINT)),
        }
    }

    fn hex_digits(&mut self, most: usize) -> &'a str {
        let start = self.reader.at;
        let digits = self.reader.rest().bytes().take(most).take_while(u8::is_ascii_hexdigit);
        self.reader.at += digits.count();
        self.reader.since(start)
    }
}

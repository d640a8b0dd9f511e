//! Reads whatever starts with a backslash.

use ofa_common::nfa::{Toward, Wanted};
use regex_syntax::ast::{self, Ast, ErrorKind, Flag};

use super::refusals::{self, Refusal};
use super::state::{Dialect, Parser};
use crate::base::byte_set::ByteSet;
use crate::base::error::Error;
use crate::base::limits;
use crate::base::options::Haystack;
use crate::syntax::classes::defined_as;
use crate::syntax::expr::Expr;
use crate::syntax::look::Look;
use crate::syntax::sets::Set;
use crate::syntax::span::{offsets, span_of};
use crate::syntax::tree::{self, Construct};

/// Where an escape stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Within {
    Pattern,
    Class,
}

impl Parser<'_> {
    /// Reads an escape outside a class.
    pub(super) fn escape(&mut self) -> Result<Expr, Error> {
        let start = self.reader.at;
        if self.reader.eat(r"\Z") {
            // Python's way to name a group shows where the pattern may be from.
            if !self.is_grok() && self.reader.text.contains("(?P<") {
                return Err(self.reader.refuse(start, refusals::END_IN_PYTHON));
            }
            return Ok(self.end_before_last_line_end(start));
        } else if self.reader.eat(r"\R") {
            return Ok(self.line_break(start));
        } else if self.is_grok() && self.reader.eat(r"\b") {
            return Ok(self.ruby_word_boundary(Wanted::Match));
        } else if self.is_grok() && self.reader.eat(r"\B") {
            return Ok(self.ruby_word_boundary(Wanted::NoMatch));
        }
        match &self.escaped_leaf(Within::Pattern)? {
            Ast::Literal(literal) => self.character(literal),
            other => self.folding_leaf(other),
        }
    }

    /// `\Z` is `\z|(?=\n\z)`.
    fn end_before_last_line_end(&mut self, start: usize) -> Expr {
        let opener = self.opener(Construct::Around(Toward::Ahead, Wanted::Match), start);
        let last_line_end = Expr::concat([self.exactly('\n'), Expr::Look(Look::END)]);
        Expr::Alternation(vec![Expr::Look(Look::END), self.around(opener, last_line_end)])
    }

    /// `\R` is `\r\n`, `\r(?!\n)`, or another character that ends a line.
    fn line_break(&mut self, start: usize) -> Expr {
        let opener = self.opener(Construct::Around(Toward::Ahead, Wanted::NoMatch), start);
        let line_feed = self.exactly('\n');
        let after_return = vec![line_feed.clone(), self.around(opener, line_feed)];
        let with_return = Expr::concat([self.exactly('\r'), Expr::Alternation(after_return)]);
        let others = if self.source.haystack == Haystack::Bytes && !self.flags.has(Flag::Unicode) {
            Set::Bytes(ByteSet::range(b'\n', b'\x0C').union(ByteSet::of(0x85)))
        } else {
            Set::of_class(&defined_as(r"[\n\v\f\x85\u2028\u2029]"))
        };
        Expr::Alternation(vec![with_return, Expr::Set(self.sets.intern(&others))])
    }

    fn exactly(&mut self, c: char) -> Expr {
        Expr::Set(self.sets.intern(&Set::of_char(c)))
    }

    /// Reads an escape that stands for a character, a class or an assertion.
    pub(super) fn escaped_leaf(&mut self, within: Within) -> Result<Ast, Error> {
        let start = self.reader.at;
        self.reader.next();
        self.check_hidden_reference(start)?;
        let Some(letter) = self.reader.next() else {
            return Err(self.reader.fail(start, &ErrorKind::EscapeUnexpectedEof));
        };
        if let Some(refusal) = unsupported(letter, self.reader.peek()) {
            return Err(self.reader.refuse(start, refusal));
        }
        let refusal = match (letter, within) {
            ('e', _) => return Ok(self.literal(start, '\x1B')),
            ('b', Within::Class) => return Ok(self.literal(start, '\x08')),
            ('<' | '>', Within::Class) => return Ok(self.literal(start, letter)),
            _ if self.is_grok() => return self.ruby_escape(start, letter, within),
            ('<' | '>', _) if self.is_in_fragment() => refusals::ANGLE_IN_FRAGMENT,
            ('<' | '>', _) if self.dialect == Dialect::Extended => refusals::EDGE_OR_ANGLE,
            ('v', _) if self.dialect == Dialect::Extended => refusals::TAB_OR_LINE_END,
            ('h', _) => refusals::HEX_OR_BLANK,
            ('H', _) => refusals::NOT_HEX_OR_BLANK,
            _ => {
                self.skip_argument(letter)?;
                return self.escape_of_regex(start);
            }
        };
        Err(self.refuse_unless_grok(start, refusal))
    }

    /// [`Self::verbatim`] as a node of regex-syntax's tree.
    pub(super) fn literal(&self, start: usize, c: char) -> Ast {
        Ast::literal(self.verbatim(start, c))
    }

    /// The character `c` as a literal, whose span is the text from `start` on.
    pub(super) fn verbatim(&self, start: usize, c: char) -> ast::Literal {
        ast::Literal { span: span_of(start..self.reader.at), kind: ast::LiteralKind::Verbatim, c }
    }

    /// Has regex-syntax parse the escape from `start` on, and moves the spans of the result to our text.
    pub(super) fn escape_of_regex(&mut self, start: usize) -> Result<Ast, Error> {
        let mut parser =
            ast::parse::ParserBuilder::new().ignore_whitespace(self.is_verbose()).build();
        let mut leaf = parser.parse(self.reader.since(start)).map_err(|error| {
            let span = offsets(error.span());
            self.reader.error(start + span.start..start + span.end, error.kind(), None)
        })?;
        if let Ast::ClassPerl(_) | Ast::ClassUnicode(_) = leaf {
            self.count_named_class(start)?;
        }
        let span = span_of(start..self.reader.at);
        match &mut leaf {
            Ast::Literal(literal) => literal.span = span,
            Ast::Assertion(assertion) => assertion.span = span,
            Ast::ClassPerl(class) => class.span = span,
            Ast::ClassUnicode(class) => class.span = span,
            _ => return Err(self.reader.fail(start, &ErrorKind::EscapeUnrecognized)),
        }
        Ok(leaf)
    }

    /// Counts the class from `start` on towards the limit on named classes.
    pub(super) fn count_named_class(&mut self, start: usize) -> Result<(), Error> {
        self.named_classes += 1;
        if self.named_classes > limits::NAMED_CLASSES {
            return Err(tree::too_many_named_classes(self.reader.text, start..self.reader.at));
        }
        Ok(())
    }

    /// Skips the rest of an escape that `regex` has, such as the digits of `\x41`. regex-syntax then finds
    /// any fault in it.
    fn skip_argument(&mut self, letter: char) -> Result<(), Error> {
        let start = self.reader.at;
        let digits = match letter {
            'b' if self.reader.eat("{") => {
                self.skip_blanks()?;
                // `\b{2}` is a repeat.
                if !self.reader.peek().is_some_and(|c| c.is_ascii_alphabetic() || c == '-') {
                    self.reader.at = start;
                    return Ok(());
                }
                return self.skip_past_brace();
            }
            'p' | 'P' => 1,
            'x' => 2,
            'u' => 4,
            'U' => 8,
            _ => return Ok(()),
        };
        for digit in 0..digits {
            self.skip_blanks()?;
            if self.reader.next() == Some('{') && digit == 0 {
                return self.skip_past_brace();
            }
        }
        Ok(())
    }

    fn skip_past_brace(&mut self) -> Result<(), Error> {
        loop {
            self.skip_blanks()?;
            if matches!(self.reader.next(), None | Some('}')) {
                return Ok(());
            }
        }
    }

    /// Refuses a reference inside a class or after a backslash. Logstash expands it even there, so it may
    /// be meant as one.
    pub(super) fn check_hidden_reference(&mut self, start: usize) -> Result<(), Error> {
        if self.source.library.is_some() && self.is_at_reference() {
            self.reader.skip_past('}');
            return Err(self.reader.refuse(start, refusals::HIDDEN_REFERENCE));
        }
        Ok(())
    }
}

/// Why ofa refuses the escape that has this letter and this character after it, if it does.
fn unsupported(letter: char, next: Option<char>) -> Option<Refusal> {
    Some(match (letter, next) {
        ('g', Some('<' | '\'')) => refusals::RECURSION,
        ('1'..='7', Some('0'..='7')) => refusals::BACK_REFERENCE_OR_OCTAL,
        ('1'..='9' | 'g' | 'k', _) => refusals::BACK_REFERENCE,
        ('0' | 'o', _) => refusals::OCTAL,
        ('c', _) | ('C' | 'M', Some('-')) => refusals::CONTROL,
        ('K', _) => refusals::KEEP,
        ('G', _) => refusals::LAST_END,
        ('Q', _) => refusals::QUOTE,
        ('X', _) => refusals::GRAPHEME,
        _ => return None,
    })
}

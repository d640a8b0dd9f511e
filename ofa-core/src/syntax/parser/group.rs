//! Reads whatever opens with `(`: groups, look-arounds, atomic groups and flags.

use ofa_common::nfa::{Toward, Wanted};
use regex_syntax::ast::{ErrorKind, Flag};

use super::reference::field_name;
use super::refusals::{self, Refusal};
use super::state::{Capture, Dialect, Parser, PlainBrackets};
use crate::base::error::Error;
use crate::base::ids::{Id, OpenerId};
use crate::base::limits;
use crate::syntax::around;
use crate::syntax::expr::{Around, Atomic, Expr};
use crate::syntax::flags::Flags;
use crate::syntax::tree::{Construct, WrittenAround, too_large};

/// What follows the `(` of each look-around.
const AROUNDS: [(&str, Toward, Wanted); 4] = [
    ("?=", Toward::Ahead, Wanted::Match),
    ("?!", Toward::Ahead, Wanted::NoMatch),
    ("?<=", Toward::Behind, Wanted::Match),
    ("?<!", Toward::Behind, Wanted::NoMatch),
];

/// What stands before and after the name of a group.
const NAME_QUOTES: [(&str, char); 3] = [("?<", '>'), ("?P<", '>'), ("?'", '\'')];

/// What follows the `(` of the groups that ofa refuses.
const UNSUPPORTED: [(&str, Refusal); 6] = [
    ("?P=", refusals::BACK_REFERENCE),
    ("?P>", refusals::RECURSION),
    ("?&", refusals::RECURSION),
    ("?(", refusals::CONDITIONAL),
    ("?|", refusals::BRANCH_RESET),
    ("?~", refusals::ABSENT_GROUP),
];

impl Parser<'_> {
    /// Reads a group. It gives `None` if the brackets only set flags for what follows.
    pub(super) fn group(&mut self) -> Result<Option<Expr>, Error> {
        let start = self.reader.at;
        self.reader.next();
        if !self.is_grok() {
            self.skip_blanks()?;
        }
        let reader = &mut self.reader;
        if let Some((_, toward, wanted)) = AROUNDS.into_iter().find(|(text, ..)| reader.eat(text)) {
            return self.look_around(start, toward, wanted).map(Some);
        } else if let Some((_, quote)) = NAME_QUOTES.into_iter().find(|(text, _)| reader.eat(text))
        {
            let name = self.name(quote)?;
            self.reader.show_as(start, "(");
            return self.capture(start, Some(name), Self::body).map(Some);
        } else if let Some(refusal) = self.unsupported_group() {
            return Err(self.reader.refuse(start, refusal));
        }

        if self.reader.eat("?>") {
            let opener = self.opener(Construct::Atomic, start);
            Ok(Some(Expr::Atomic(Atomic::Written(opener), Box::new(self.body(start)?))))
        } else if self.reader.eat("?") {
            self.flag_group(start)
        } else if self.plain_brackets_capture() {
            self.capture(start, None, Self::body).map(Some)
        } else {
            self.reader.show_as(start, "(?:");
            self.body(start).map(Some)
        }
    }

    /// Whether brackets without a name capture at this place.
    fn plain_brackets_capture(&self) -> bool {
        self.open_definitions.is_empty()
            && (self.around_depth == 0 || self.plain_brackets == PlainBrackets::Capture)
    }

    /// Reads the branches and the closing bracket of the group that has opened at `start`.
    fn body(&mut self, start: usize) -> Result<Expr, Error> {
        let body = self.nested(start, Self::branches)?;
        if !self.reader.eat(")") {
            return Err(self.reader.error(start..start + 1, &ErrorKind::GroupUnclosed, None));
        }
        Ok(body)
    }

    /// Runs `inner` one level deeper, in what has opened at `start`.
    pub(super) fn nested(
        &mut self,
        start: usize,
        inner: impl FnOnce(&mut Self) -> Result<Expr, Error>,
    ) -> Result<Expr, Error> {
        self.descend(start)?;
        let body = inner(self)?;
        self.ascend();
        self.height += 1;
        self.check_nesting(self.height, start)?;
        Ok(body)
    }

    /// Numbers the capturing group that has opened at `start`, and has `body` read the rest of it.
    pub(super) fn capture(
        &mut self,
        start: usize,
        name: Option<String>,
        body: impl FnOnce(&mut Self, usize) -> Result<Expr, Error>,
    ) -> Result<Expr, Error> {
        let is_in_definition = !self.open_definitions.is_empty();
        self.captures.push(Capture {
            name,
            in_pattern: self.in_pattern(start),
            is_in_definition,
            is_union: false,
        });
        let number = self.captures.len();
        let body_start = self.reader.at;
        let body = body(self, start)?;
        self.captures[number - 1].is_union = self.last_union.take() == Some(body_start);
        Ok(Expr::Group(number, Box::new(body)))
    }

    /// Reads the rest of the look-around that has opened at `start`.
    fn look_around(&mut self, start: usize, toward: Toward, wanted: Wanted) -> Result<Expr, Error> {
        let opener = self.opener(Construct::Around(toward, wanted), start);
        let opener_span = start..self.reader.at;
        self.around_depth += 1;
        if self.around_depth > limits::AROUND_NESTING {
            let fault =
                format!("look-arounds are over the nesting limit of {}", limits::AROUND_NESTING);
            let help = "test the inner conditions in Rust";
            return Err(self.reader.error(opener_span, &fault, Some(help)));
        }
        let body = self.body(start)?;
        // The groups of a negative look-around never take part.
        let body = if wanted == Wanted::Match { body } else { body.without_groups() };
        self.around_depth -= 1;
        if body.size() > limits::NFA_STATES {
            return Err(too_large());
        } else if toward == Toward::Behind
            && !body.tags().is_empty()
            && !around::has_one_length(&body, self.sets)
        {
            let fault = "a look-behind of varying length cannot hold a capturing group";
            let help = "write `(?:...)` for the group, or match this text outside the look-behind to capture it";
            return Err(self.reader.error(opener_span, &fault, Some(help)));
        }
        Ok(self.around(opener, body))
    }

    /// Builds the look-around that has this opener, and notes it for the inspector.
    pub(super) fn around(&mut self, opener: OpenerId, body: Expr) -> Expr {
        let opener = self.openers[opener.index()].clone();
        let Construct::Around(toward, wanted) = opener.construct else {
            unreachable!("the caller has opened a look-around")
        };
        let width = body.width(self.sets);
        self.arounds.push(WrittenAround { opener, width, is_long: around::is_long(&body) });
        let has_groups = !body.tags().is_empty();
        around::build(Around { toward, wanted, width, has_groups }, body, self.sets)
    }

    /// Reads the name of a group, and the `quote` after it.
    fn name(&mut self, quote: char) -> Result<String, Error> {
        let start = self.reader.at;
        let is_grok = self.is_grok();
        let written = match self.reader.peek() {
            _ if is_grok => self.reader.take_while(|c| c != quote && c != ')'),
            Some(c) if c == '_' || c.is_alphabetic() => {
                self.reader.take_while(|c| c.is_alphanumeric() || "_.[]".contains(c))
            }
            _ => "",
        };
        let end = self.reader.at;
        match self.reader.next() {
            None => Err(self.reader.fail(end, &ErrorKind::GroupNameUnexpectedEof)),
            Some(c) if c != quote => Err(self.reader.refuse(end, refusals::SIGN_IN_NAME)),
            _ if written.is_empty() => {
                Err(self.reader.error(start..end, &ErrorKind::GroupNameEmpty, None))
            }
            // Logstash reads a name as it does the inside of `%{NAME:field:type}`.
            _ if is_grok => Ok(field_name(written.split(':').nth(1).unwrap_or(written))),
            _ => Ok(written.to_owned()),
        }
    }

    /// Reads the rest of `(?flags)` or `(?flags:...)`, whose `(?` is at `start`.
    fn flag_group(&mut self, start: usize) -> Result<Option<Expr>, Error> {
        let outer = self.flags;
        self.flags = self.changed_flags()?;
        if self.reader.eat(":") {
            let body = self.body(start)?;
            self.flags = outer;
            return Ok(Some(body));
        }
        self.reader.next();
        match self.reader.since(start) {
            "(?)" => Err(self.reader.fail(start, &ErrorKind::RepetitionMissing)),
            // In Ruby, `a(?i)b|c` is `a(?i:b|c)`.
            _ if self.is_grok() => self.nested(start, Self::branches).map(Some),
            "(?R)" if self.dialect == Dialect::Extended && self.has_begun => {
                Err(self.reader.refuse(start, refusals::CRLF_OR_RECURSION))
            }
            _ => Ok(None),
        }
    }

    /// Reads letters up to a `:` or a `)`, and gives the flags that they make.
    fn changed_flags(&mut self) -> Result<Flags, Error> {
        let first = self.reader.at;
        let mut flags = self.flags;
        let mut is_on = true;
        while !matches!(self.reader.peek(), Some(':' | ')')) {
            let start = self.reader.at;
            let earlier = self.reader.since(first);
            let Some(letter) = self.reader.next() else {
                return Err(self.reader.fail(start, &ErrorKind::FlagUnexpectedEof));
            };
            let flag = match letter {
                _ if earlier.contains(letter) && !self.is_grok() => {
                    return Err(self.reader.fail(start, &"duplicate flag"));
                }
                '-' => {
                    is_on = false;
                    continue;
                }
                'i' => Flag::CaseInsensitive,
                'x' => Flag::IgnoreWhitespace,
                'm' if self.is_grok() => Flag::DotMatchesNewLine,
                _ if self.is_grok() => return Err(self.reader.refuse(start, refusals::RUBY_FLAG)),
                'm' if self.is_in_fragment() => {
                    return Err(self.refuse_unless_grok(start, refusals::MULTI_LINE_IN_FRAGMENT));
                }
                'm' => Flag::MultiLine,
                's' => Flag::DotMatchesNewLine,
                'u' => Flag::Unicode,
                'R' => Flag::CRLF,
                'U' => Flag::SwapGreed,
                // PCRE2 needs it for groups that share a name.
                'J' => continue,
                _ => return Err(self.reader.fail(start, &ErrorKind::FlagUnrecognized)),
            };
            flags = flags.set(flag, is_on);
        }
        if self.reader.since(first).ends_with('-') && !self.is_grok() {
            return Err(self.reader.fail(self.reader.at - 1, &ErrorKind::FlagDanglingNegation));
        }
        Ok(flags)
    }

    /// Skips the opener of a group that ofa does not support, if one follows the `(`.
    fn unsupported_group(&mut self) -> Option<Refusal> {
        let reader = &mut self.reader;
        // As in `(?1)` and `(?-1)`.
        let is_call = reader.rest().strip_prefix('?').is_some_and(|rest| {
            rest.trim_start_matches(['+', '-']).starts_with(|c: char| c.is_ascii_digit())
        });
        // As in `(*SKIP)` and `(*:name)`.
        let is_verb = reader
            .rest()
            .strip_prefix('*')
            .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == ':'));
        if is_call {
            reader.skip_past(')');
            Some(refusals::RECURSION)
        } else if is_verb {
            reader.skip_past(')');
            Some(refusals::VERB)
        } else {
            UNSUPPORTED.into_iter().find_map(|(text, refusal)| reader.eat(text).then_some(refusal))
        }
    }
}

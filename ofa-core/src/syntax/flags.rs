//! The flags that are in force at one place of a pattern.

use regex_syntax::ast::{self, Ast, Flag};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{self, Hir};

use super::span::offsets;
use crate::base::error::Error;
use crate::base::options::Haystack;

/// A bit for each flag that is on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Flags(u8);

impl Flags {
    pub const DEFAULT: Self = Self(1 << Flag::Unicode as u8);

    /// The bit that gives classes their meaning in Ruby. No `(?...)` sets it, and regex-syntax leaves it
    /// free.
    const RUBY: u8 = 1 << 7;

    /// The flags that a pattern for grok starts with. Logstash lets `.` match a line end, and in Ruby `$`
    /// is always the end of a line.
    pub const GROK: Self = Self(
        Self::DEFAULT.0
            | Self::RUBY
            | 1 << Flag::DotMatchesNewLine as u8
            | 1 << Flag::MultiLine as u8,
    );

    pub fn is_ruby(self) -> bool {
        self.0 & Self::RUBY != 0
    }

    pub fn has(self, flag: Flag) -> bool {
        self.0 >> flag as u8 & 1 != 0
    }

    pub fn set(self, flag: Flag, is_on: bool) -> Self {
        Self(self.0 & !(1 << flag as u8) | u8::from(is_on) << flag as u8)
    }

    /// The flags after the changes of a `(?i-s)` or the like.
    pub fn with(self, changes: &ast::Flags) -> Self {
        changes.items.iter().fold(self, |flags, item| match item.kind {
            ast::FlagsItemKind::Flag(flag) => {
                flags.set(flag, changes.flag_state(flag) == Some(true))
            }
            ast::FlagsItemKind::Negation => flags,
        })
    }

    /// What regex-syntax makes of one part of a pattern under these flags.
    pub fn translate(self, pattern: &str, part: &Ast, haystack: Haystack) -> Result<Hir, Error> {
        let mut translator = TranslatorBuilder::new()
            .utf8(haystack == Haystack::Text)
            .case_insensitive(self.has(Flag::CaseInsensitive))
            .multi_line(self.has(Flag::MultiLine))
            .dot_matches_new_line(self.has(Flag::DotMatchesNewLine))
            .crlf(self.has(Flag::CRLF))
            .unicode(self.has(Flag::Unicode))
            .build();
        translator.translate(pattern, part).map_err(|error| {
            let help = match error.kind() {
                hir::ErrorKind::InvalidUtf8 => {
                    Some("use `ofa::bytes::ofa!` to search `&[u8]`, or remove `(?-u)`")
                }
                hir::ErrorKind::UnicodeNotAllowed => {
                    Some("remove `(?-u)`, or wrap this in `(?u:...)`")
                }
                _ => None,
            };
            Error::at(pattern, offsets(error.span()), &error.kind().to_string(), help)
        })
    }
}

//! Reads a pattern, and writes it anew.

use std::ops::Range;

use regex_syntax::ast::ErrorKind;

use super::output::Respelt;
use super::reader::{Place, Reader, Within};
use crate::base::error::Error;
use crate::base::limits;
use crate::syntax::flags::Flags;
use crate::syntax::source::Source;

/// What a `+` means after a greedy repeat.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Plus {
    /// As in `regex`, which takes the pattern.
    Repeats,
    Possessive,
}

pub fn respell(source: Source<'_>, plus: Plus) -> Result<Respelt<'_>, Error> {
    let (out, chain) = (Respelt::new(source.pattern), Vec::new());
    let mut speller = Speller {
        source,
        plus,
        out,
        chain,
        read: source.pattern.len(),
        reread: 0,
        depth: 0,
        crlf: Crlf::AtStart,
        is_perl: false,
    };
    speller.unit(&mut Reader::of_pattern(source.pattern), Flags::DEFAULT)?;
    match speller.crlf {
        Crlf::Doubtful(error) if speller.is_perl => Err(error),
        _ => Ok(speller.out),
    }
}

/// `(?R)` is a flag in `regex`, and recursion in PCRE2.
pub enum Crlf {
    /// Nothing has been matched yet, so it could not be recursion.
    AtStart,
    Unseen,
    Doubtful(Error),
}

pub struct Speller<'a> {
    pub source: Source<'a>,
    pub plus: Plus,
    pub out: Respelt<'a>,
    /// The fragments that are being read, the outermost first.
    pub chain: Vec<&'a str>,
    /// The bytes of the pattern, and of each use of a fragment.
    pub read: usize,
    /// Those that have been read in vain, in search of the end of a class.
    pub reread: usize,
    depth: usize,
    pub crlf: Crlf,
    /// Whether it has an atomic group, or a possessive repeat other than `++`.
    pub is_perl: bool,
}

impl<'a> Speller<'a> {
    /// All of the pattern, or of a fragment.
    pub fn unit(&mut self, reader: &mut Reader<'a>, flags: Flags) -> Result<(), Error> {
        self.branches(reader, flags)?;
        let start = reader.at;
        if reader.eat(")") { Err(reader.fail(start, &ErrorKind::GroupUnopened)) } else { Ok(()) }
    }

    /// Up to a closing bracket, or the end.
    pub fn branches(&mut self, reader: &mut Reader<'a>, mut flags: Flags) -> Result<(), Error> {
        loop {
            reader.skip_comments(flags)?;
            let (start, atom) = (reader.at, self.out.text.len());
            if reader.repeat(flags)?.is_some() {
                return Err(reader
                    .place(start..start)
                    .error(&ErrorKind::RepetitionMissing.to_string(), None));
            }
            let is_atom = match reader.peek() {
                None | Some(')') => return Ok(()),
                Some('(') => self.group(reader, &mut flags)?,
                Some(c) => self.plain(reader, c, flags)?,
            };
            if is_atom {
                if let Crlf::AtStart = self.crlf {
                    self.crlf = Crlf::Unseen;
                }
                self.repeats(reader, (start, atom), flags)?;
            }
        }
    }

    /// Anything but a group or a repeat. It says whether that can be repeated.
    fn plain(&mut self, reader: &mut Reader<'a>, c: char, flags: Flags) -> Result<bool, Error> {
        let start = reader.at;
        match c {
            '[' => self.class(reader, flags)?,
            '\\' => self.escape(reader, flags, Within::Pattern)?,
            '%' if self.reference(reader, flags)? => {}
            _ => {
                reader.next();
                if c == '{' {
                    self.out.push(reader.since(start), r"\{");
                } else {
                    self.out.copy(reader.since(start));
                }
            }
        }
        Ok(c != '|')
    }

    /// Runs `inner` one level deeper than the opener at `span`.
    pub fn nest(
        &mut self,
        reader: &mut Reader<'a>,
        span: Range<usize>,
        inner: impl FnOnce(&mut Self, &mut Reader<'a>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.depth += 1;
        if self.depth > limits::NESTING as usize {
            return Err(too_deep(&reader.place(span)));
        }
        inner(self, reader)?;
        self.depth -= 1;
        Ok(())
    }
}

pub const TOO_DEEP_HELP: &str = "remove groups that are not needed";

pub fn too_deep_fault() -> String {
    format!("the pattern is over the nesting limit of {}", limits::NESTING)
}

pub fn too_deep(place: &Place<'_>) -> Error {
    place.error(&too_deep_fault(), Some(TOO_DEEP_HELP))
}

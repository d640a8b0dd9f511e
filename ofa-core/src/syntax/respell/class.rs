//! Classes in brackets.
//!
//! In `regex` a `[` opens a class within a class, and in PCRE2 it is a character. The first reading
//! holds unless the class would never close by it, as `[^[(]` would not.

use regex_syntax::ast::{ClassAsciiKind, ErrorKind};

use super::reader::{Reader, Within};
use super::speller::Speller;
use crate::base::error::Error;
use crate::base::limits;
use crate::syntax::flags::Flags;

/// What a `[` is inside a class.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Bracket {
    Nests,
    Literal,
}

impl<'a> Speller<'a> {
    pub(super) fn class(&mut self, reader: &mut Reader<'a>, flags: Flags) -> Result<(), Error> {
        let (start, len) = (reader.at, self.out.text.len());
        // What is at fault in a class that never closes may be fine outside it.
        if let Ok(true) = self.members(reader, flags, Bracket::Nests) {
            return Ok(());
        }
        self.reread += reader.at - start;
        reader.at = start;
        self.out.truncate(len);
        if self.reread <= limits::REREAD_BYTES && self.members(reader, flags, Bracket::Literal)? {
            Ok(())
        } else {
            Err(reader.place(start..start + 1).error(&ErrorKind::ClassUnclosed.to_string(), None))
        }
    }

    /// Says whether the class closes.
    fn members(
        &mut self,
        reader: &mut Reader<'a>,
        flags: Flags,
        bracket: Bracket,
    ) -> Result<bool, Error> {
        let mut depth = 0;
        loop {
            let start = reader.at;
            reader.skip_blanks(flags);
            if reader.rest().is_empty() {
                return Ok(false);
            } else if (depth > 0 && named_class(reader))
                || ["&&", "--", "~~"].iter().any(|it| reader.eat(it))
            {
                self.out.copy(reader.since(start));
            } else if (depth == 0 || bracket == Bracket::Nests) && reader.eat("[") {
                opening(reader, flags);
                depth += 1;
                self.out.copy(reader.since(start));
            } else if reader.eat("]") {
                depth -= 1;
                self.out.copy(reader.since(start));
                if depth == 0 {
                    return Ok(true);
                }
            } else {
                self.out.copy(reader.since(start));
                self.range(reader, flags)?;
            }
        }
    }

    /// A member, and the end of its range if it has one.
    fn range(&mut self, reader: &mut Reader<'a>, flags: Flags) -> Result<(), Error> {
        let is_class = reader
            .rest()
            .strip_prefix('\\')
            .is_some_and(|it| it.starts_with(|c| "dDsSwWhHpP".contains(c)));
        self.member(reader, flags, Within::Class)?;
        let start = reader.at;
        reader.skip_blanks(flags);
        let has_dash = reader.eat("-");
        reader.skip_blanks(flags);
        if !has_dash || matches!(reader.peek(), None | Some(']' | '-')) {
            reader.at = start;
        } else if is_class && reader.is_fragment() {
            self.out.push(reader.since(start), r"\-");
        } else {
            self.out.copy(reader.since(start));
            self.member(reader, flags, Within::RangeEnd)?;
        }
        Ok(())
    }

    fn member(
        &mut self,
        reader: &mut Reader<'a>,
        flags: Flags,
        within: Within,
    ) -> Result<(), Error> {
        let start = reader.at;
        if reader.peek() == Some('\\') {
            return self.escape(reader, flags, within);
        } else if reader.next() == Some('[') {
            self.out.push(reader.since(start), r"\[");
        } else {
            self.out.copy(reader.since(start));
        }
        Ok(())
    }
}

/// Passes a `^`, and the dashes or the `]` that are characters at the start of a class.
fn opening(reader: &mut Reader<'_>, flags: Flags) {
    let mut eat = |text| {
        reader.skip_blanks(flags);
        reader.eat(text)
    };
    eat("^");
    if !eat("]") {
        while eat("-") {}
    }
}

/// Passes one such as `[:alpha:]`.
fn named_class(reader: &mut Reader<'_>) -> bool {
    let start = reader.at;
    let is_named = reader.eat("[:") && {
        reader.eat("^");
        ClassAsciiKind::from_name(reader.take_while(|c| c.is_ascii_lowercase())).is_some()
            && reader.eat(":]")
    };
    reader.at = if is_named { reader.at } else { start };
    is_named
}

//! Whatever starts with a backslash.

use ofa_format::nfa::{Toward, Wanted};
use regex_syntax::ast::{ErrorKind, Flag};

use super::output::Kind;
use super::reader::{Place, Reader, Refusal, Within};
use super::speller::Speller;
use crate::base::error::Error;
use crate::base::options::Haystack;
use crate::syntax::flags::Flags;

impl<'a> Speller<'a> {
    pub(super) fn escape(
        &mut self,
        reader: &mut Reader<'a>,
        flags: Flags,
        within: Within,
    ) -> Result<(), Error> {
        let (start, is_ruby) = (reader.at, reader.is_fragment());
        reader.next();
        let letter =
            reader.next().ok_or_else(|| reader.fail(start, &ErrorKind::EscapeUnexpectedEof))?;
        let place = reader.since(start);
        match (letter, within) {
            ('Z', Within::Pattern) => self.around(&place, (r"(?:\z|", Wanted::Match, r"\n\z))")),
            ('R', Within::Pattern) => {
                let is_raw = self.source.haystack == Haystack::Bytes && !flags.has(Flag::Unicode);
                let rest = if is_raw {
                    r"\n)|[\n\v\f\x85])"
                } else {
                    r"\n)|(?u:[\n\v\f\x85\u2028\u2029]))"
                };
                self.around(&place, (r"(?:\r\n|\r", Wanted::NoMatch, rest));
            }
            ('e', _) => self.out.push(place, r"\x1B"),
            ('b', Within::Class | Within::RangeEnd) => self.out.push(place, r"\x08"),
            ('<' | '>', _) if is_ruby || within != Within::Pattern => {
                self.out.push(place, &letter.to_string());
            }
            ('h', Within::Pattern) if is_ruby => self.out.push(place, "[[:xdigit:]]"),
            ('H', Within::Pattern) if is_ruby => self.out.push(place, "[[:^xdigit:]]"),
            ('h', Within::Class) if is_ruby => self.out.push(place, "[:xdigit:]"),
            ('H', Within::Class) if is_ruby => self.out.push(place, "[:^xdigit:]"),
            _ => {
                if let Some(refusal) = refusal(letter, reader.peek()) {
                    return Err(reader.refuse(start, refusal));
                }
                argument(reader, letter, flags);
                self.out.copy(reader.since(start));
            }
        }
        Ok(())
    }

    /// Writes a look-ahead between two texts.
    fn around(&mut self, place: &Place<'a>, (before, wanted, after): (&str, Wanted, &str)) {
        self.out.push(place.clone(), before);
        self.out.open(place.clone(), Kind::Around(Toward::Ahead, wanted));
        self.out.push(place.clone(), after);
    }
}

fn refusal(letter: char, next: Option<char>) -> Option<Refusal> {
    Some(match (letter, next) {
        ('g', Some('<' | '\'')) => Refusal::RECURSION,
        ('1'..='9' | 'g' | 'k', _) => Refusal::BACK_REFERENCE,
        ('0' | 'o', _) => {
            Refusal("octal escapes are not supported", r"write the code in hex, as in `\x00`")
        }
        ('h', _) => Refusal(
            r"`\h` is a blank in PCRE2, and a hex digit in fancy-regex and Ruby",
            r"write `[\t\p{Zs}]` for a blank, or `[0-9A-Fa-f]` for a hex digit",
        ),
        ('H', _) => Refusal(
            r"`\H` is anything but a blank in PCRE2, and anything but a hex digit in fancy-regex and Ruby",
            r"write `[^\t\p{Zs}]` for the first, or `[^0-9A-Fa-f]` for the second",
        ),
        ('K', _) => Refusal(r"`\K` is not supported", "capture what follows it"),
        ('G', _) => Refusal(
            r"`\G` is not supported",
            "check in Rust that each match starts where the last one ended",
        ),
        ('Q', _) => Refusal(r"`\Q` is not supported", "put a backslash before each sign"),
        _ => return None,
    })
}

/// Passes the rest of an escape that `regex` has. Its parser finds any fault there.
fn argument(reader: &mut Reader<'_>, letter: char, flags: Flags) {
    let start = reader.at;
    let digits = match letter {
        'b' if reader.eat("{") => {
            reader.skip_blanks(flags);
            let is_named = reader.peek().is_some_and(|c| c.is_ascii_alphabetic() || c == '-');
            if !(is_named && reader.skip_past('}')) {
                reader.at = start;
            }
            return;
        }
        'p' | 'P' => 1,
        'x' => 2,
        'u' => 4,
        'U' => 8,
        _ => return,
    };
    for digit in 0..digits {
        reader.skip_blanks(flags);
        if digit == 0 && reader.eat("{") {
            while reader.next().is_some_and(|c| c != '}') {
                reader.skip_blanks(flags);
            }
            return;
        }
        reader.next();
    }
}

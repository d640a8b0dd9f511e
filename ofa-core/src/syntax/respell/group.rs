//! Whatever opens with `(`.

use regex_syntax::ast::{ErrorKind, Flag};

use super::output::Kind;
use super::reader::{Reader, Refusal};
use super::reference::{field_name, is_field_char};
use super::speller::{Crlf, Plus, Speller};
use crate::base::error::Error;
use crate::syntax::flags::Flags;

const REFUSED: [(&str, Refusal); 5] = [
    ("?P=", Refusal::BACK_REFERENCE),
    ("?P>", Refusal::RECURSION),
    ("?&", Refusal::RECURSION),
    (
        "?(",
        Refusal(
            "conditionals are not supported",
            "write each case as a branch, with a look-around for its condition",
        ),
    ),
    (
        "?|",
        Refusal(
            "branch resets are not supported",
            "write `(?:`, and give the groups of each branch the same names",
        ),
    ),
];

const VERB: Refusal = Refusal(
    "verbs such as `(*SKIP)` are not supported",
    "match what is to be skipped in a branch of its own, and capture the rest",
);

const CRLF: Refusal = Refusal(
    "recursion is not supported, and `(?R)` here would be the flag for CRLF",
    "for the flag, write `(?R:...)` or put it first; for nesting without a limit, count in Rust",
);

impl<'a> Speller<'a> {
    /// Says whether it is a group, and not just flags for what follows.
    pub(super) fn group(
        &mut self,
        reader: &mut Reader<'a>,
        flags: &mut Flags,
    ) -> Result<bool, Error> {
        let (start, mut inner) = (reader.at, *flags);
        reader.next();
        reader.skip_blanks(inner);
        if let Some(refusal) = refusal(reader) {
            return Err(reader.refuse(start, refusal));
        } else if let Some((_, kind)) =
            Kind::ALL.into_iter().find(|(text, _)| reader.eat(&text[1..]))
        {
            self.is_perl |= kind == Kind::Atomic;
            self.out.open(reader.since(start), kind);
        } else if let Some((_, last)) =
            [("?<", '>'), ("?P<", '>'), ("?'", '\'')].into_iter().find(|it| reader.eat(it.0))
        {
            let name = self.name(reader, last)?;
            self.out.names.push(Some(name));
            self.out.push(reader.since(start), "(");
        } else if reader.eat("?") {
            if !self.flags(reader, start, &mut inner)? {
                *flags = inner;
                return Ok(false);
            }
        } else if reader.is_fragment() {
            self.out.push(reader.since(start), "(?:");
        } else {
            self.out.names.push(None);
            self.out.push(reader.place(start..start + 1), "(");
        }
        self.nest(reader, start..start + 1, |this, reader| this.branches(reader, inner))?;
        let end = reader.at;
        if !reader.eat(")") {
            return Err(reader
                .place(start..start + 1)
                .error(&ErrorKind::GroupUnclosed.to_string(), None));
        }
        self.out.copy(reader.since(end));
        Ok(true)
    }

    fn name(&self, reader: &mut Reader<'a>, last: char) -> Result<String, Error> {
        let (start, is_field) = (reader.at, self.source.fragments.is_some());
        let can_start = |c: char| c == '_' || c.is_alphabetic();
        let name = match reader.peek() {
            _ if is_field => field_name(reader.take_while(is_field_char)),
            Some(c) if can_start(c) => {
                reader.take_while(|c| c.is_alphanumeric() || "_.[]".contains(c)).to_owned()
            }
            _ => String::new(),
        };
        let end = reader.at;
        match reader.next() {
            Some(c) if c == last && !name.is_empty() => Ok(name),
            Some(c) if c == last => {
                Err(reader.place(start..end).error(&ErrorKind::GroupNameEmpty.to_string(), None))
            }
            Some(_) => Err(reader.fail(end, &ErrorKind::GroupNameInvalid)),
            None => Err(reader.fail(end, &ErrorKind::GroupNameUnexpectedEof)),
        }
    }

    /// Reads on from `(?`, and says whether a body follows.
    fn flags(
        &mut self,
        reader: &mut Reader<'a>,
        start: usize,
        flags: &mut Flags,
    ) -> Result<bool, Error> {
        let letters = reader.take_while(|c| "imsUuRxJ-".contains(c));
        let end = reader.at;
        let last = match reader.next() {
            Some(last @ (':' | ')')) => last,
            Some(_) => return Err(reader.fail(end, &ErrorKind::FlagUnrecognized)),
            None => return Err(reader.fail(end, &ErrorKind::FlagUnexpectedEof)),
        };
        let (on, off) = letters.split_once('-').unwrap_or((letters, ""));
        for (letter, flag) in
            [('x', Flag::IgnoreWhitespace), ('U', Flag::SwapGreed), ('u', Flag::Unicode)]
        {
            *flags =
                flags.set(flag, on.contains(letter) || (flags.has(flag) && !off.contains(letter)));
        }
        // Names may always be shared, so `J` says nothing.
        let respell = |letters: &str| {
            let dot = if letters.contains('s') { "" } else { "s" };
            letters.replace('J', "").replace('m', if reader.is_fragment() { dot } else { "m" })
        };
        let mut text = format!(
            "(?{}{}{}{last}",
            respell(on),
            if letters.contains('-') && off != "J" { "-" } else { "" },
            respell(off)
        );
        if text == "(?R)" {
            // As a flag, it would reach nothing there.
            let is_last = reader.peek().is_none_or(|c| ")*+?".contains(c));
            if is_last && self.plus == Plus::Possessive && !matches!(self.crlf, Crlf::AtStart) {
                return Err(reader.refuse(start, Refusal::RECURSION));
            } else if let Crlf::Unseen = self.crlf {
                self.crlf = Crlf::Doubtful(reader.refuse(start, CRLF));
            }
            // It then raises no doubt beside the pattern of another variant.
            text = format!("(?R{}u)", if flags.has(Flag::Unicode) { "" } else { "-" });
        }
        if text != "(?)" || letters.is_empty() {
            self.out.push(reader.since(start), &text);
        }
        Ok(last == ':')
    }
}

fn refusal(reader: &mut Reader<'_>) -> Option<Refusal> {
    let rest = reader.rest();
    let number = rest.strip_prefix('?').map(|it| it.strip_prefix(['+', '-']).unwrap_or(it));
    if number.is_some_and(|it| it.starts_with(|c: char| c.is_ascii_digit())) {
        reader.skip_past(')');
        Some(Refusal::RECURSION)
    } else if rest
        .strip_prefix('*')
        .is_some_and(|it| it.starts_with(|c: char| c.is_ascii_alphabetic() || c == ':'))
    {
        reader.skip_past(')');
        Some(VERB)
    } else {
        REFUSED.into_iter().find(|it| reader.eat(it.0)).map(|it| it.1)
    }
}

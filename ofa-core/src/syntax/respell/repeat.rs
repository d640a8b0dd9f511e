//! Repeats: their counts, and what follows them.

use regex_syntax::ast::Flag;

use super::output::Kind;
use super::reader::{Reader, Refusal};
use super::speller::{Plus, Speller, too_deep};
use crate::base::error::Error;
use crate::base::limits;
use crate::syntax::flags::Flags;

const NO_BOUNDS: Refusal = Refusal(
    "`{,}` is text in PCRE2, and a repeat in fancy-regex",
    r"write `\{,}` for the text, or `*` for the repeat",
);

impl Reader<'_> {
    /// The operator here, if there is one. A brace that opens no count is none.
    pub(super) fn repeat(&mut self, flags: Flags) -> Result<Option<String>, Error> {
        let start = self.at;
        match self.peek() {
            Some('*' | '+' | '?') => return Ok(self.next().map(String::from)),
            Some('{') => self.next(),
            _ => return Ok(None),
        };
        let mut inside = String::new();
        loop {
            self.skip_blanks(flags);
            let Some(c) =
                self.peek().filter(|&c| c.is_ascii_digit() || c == ',' || c.is_whitespace())
            else {
                break;
            };
            inside.extend(self.next().and(Some(c)));
        }
        let bounds: Vec<_> = inside.split(',').map(str::trim).collect();
        let is_closed = self.eat("}") && !bounds.iter().any(|it| it.contains(char::is_whitespace));
        Ok(match bounds[..] {
            ["", ""] if is_closed => return Err(self.refuse(start, NO_BOUNDS)),
            ["", max] if is_closed => Some(format!("{{0,{max}}}")),
            [min, max] if is_closed => Some(format!("{{{min},{max}}}")),
            [count] if is_closed && !count.is_empty() => Some(format!("{{{count}}}")),
            _ => {
                self.at = start;
                None
            }
        })
    }
}

impl<'a> Speller<'a> {
    /// All the repeats of what has been written from `atom` on. Each but the first gets a group.
    pub(super) fn repeats(
        &mut self,
        reader: &mut Reader<'a>,
        (first, atom): (usize, usize),
        flags: Flags,
    ) -> Result<(), Error> {
        for count in 0.. {
            reader.skip_comments(flags)?;
            let start = reader.at;
            let Some(operator) = reader.repeat(flags)? else { break };
            let place = reader.since(start);
            if count > limits::NESTING {
                return Err(too_deep(&place));
            } else if count > 0 {
                self.out.wrap(atom, place.clone(), None);
            }
            let end = reader.at;
            // After a sign, `regex` takes a `?` behind a blank for a repeat of its own.
            reader.skip_comments(if operator.len() == 1 {
                flags.set(Flag::IgnoreWhitespace, false)
            } else {
                flags
            })?;
            if reader.eat("?") {
                self.out.push(reader.since(start), &(operator + "?"));
                continue;
            }
            self.out.push(place, &operator);
            reader.skip_comments(flags)?;
            if !reader.rest().starts_with('+') || reader.rest().starts_with("+?") {
                continue;
            }
            if self.plus == Plus::Repeats {
                self.out.repeated_repeats.push(first..end);
                continue;
            }
            reader.next();
            self.is_perl |= operator != "+";
            if flags.has(Flag::SwapGreed) {
                self.out.push(reader.since(start), "?");
            }
            self.out.wrap(atom, reader.since(start), Some(Kind::Atomic));
        }
        Ok(())
    }
}

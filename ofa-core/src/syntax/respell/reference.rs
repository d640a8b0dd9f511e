//! `%{NAME}` and `%{NAME:field}`.

use regex_syntax::ast::Flag;

use super::reader::{Place, Reader, Refusal};
use super::speller::Speller;
use crate::base::error::Error;
use crate::base::fragments::{Fragment, Fragments};
use crate::base::limits;
use crate::syntax::flags::Flags;

const MALFORMED: Refusal = Refusal(
    "this is no reference to a fragment",
    r"write `%{NAME}` or `%{NAME:field}`, or `%\{` for the text",
);

impl<'a> Speller<'a> {
    /// Says whether one stands here.
    pub(super) fn reference(
        &mut self,
        reader: &mut Reader<'a>,
        flags: Flags,
    ) -> Result<bool, Error> {
        let start = reader.at;
        let Some(fragments) = self.source.fragments.filter(|_| reader.eat("%{")) else {
            return Ok(false);
        };
        let name = reader.take_while(|c| c.is_alphanumeric() || c == '_');
        // `%{2}` is a repeat.
        if name.chars().all(|c| c.is_ascii_digit()) {
            reader.at = start;
            return Ok(false);
        }
        let field = reader.eat(":").then(|| field_name(reader.take_while(|c| !":{}".contains(c))));
        if reader.eat(":") {
            reader.take_while(|c| !"{}".contains(c));
        }
        if !reader.eat("}") {
            return Err(reader.refuse(start, MALFORMED));
        }
        let place = reader.since(start);
        let fragment = self.fragment(fragments, name, &place)?;

        let field = field.filter(|field| !field.is_empty());
        self.out.push(place.clone(), if field.is_some() { "(" } else { "(?:" });
        self.out.names.extend(field.map(Some));
        // It was written for its spaces to count.
        if flags.has(Flag::IgnoreWhitespace) {
            self.out.push(place.clone(), "(?-x)");
        }
        self.chain.push(fragment.name);
        self.nest(reader, place.span.clone(), |this, _| {
            this.unit(
                &mut Reader::of_fragment(fragment, &place),
                flags.set(Flag::IgnoreWhitespace, false),
            )
        })?;
        self.chain.pop();
        self.out.push(place, ")");
        Ok(true)
    }

    fn fragment(
        &mut self,
        fragments: &'a Fragments,
        name: &str,
        place: &Place<'a>,
    ) -> Result<Fragment<'a>, Error> {
        let Some(fragment) = fragments.get(name) else {
            let help = fragments.nearest(name).map_or_else(
                || {
                    "`fragments` takes the definitions themselves, as from `include_str!`"
                        .to_owned()
                },
                |nearest| format!("the nearest name is `{}`", nearest.escape_debug()),
            );
            return Err(place.error(&format!("no fragment is named `{name}`"), Some(&help)));
        };
        self.read += fragment.line.len() - fragment.start();
        if let Some(first) = self.chain.iter().position(|&known| known == name) {
            let fault = format!(
                "fragments use one another in a circle: {} -> {name}",
                self.chain[first..].join(" -> ")
            );
            let help = (first + 1 == self.chain.len()).then_some("a later definition replaces an earlier one, so it cannot build on that: give it another name");
            Err(place.error(&fault, help))
        } else if fragment.start() == fragment.line.len() {
            let name = Reader::of_fragment(fragment, place).place(0..name.len());
            Err(name.error(
                "this fragment has no pattern",
                Some("write one after the name and a space"),
            ))
        } else if self.read > limits::PATTERN_BYTES {
            let fault = format!(
                "with its fragments written out, the pattern is over the length limit of {} bytes",
                limits::PATTERN_BYTES
            );
            Err(Error::at(
                self.source.pattern,
                place.in_pattern(),
                &fault,
                Some("use a counted repeat in place of many references"),
            ))
        } else {
            Ok(fragment)
        }
    }
}

pub fn is_field_char(c: char) -> bool {
    c.is_alphanumeric() || "_.[]@-".contains(c)
}

/// `[source][ip]` is `source.ip`. Published libraries have stray signs after such a path.
pub fn field_name(written: &str) -> String {
    let path = written.strip_prefix('[').and_then(|it| Some(it.rsplit_once(']')?.0));
    path.map_or_else(|| written.to_owned(), |path| path.replace("][", "."))
}

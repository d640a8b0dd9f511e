//! Reads the references `%{NAME}` and `%{NAME:field}`.
//!
//! A definition is parsed where it is used, with a reader of its own, so that an error can point into its
//! line.

use regex_syntax::ast::Flag;

use super::reader::Reader;
use super::refusals;
use super::state::Parser;
use crate::base::error::{Error, shortened};
use crate::base::library::{Definition, Library, is_name_char, starts_with_reference};
use crate::base::{limits, lines};
use crate::syntax::comment::ends_in_comment;
use crate::syntax::expr::Expr;

impl<'a> Parser<'a> {
    pub(super) fn is_at_reference(&self) -> bool {
        starts_with_reference(self.reader.rest())
    }

    /// Reads a reference, and the definition that it names. With a field, it is a capturing group.
    pub(super) fn reference(&mut self) -> Result<Expr, Error> {
        let start = self.reader.at;
        self.reader.eat("%{");
        let name = self.reader.take_while(is_name_char);
        let Some(library) = self.source.library else {
            return Err(self.reader.refuse(start, refusals::NO_LIBRARY));
        };
        // The field may be followed by a type, which is ignored.
        let mut parts = self.reader.take_while(|c| !"{}=".contains(c)).split(':');
        let is_name_alone = parts.next() == Some("");
        let field = parts.next().filter(|field| !field.is_empty()).map(field_name);
        if self.reader.eat("=") {
            return Err(self.reader.refuse(start, refusals::INLINE_DEFINITION));
        } else if !is_name_alone || !self.reader.eat("}") {
            return Err(self.reader.refuse(start, refusals::MALFORMED_REFERENCE));
        }

        let definition = self.definition(library, name, start)?;
        let opener = if field.is_some() { "(" } else { "(?:" };
        let body = |parser: &mut Self, start| {
            parser.nested(start, |parser| parser.expansion(definition, start, opener))
        };
        if field.is_some() { self.capture(start, field, body) } else { body(self, start) }
    }

    /// Reads a definition in place of the reference at `start`. In the written-out pattern, `opener` stands
    /// before it.
    fn expansion(
        &mut self,
        definition: Definition<'a>,
        start: usize,
        opener: &str,
    ) -> Result<Expr, Error> {
        self.reference = self.in_pattern(start);
        self.open_definitions.push(definition);
        self.used_definitions.push(definition);
        let outer_flags = self.flags;
        let outer_reader =
            std::mem::replace(&mut self.reader, Reader::new(definition.line, definition.start()));
        // A fragment was written for its spaces to count. Logstash only pastes text.
        let ends_verbose = self.is_verbose() && !self.is_grok();
        if ends_verbose {
            self.flags = self.flags.set(Flag::IgnoreWhitespace, false);
        }

        let body = self.check_line(definition).and_then(|()| self.whole_text());

        let inner = std::mem::replace(&mut self.reader, outer_reader).into_written_out();
        let flag = if ends_verbose { "(?-x)" } else { "" };
        let line_end = if ends_in_comment(&inner) { "\n" } else { "" };
        self.reader.show_as(start, &format!("{opener}{flag}{inner}{line_end})"));
        self.flags = outer_flags;
        self.open_definitions.pop();
        body.map_err(|error| error.in_definition(definition.name, definition.offset, start))
    }

    /// Checks the line of a definition that is about to be read. In a fragment, it refuses what was
    /// probably not meant as part of the pattern.
    fn check_line(&self, definition: Definition<'_>) -> Result<(), Error> {
        let Definition { name, line, .. } = definition;
        let trimmed = line.trim_end();
        let backslashes = trimmed.len() - trimmed.trim_end_matches('\\').len();
        let is_escaped = backslashes % 2 == 1 && line[trimmed.len()..].chars().count() == 1;
        if definition.start() == line.len() {
            let help = "write one after the name and a space";
            Err(self.reader.error(0..name.len(), &"this fragment has no pattern", Some(help)))
        } else if self.is_grok() {
            Ok(())
        } else if let Some((separator, _)) = line[definition.start()..].split_once([' ', '\t'])
            && ["=", ":", ":=", "::=", "=>", "->"].contains(&separator)
        {
            let fault =
                "this could stand between the name and the pattern, or be part of the pattern";
            let help = r"write only white space after the name, or `\x20` for the space after a sign that is to match";
            Err(self.reader.error(definition.start()..definition.start() + 1, &fault, Some(help)))
        } else if let Some(start) = lines::trailing_comment(&line[definition.start()..]) {
            let place = definition.start() + start..line.len();
            Err(self.reader.error(place, &lines::COMMENT_OR_PATTERN, Some(lines::COMMENT_HELP)))
        } else if trimmed.len() < line.len() && !is_escaped {
            let fault = "white space ends this line, where it cannot be seen";
            let help = r"remove it, or write `\x20` for a space that is part of the pattern";
            Err(self.reader.error(trimmed.len()..line.len(), &fault, Some(help)))
        } else if trimmed.ends_with('|') && !trimmed.ends_with(r"\|") {
            let fault = "a definition ends with its line, so this `|` has an empty branch after it";
            let help =
                "join the lines of the definition, or write `(?:...)?` for what may be absent";
            Err(self.reader.error(trimmed.len() - 1..trimmed.len(), &fault, Some(help)))
        } else if let Some(next) = definition.continuation() {
            let fault = format!(
                "a definition ends with its line, and the next line, `{}`, is no definition",
                shortened(next)
            );
            let help = "join the two lines, or give the second a name and refer to it";
            Err(self.reader.error(definition.start()..line.len(), &fault, Some(help)))
        } else {
            Ok(())
        }
    }

    /// Looks up the definition that the reference at `start` names, and checks for cycles and for length.
    fn definition(
        &mut self,
        library: &'a Library,
        name: &str,
        start: usize,
    ) -> Result<Definition<'a>, Error> {
        let span = start..self.reader.at;
        let Some(definition) = library.get(name) else {
            let help = match library.nearest(name) {
                Some(nearest) => format!("the nearest name is `{}`", nearest.escape_debug()),
                None => format!(
                    "`{}` takes the definitions themselves, as from `include_str!`",
                    library.kind.option()
                ),
            };
            return Err(self.reader.error(
                span,
                &format!("no fragment is named `{name}`"),
                Some(&help),
            ));
        };
        if let Some(first) = self.open_definitions.iter().position(|known| known.name == name) {
            let names: Vec<_> =
                self.open_definitions[first..].iter().map(|known| known.name).collect();
            let fault =
                format!("fragments use one another in a cycle: {} -> {name}", names.join(" -> "));
            let help = (names.len() == 1).then_some(
                "a later definition replaces an earlier one, so it cannot build on that: give it another name",
            );
            return Err(self.reader.error(span, &fault, help));
        }
        self.bytes_read += definition.line.len() - definition.start();
        if self.bytes_read > limits::PATTERN_BYTES {
            let fault = format!(
                "with its fragments written out, the pattern is over the length limit of {} bytes",
                limits::PATTERN_BYTES
            );
            let help = "use a counted repeat in place of many references";
            return Err(self.reader.error(span, &fault, Some(help)));
        }
        Ok(definition)
    }
}

/// The group name for a field of Logstash: `[source][ip]` becomes `source.ip`. Anything after the last `]`
/// is dropped, since published libraries have stray characters there.
pub fn field_name(written: &str) -> String {
    let path = written.strip_prefix('[').and_then(|it| Some(it.rsplit_once(']')?.0));
    path.map_or_else(|| written.to_owned(), |path| path.replace("][", "."))
}

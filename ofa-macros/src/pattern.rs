//! Reads a pattern: a string literal, or what `concat!`, `stringify!` and `include_str!` make.
//!
//! A macro's arguments reach it unexpanded, so these three are evaluated here. They give the text that
//! rustc would, but that a file gives the same however it was saved.

use ofa_core::Line;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use crate::entry::{Entry, Form};
use crate::error::{Error, Result};
use crate::file::File;
use crate::literal::Literal;

const FORMS: &str = "a string literal, or `concat!`, `stringify!` or `include_str!`";

const WAYS_TO_SHARE: &str = "\
help: to share a piece, name it: `ofa!(r\"\\b%{WORD}\", fragments = \"WORD [a-z]+\")`, or
    keep such definitions in a file: `fragments = include_str!(\"pieces.txt\")`";

#[derive(Clone)]
pub struct Pattern {
    pub text: String,
    pub span: Span,
    /// Each with the offset at which its text starts in the pattern.
    files: Vec<(usize, File)>,
    /// The environment variables in the paths of those files.
    variables: Vec<String>,
    /// Where its tokens are written.
    sources: Vec<Span>,
    /// Whether each of its lines is a pattern.
    is_table: bool,
    /// Where the last of several texts of definitions starts.
    last_text: usize,
}

/// What a piece of text is for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Pattern,
    /// A file that starts a line or has several also ends one, so that files can be joined.
    Lines,
    /// It may use `env!`, which is how a program finds `OUT_DIR`.
    Path,
}

impl Pattern {
    /// A file whose lines have comments or are indented was likely written for `(?x)`.
    pub fn read(entry: &Entry) -> Result<Self> {
        let pattern = Self::read_as(entry, Role::Pattern)?;
        let is_laid_out = |line: &str| {
            line.starts_with([' ', '\t', '#']) || line.contains(" #") || line.contains("\t#")
        };
        let has_layout =
            |file: &File| file.text.contains('\n') && file.text.lines().any(is_laid_out);
        if pattern.files.iter().any(|(_, file)| has_layout(file)) && !pattern.may_be_verbose() {
            let message = "the line ends, spaces and comments of this file would have to stand in the input\n\
                           help: begin with `(?x)` to have them ignored, or write `\\n` for each line end";
            return Err(Error::new(entry.span, message));
        }
        Ok(pattern)
    }

    /// Whether some group of flags has an `x`.
    fn may_be_verbose(&self) -> bool {
        let has_x =
            |flags: &str| flags.chars().take_while(char::is_ascii_alphabetic).any(|it| it == 'x');
        self.text.split("(?").skip(1).any(has_x)
    }

    /// One pattern of a set. A file of several lines could be meant as several.
    pub fn member(entry: &Entry) -> Result<Self> {
        let member = Self::read_as(entry, Role::Pattern)?;
        let has_lines = member.files.iter().any(|(_, file)| file.text.contains('\n'));
        if has_lines && !member.may_be_verbose() {
            let message = "this file could be one pattern, or have one on each line\n\
                           help: for one on each line, write `lines =` before it; in one pattern, write `\\n` for a line end, or begin with `(?x)`";
            return Err(Error::new(entry.span, message));
        }
        Ok(member)
    }

    /// The text of `lines`.
    pub fn table(entry: &Entry) -> Result<Self> {
        Ok(Self { is_table: true, ..Self::read_as(entry, Role::Lines)? })
    }

    /// The pattern that matches just the text of `token`.
    #[cfg(feature = "derive")]
    pub fn token(entry: &Entry) -> Result<Self> {
        let token = Self::read_as(entry, Role::Pattern)?;
        if token.text.strip_prefix("(?i)").is_some_and(|rest| !rest.is_empty()) {
            let message = "`token` is literal text, so its `(?i)` would have to stand in the input\n\
                           help: write a pattern without `token =`, and put `\\` before each sign that is text";
            return Err(Error::new(entry.span, message));
        }
        Ok(Self { text: ofa_core::escape(&token.text), ..token })
    }

    fn read_as(entry: &Entry, role: Role) -> Result<Self> {
        match &entry.form {
            Form::Literal(literal)
                if !matches!(literal, Literal::String(_) | Literal::ByteString) =>
            {
                Err(Error::new(entry.span, "the pattern must be a string; put it in double quotes"))
            }
            _ => Self::evaluate(entry, role),
        }
    }

    /// The text of `fragments` or `grok`, after any that is there.
    pub fn definitions(earlier: Option<Self>, entry: &Entry) -> Result<Self> {
        let Some(mut all) = earlier else { return Self::evaluate(entry, Role::Lines) };
        all.text.push('\n');
        (all.sources, all.last_text) = (entry.sources(), all.text.len());
        all.append(entry, Role::Lines)?;
        Ok(all)
    }

    /// The patterns that it stands for, each with its offset in the text.
    pub fn members(&self) -> Result<Vec<Line<'_>>> {
        if self.is_table {
            ofa_core::rules(&self.text)
                .map_err(|error| self.blame(0, error.offset(), &error.to_string()))
        } else {
            Ok(vec![Line { offset: 0, text: &self.text }])
        }
    }

    /// Places an error about the pattern at `start`, in a file if that is where the fault lies.
    pub fn blame(&self, start: usize, offset: Option<usize>, error: &str) -> Error {
        let Some(offset) = offset.or(self.is_table.then_some(0)).map(|it| start + it) else {
            let note = |(_, file): &(_, File)| format!("\nnote: it includes {}", file.place(0));
            let notes = self.files.iter().map(note).collect::<Vec<_>>().concat();
            return Error::new(self.span, format!("{error}{notes}"));
        };
        let span = self.file_at(offset).map(|(_, file)| file.span);
        if span.is_some() || self.is_table {
            Error::new(span.unwrap_or(self.span), format!("{error}\nnote: {}", self.place(offset)))
        } else {
            Error::new(self.span, error)
        }
    }

    /// Where an offset is, in words.
    pub fn place(&self, offset: usize) -> String {
        if let Some((start, file)) = self.file_at(offset) {
            return format!("at {}", file.place(offset - start));
        }
        let start = if offset < self.last_text { 0 } else { self.last_text };
        format!(
            "in line {} of the text",
            ofa_core::line_and_column(&self.text[start..], offset - start).0
        )
    }

    fn file_at(&self, offset: usize) -> Option<&(usize, File)> {
        self.files.iter().find(|(start, file)| {
            let end = start + file.text.len();
            let is_last_of_line =
                offset == end && self.text[end..].chars().next().is_none_or(|c| c == '\n');
            (*start..end).contains(&offset) || is_last_of_line
        })
    }

    /// Items that tell cargo what the text depends on.
    pub fn dependencies(&self) -> TokenStream {
        let (files, names) =
            (self.files.iter().map(|(_, file)| file.dependency()), &self.variables);
        quote!(#(#files)* #(const _: () = { let _ = ::core::env!(#names); };)*)
    }

    fn evaluate(entry: &Entry, role: Role) -> Result<Self> {
        let mut pattern = Self {
            text: String::new(),
            span: entry.span,
            files: Vec::new(),
            variables: Vec::new(),
            sources: entry.sources(),
            is_table: false,
            last_text: 0,
        };
        pattern.append(entry, role)?;
        Ok(pattern)
    }

    fn append(&mut self, entry: &Entry, role: Role) -> Result<()> {
        match &entry.form {
            Form::Literal(literal) => {
                self.text +=
                    &text_of(literal).map_err(|message| Error::new(entry.span, message))?;
                Ok(())
            }
            Form::Call(name, arguments) => self.append_call(entry, name, arguments.clone(), role),
            Form::Path(path) => Err(not_text(entry.span, &path.name().to_string())),
            Form::Empty => Err(Error::new(entry.span, format!("expected {FORMS}"))),
            Form::MissingComma(next) => Err(Error::new(*next, "expected `,`")),
            Form::Assignment(..) | Form::Other => Err(run_time_only(entry.span)),
        }
    }

    fn append_call(
        &mut self,
        entry: &Entry,
        name: &Ident,
        arguments: TokenStream,
        role: Role,
    ) -> Result<()> {
        match (name.to_string().as_str(), role) {
            ("concat", _) => {
                Entry::list(arguments).iter().try_for_each(|piece| self.append(piece, role))?;
            }
            ("stringify", _) => self.text += &arguments.to_string(),
            ("include_str", Role::Pattern) => {
                self.append_file(entry, arguments)?;
                // A file's last comment must not take in what follows the file.
                self.text.extend(ofa_core::ends_in_comment(&self.text).then_some('\n'));
            }
            ("include_str", Role::Lines) => {
                let start = self.text.len();
                let starts_line = start == 0 || self.text.ends_with(['\n', '\r']);
                self.append_file(entry, arguments)?;
                self.text
                    .extend((starts_line || self.text[start..].contains('\n')).then_some('\n'));
            }
            ("env", Role::Path) => self.append_variable(entry, arguments)?,
            ("format", _) => return Err(run_time_only(entry.span)),
            _ => {
                let fault = format!("one macro cannot expand another, such as `{name}!`");
                return Err(unreadable(entry.span, &fault));
            }
        }
        Ok(())
    }

    fn append_file(&mut self, call: &Entry, arguments: TokenStream) -> Result<()> {
        let [argument] = &Entry::list(arguments)[..] else {
            return Err(Error::new(call.span, "`include_str!` takes one path"));
        };
        let path = Self::evaluate(argument, Role::Path)?;
        let span = path.sources.first().copied().unwrap_or(argument.span);
        let (start, file) = (self.text.len(), File::read(&path.text, span, &self.sources)?);
        self.text += &file.text;
        self.files.push((start, file));
        self.variables.extend(path.variables);
        Ok(())
    }

    fn append_variable(&mut self, call: &Entry, arguments: TokenStream) -> Result<()> {
        let arguments = Entry::list(arguments);
        let Some(name) = arguments.first() else {
            return Err(Error::new(call.span, "`env!` takes a name in double quotes"));
        };
        let Self { text: name, variables, .. } = Self::evaluate(name, Role::Path)?;
        self.variables.extend(variables);
        self.text += &std::env::var(&name)
            .map_err(|error| Error::new(call.span, format!("cannot read `{name}`: {error}")))?;
        self.variables.push(name);
        Ok(())
    }
}

fn text_of(literal: &Literal) -> std::result::Result<String, &'static str> {
    match literal {
        Literal::String(text) | Literal::Integer(text) | Literal::Float(text) => Ok(text.clone()),
        Literal::Char(c) => Ok(c.to_string()),
        Literal::Bool(truth) => Ok(truth.to_string()),
        Literal::ByteString => {
            Err("the pattern must be a string, not a byte string; remove the `b`\n\
             help: to match raw bytes, take the macro from `ofa::bytes`, and write a pattern such as `r\"(?-u)\\xFF\"`")
        }
        Literal::Unusable => Err("`concat!` cannot make text of this; put it in double quotes"),
    }
}

/// The error for a variable or a constant.
fn not_text(span: Span, name: &str) -> Error {
    if !name.chars().any(char::is_lowercase) {
        let fault = format!("a macro cannot read the value of a `const` such as `{name}`");
        return unreadable(span, &fault);
    }
    let message = format!(
        "a macro cannot read the value of `{name}`; the pattern must be {FORMS}\n\
         help: for a pattern that is only known at run time, use the `regex` crate\n\
         {WAYS_TO_SHARE}"
    );
    Error::new(span, message)
}

fn unreadable(span: Span, fault: &str) -> Error {
    Error::new(span, format!("{fault}; the pattern must be {FORMS}\n{WAYS_TO_SHARE}"))
}

fn run_time_only(span: Span) -> Error {
    let advice = "for a pattern that is only known at run time, use the `regex` crate";
    Error::new(span, format!("the pattern must be {FORMS}; {advice}"))
}

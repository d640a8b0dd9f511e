//! Reads a pattern: a string literal, or what `concat!`, `stringify!` and `include_str!` make.
//!
//! A macro's arguments reach it unexpanded, so these three are evaluated here. They give the text that rustc
//! would, except that a file's line ends and byte-order mark are normalized.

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

/// The text of an argument, and where its parts came from. Beside one pattern, it may be the lines of a set, or
/// the definitions of a library.
#[derive(Clone)]
pub struct Pattern {
    pub text: String,
    pub span: Span,
    files: Vec<IncludedFile>,
    /// The environment variables in the paths of `files`.
    variables: Vec<String>,
    /// Where the argument's tokens are written.
    token_spans: Vec<Span>,
    /// Whether each line of the text is a pattern.
    is_table: bool,
    /// If several options have added definitions, where the text of the last one starts.
    last_text_start: usize,
}

#[derive(Clone)]
struct IncludedFile {
    /// The offset at which the file's text starts in the pattern.
    start: usize,
    file: File,
}

/// What a piece of text is for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// One pattern.
    Pattern,
    /// A pattern or a definition on each line. An included file that starts a line, or has several, also ends
    /// its last line. So files can be joined.
    Lines,
    /// The path of a file. It may use `env!`, which is how a program finds `OUT_DIR`.
    Path,
}

impl Pattern {
    /// Reads one pattern.
    ///
    /// A file whose lines have comments or are indented was likely written for `(?x)`, and is refused without
    /// it.
    pub fn read(entry: &Entry) -> Result<Self> {
        let pattern = Self::read_as(entry, Purpose::Pattern)?;
        let is_laid_out = |line: &str| {
            line.starts_with([' ', '\t', '#']) || line.contains(" #") || line.contains("\t#")
        };
        let has_layout =
            |file: &File| file.text.contains('\n') && file.text.lines().any(is_laid_out);
        if pattern.files().any(has_layout) && !pattern.may_be_verbose() {
            let message = "the line ends, spaces and comments of this file would have to stand in the input\n\
                           help: begin with `(?x)` to have them ignored, or write `\\n` for each line end";
            return Err(Error::new(entry.span, message));
        }
        Ok(pattern)
    }

    /// Whether some group of flags in the text has an `x`.
    fn may_be_verbose(&self) -> bool {
        let has_x =
            |flags: &str| flags.chars().take_while(char::is_ascii_alphabetic).any(|it| it == 'x');
        self.text.split("(?").skip(1).any(has_x)
    }

    /// Reads one pattern of a set.
    ///
    /// A file of several lines could be meant as several patterns, and is refused without `(?x)`.
    pub fn member(entry: &Entry) -> Result<Self> {
        let member = Self::read_as(entry, Purpose::Pattern)?;
        let has_lines = member.files().any(|file| file.text.contains('\n'));
        if has_lines && !member.may_be_verbose() {
            let message = "this file could be one pattern, or have one on each line\n\
                           help: for one on each line, write `lines =` before it; in one pattern, write `\\n` for a line end, or begin with `(?x)`";
            return Err(Error::new(entry.span, message));
        }
        Ok(member)
    }

    /// Reads the value of `lines`, which has a pattern on each line.
    pub fn table(entry: &Entry) -> Result<Self> {
        Ok(Self { is_table: true, ..Self::read_as(entry, Purpose::Lines)? })
    }

    /// Reads the value of `token`, and gives the pattern that matches just that text.
    #[cfg(feature = "derive")]
    pub fn token(entry: &Entry) -> Result<Self> {
        let token = Self::read_as(entry, Purpose::Pattern)?;
        if token.text.strip_prefix("(?i)").is_some_and(|rest| !rest.is_empty()) {
            let message = "`token` is literal text, so its `(?i)` would have to stand in the input\n\
                           help: write a pattern without `token =`, and put `\\` before each sign that is text";
            return Err(Error::new(entry.span, message));
        }
        Ok(Self { text: ofa_core::escape(&token.text), ..token })
    }

    fn read_as(entry: &Entry, purpose: Purpose) -> Result<Self> {
        match &entry.form {
            Form::Literal(literal)
                if !matches!(literal, Literal::String(_) | Literal::ByteString) =>
            {
                Err(Error::new(entry.span, "the pattern must be a string; put it in double quotes"))
            }
            _ => Self::evaluate(entry, purpose),
        }
    }

    /// Reads the value of `fragments` or `grok`, and appends it to any `earlier` definitions.
    pub fn definitions(earlier: Option<Self>, entry: &Entry) -> Result<Self> {
        let Some(mut all) = earlier else { return Self::evaluate(entry, Purpose::Lines) };
        all.text.push('\n');
        all.token_spans = entry.token_spans();
        all.last_text_start = all.text.len();
        all.append(entry, Purpose::Lines)?;
        Ok(all)
    }

    /// The patterns in this text, each with its offset. Only a table has more than one.
    pub fn members(&self) -> Result<Vec<Line<'_>>> {
        if self.is_table {
            ofa_core::rules(&self.text)
                .map_err(|error| self.locate_error(0, error.offset(), &error.to_string()))
        } else {
            Ok(vec![Line { offset: 0, text: &self.text }])
        }
    }

    /// Gives an error its place. The pattern at fault begins at `start` in the text, and the fault lies `offset`
    /// bytes into that pattern, if that is known.
    ///
    /// rustc can only underline a token. So for a fault in a file or a table, a note gives the line.
    pub fn locate_error(&self, start: usize, offset: Option<usize>, message: &str) -> Error {
        let offset = match offset {
            Some(offset) => start + offset,
            None if self.is_table => start,
            None => {
                let note = |file: &File| format!("\nnote: it includes {}", file.place(0));
                let notes = self.files().map(note).collect::<Vec<_>>().concat();
                return Error::new(self.span, format!("{message}{notes}"));
            }
        };
        let span = match self.file_at(offset) {
            Some(included) => included.file.span,
            None if self.is_table => self.span,
            None => return Error::new(self.span, message),
        };
        Error::new(span, format!("{message}\nnote: {}", self.place(offset)))
    }

    /// Where an offset of the text is written, as a part of a message.
    pub fn place(&self, offset: usize) -> String {
        if let Some(IncludedFile { start, file }) = self.file_at(offset) {
            return format!("at {}", file.place(offset - start));
        }
        let start = if offset < self.last_text_start { 0 } else { self.last_text_start };
        let (line, _) = ofa_core::line_and_column(&self.text[start..], offset - start);
        format!("in line {line} of the text")
    }

    fn files(&self) -> impl Iterator<Item = &File> {
        self.files.iter().map(|included| &included.file)
    }

    /// The file that an offset of the text lies in. A file's end belongs to it if the line ends there too.
    fn file_at(&self, offset: usize) -> Option<&IncludedFile> {
        self.files.iter().find(|IncludedFile { start, file }| {
            let end = start + file.text.len();
            let is_last_of_line =
                offset == end && self.text[end..].chars().next().is_none_or(|c| c == '\n');
            (*start..end).contains(&offset) || is_last_of_line
        })
    }

    /// Items that tell cargo what the text depends on.
    pub fn dependencies(&self) -> TokenStream {
        let files = self.files().map(File::dependency);
        let names = &self.variables;
        quote!(#(#files)* #(const _: () = { let _ = ::core::env!(#names); };)*)
    }

    fn evaluate(entry: &Entry, purpose: Purpose) -> Result<Self> {
        let mut pattern = Self {
            text: String::new(),
            span: entry.span,
            files: Vec::new(),
            variables: Vec::new(),
            token_spans: entry.token_spans(),
            is_table: false,
            last_text_start: 0,
        };
        pattern.append(entry, purpose)?;
        Ok(pattern)
    }

    /// Evaluates `entry`, and appends its text.
    fn append(&mut self, entry: &Entry, purpose: Purpose) -> Result<()> {
        match &entry.form {
            Form::Literal(literal) => {
                self.text +=
                    &text_of(literal).map_err(|message| Error::new(entry.span, message))?;
                Ok(())
            }
            Form::Call(name, arguments) => {
                self.append_call(entry, name, arguments.clone(), purpose)
            }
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
        purpose: Purpose,
    ) -> Result<()> {
        match (name.to_string().as_str(), purpose) {
            ("concat", _) => {
                Entry::list(arguments).iter().try_for_each(|piece| self.append(piece, purpose))?;
            }
            ("stringify", _) => self.text += &arguments.to_string(),
            ("include_str", Purpose::Pattern) => {
                self.append_file(entry, arguments)?;
                // A file's last comment must not take in what follows the file.
                if ofa_core::ends_in_comment(&self.text) {
                    self.text.push('\n');
                }
            }
            ("include_str", Purpose::Lines) => {
                let start = self.text.len();
                let starts_line = start == 0 || self.text.ends_with(['\n', '\r']);
                self.append_file(entry, arguments)?;
                if starts_line || self.text[start..].contains('\n') {
                    self.text.push('\n');
                }
            }
            ("env", Purpose::Path) => self.append_variable(entry, arguments)?,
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
        let path = Self::evaluate(argument, Purpose::Path)?;
        let span = path.token_spans.first().copied().unwrap_or(argument.span);
        let file = File::read(&path.text, span, &self.token_spans)?;
        let start = self.text.len();
        self.text += &file.text;
        self.files.push(IncludedFile { start, file });
        self.variables.extend(path.variables);
        Ok(())
    }

    fn append_variable(&mut self, call: &Entry, arguments: TokenStream) -> Result<()> {
        let arguments = Entry::list(arguments);
        let Some(name) = arguments.first() else {
            return Err(Error::new(call.span, "`env!` takes a name in double quotes"));
        };
        let Self { text: name, variables, .. } = Self::evaluate(name, Purpose::Path)?;
        self.variables.extend(variables);
        self.text += &std::env::var(&name)
            .map_err(|error| Error::new(call.span, format!("cannot read `{name}`: {error}")))?;
        self.variables.push(name);
        Ok(())
    }
}

/// The text that `concat!` makes of a literal, or the message if it makes none.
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

/// The error for a name in place of a pattern. A name in capitals is taken for a constant.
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

/// The error for text that is known at compile time, but not to a macro.
fn unreadable(span: Span, fault: &str) -> Error {
    Error::new(span, format!("{fault}; the pattern must be {FORMS}\n{WAYS_TO_SHARE}"))
}

/// The error for an expression whose value is only known at run time.
fn run_time_only(span: Span) -> Error {
    let advice = "for a pattern that is only known at run time, use the `regex` crate";
    Error::new(span, format!("the pattern must be {FORMS}; {advice}"))
}

//! Why a text did not parse.

use core::fmt;

use ofa_runtime::search::expected::Expected;

use super::cause::Cause;
use super::piece::{Input, Piece, Place};
use super::target::Target;

/// The error of [`Parse`](crate::Parse) and [`Lex`](crate::Lex): the text did not match, or a field did not convert.
///
/// Its message gives the field, the place and the cause.
///
/// ```
/// use ofa::Parse;
///
/// #[derive(Debug, Parse)]
/// #[ofa(r"(?<host>[a-z.]+):(?<port>\d+)")]
/// struct Address<'h> { host: &'h str, port: u16 }
///
/// let error = Address::parse("localhost:99999").unwrap_err();
/// assert_eq!((error.field(), error.offset()), (Some("port"), 10));
/// assert_eq!(error.cause(), Some("number too large to fit in target type"));
///
/// let error = Address::parse("localhost:http").unwrap_err();
/// assert_eq!((error.field(), error.offset()), (None, 10));
/// assert_eq!(
///     error.to_string(),
///     "the text does not match `Address`: expected a digit in `port` at byte 10, found 'h'",
/// );
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    place: Place,
    kind: Kind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Kind {
    Mismatch {
        target: &'static Target,
        expected: Expected,
        found: Unexpected,
    },
    TooDeep {
        target: &'static Target,
    },
    /// The place is the start of the field.
    Field {
        site: &'static Site,
        cause: Cause,
    },
    /// The place is that of the fault itself, since the field holds many values.
    PartOfField {
        site: &'static Site,
        cause: Cause,
    },
}

/// What stands where a text goes wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unexpected {
    Char(char),
    /// A byte outside ASCII, in input that need not be UTF-8.
    Byte(u8),
    End,
}

/// A field, and the struct or variant that has it.
#[derive(Debug, PartialEq, Eq)]
pub struct Site {
    pub owner: &'static str,
    pub field: &'static str,
    /// Whether it is a `Vec` that takes each repetition of its group.
    pub is_list: bool,
}

impl ParseError {
    #[inline]
    pub(crate) fn mismatch(
        target: &'static Target,
        place: Place,
        expected: Expected,
        found: Unexpected,
    ) -> Self {
        Self { place, kind: Kind::Mismatch { target, expected, found } }
    }

    #[cold]
    pub(crate) fn too_deep(target: &'static Target, place: Place) -> Self {
        Self { place, kind: Kind::TooDeep { target } }
    }

    /// The error of a field, or of an item of a list, whose text is `piece`.
    #[cold]
    pub(crate) fn in_field(
        site: &'static Site,
        piece: Piece<'_, impl Input + ?Sized>,
        cause: fmt::Arguments<'_>,
    ) -> Self {
        let cause = Cause::new(cause);
        let kind = if site.is_list {
            Kind::PartOfField { site, cause }
        } else {
            Kind::Field { site, cause }
        };
        Self { place: piece.place(0), kind }
    }

    /// The same where `FromStr` has failed with a `ParseError`, of which generic code only has the `message`.
    #[cold]
    pub(crate) fn from_message(site: &'static Site, piece: Piece<'_>, message: &str) -> Self {
        let moved = Moved { message, from: 0, to: piece.offset };
        let is_inside = site.is_list || message.starts_with(INSIDE);
        match Level::first_of(message) {
            Some(fault) if is_inside => Self {
                place: piece.place(piece.text.boundary_before(fault.offset)),
                kind: Kind::PartOfField { site, cause: Cause::new(format_args!("{moved}")) },
            },
            _ => Self::in_field(site, piece, format_args!("{moved}")),
        }
    }

    /// The error of a nested type, as that of the field that holds it. One of depth stays as it is, or else
    /// its message would name every level.
    #[cold]
    pub(crate) fn inside(self, site: &'static Site, piece: Piece<'_, impl Input + ?Sized>) -> Self {
        match self.kind {
            Kind::TooDeep { .. } => self,
            Kind::Mismatch { .. } | Kind::Field { .. } if !site.is_list => {
                Self::in_field(site, piece, format_args!("{self}"))
            }
            _ => self.moved_into(site, self.place),
        }
    }

    /// The error that a function has returned for `piece`, as that of its field. If the function has parsed a
    /// copy, that is taken to start where the field does.
    #[cold]
    pub(crate) fn returned(
        self,
        site: &'static Site,
        piece: Piece<'_, impl Input + ?Sized>,
    ) -> Self {
        let in_copy = || piece.place(piece.text.boundary_before(self.place.offset));
        let place = self.place.within(piece).unwrap_or_else(in_copy);
        match self.kind {
            Kind::TooDeep { .. } => Self { place, ..self },
            _ => self.moved_into(site, place),
        }
    }

    fn moved_into(&self, site: &'static Site, place: Place) -> Self {
        let message = Cause::new(format_args!("{self}"));
        let moved = Moved { message: message.as_str(), from: self.place.offset, to: place.offset };
        Self { place, kind: Kind::PartOfField { site, cause: Cause::new(format_args!("{moved}")) } }
    }

    /// The name of the field that did not convert, or `None` if the text did not match.
    ///
    /// A tuple's fields are `"0"`, `"1"` and so on, and `r#type` is `"type"`.
    #[must_use]
    pub fn field(&self) -> Option<&'static str> {
        match self.kind {
            Kind::Mismatch { .. } | Kind::TooDeep { .. } => None,
            Kind::Field { site, .. } | Kind::PartOfField { site, .. } => Some(site.field),
        }
    }

    /// The byte at which the field starts. For a fault in an item of a `Vec`, or in what a `with` function has parsed,
    /// it is the place of that fault.
    ///
    /// If the text did not match, it is the start of the first character with which no match can go on, or the text's
    /// length if it ends too soon. An assertion or a look-around counts at the character that decides it.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.place.offset
    }

    /// The words of the innermost field's own error, with no field and no place. There are none if a text did not match.
    #[must_use]
    pub fn cause(&self) -> Option<&str> {
        let (Kind::Field { cause, .. } | Kind::PartOfField { cause, .. }) = &self.kind else {
            return None;
        };
        let mut rest = cause.as_str();
        while let Some(level) = Level::first_of(rest) {
            rest = level.tail.strip_prefix(CAUSE)?;
        }
        Some(rest)
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let at = self.place.offset;
        match &self.kind {
            Kind::Mismatch { target, expected, found } => {
                write!(f, "{MISMATCH}{}`: ", target.name)?;
                match (target.describe(*expected), found) {
                    (Some(expected), _) => {
                        write!(f, "expected {expected}{PLACE}{at}, found {found}")
                    }
                    (None, Unexpected::End) => write!(f, "it ends too soon,{PLACE}{at}"),
                    (None, _) => write!(f, "unexpected {found}{PLACE}{at}"),
                }
            }
            Kind::TooDeep { target } => {
                write!(f, "{MISMATCH}{}`: it nests too deep for the stack,{PLACE}{at}", target.name)
            }
            Kind::Field { site, cause } | Kind::PartOfField { site, cause } => {
                let Site { owner, field, .. } = site;
                if let Kind::PartOfField { .. } = self.kind {
                    f.write_str(INSIDE)?;
                }
                write!(f, "{FIELD}{field}` of `{owner}`{PLACE}{at}{CAUSE}{}", cause.as_str())
            }
        }
    }
}

impl fmt::Display for Unexpected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Char(c) => write!(f, "{c:?}"),
            Self::Byte(byte) => write!(f, "0x{byte:02X}"),
            Self::End => f.write_str("the end"),
        }
    }
}

impl core::error::Error for ParseError {}

const MISMATCH: &str = "the text does not match `";
const FIELD: &str = "field `";
/// Stands before [`FIELD`] where the place is that of a fault in the field, and not its start.
const INSIDE: &str = "in ";
const PLACE: &str = " at byte ";
const CAUSE: &str = ": ";

/// What the message of a `ParseError` says of one type. The error of a nested one is only kept as words, since there
/// may be no allocator, and generic code can reach nothing else of it.
struct Level<'a> {
    head: &'a str,
    offset: usize,
    /// All after the offset.
    tail: &'a str,
}

impl<'a> Level<'a> {
    fn first_of(message: &'a str) -> Option<Self> {
        let is_field = message.strip_prefix(INSIDE).unwrap_or(message).starts_with(FIELD);
        let is_ours = is_field || message.starts_with(MISMATCH);
        let (head, rest) = message.split_once(PLACE).filter(|_| is_ours)?;
        let tail = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        Some(Self { head, offset: rest[..rest.len() - tail.len()].parse().ok()?, tail })
    }
}

/// The message of a `ParseError`, with each of its places moved as far as it is `from` one offset `to` another.
struct Moved<'a> {
    message: &'a str,
    from: usize,
    to: usize,
}

impl fmt::Display for Moved<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rest = self.message;
        while let Some(Level { head, offset, tail }) = Level::first_of(rest) {
            write!(f, "{head}{PLACE}{}", offset.saturating_add(self.to).saturating_sub(self.from))?;
            rest = tail.strip_prefix(CAUSE).unwrap_or(tail);
            f.write_str(&tail[..tail.len() - rest.len()])?;
        }
        f.write_str(rest)
    }
}

//! [`ParseError`]: why a text did not parse.
//!
//! The error of a nested type becomes the cause of the outer one, and is kept only as its message. There may
//! be no allocator to box it, and through `FromStr` generic code can reach nothing else of it. `message.rs`
//! reads such messages back.

use core::fmt;

use ofa_runtime::search::expected::Expected;

use super::cause::Cause;
use super::message::{CAUSE, FIELD, INSIDE, Layer, MISMATCH, PLACE, ShiftedMessage};
use super::piece::{Input, Piece, Place};
use super::target::Target;

/// The error of [`Parse`](crate::Parse) and [`Lex`](crate::Lex): the text did not match, or a field did not
/// convert.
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
    kind: ErrorKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum ErrorKind {
    /// The text does not match the pattern. The place is the first character with which no match can go on.
    Mismatch { target: &'static Target, expected: Expected, found: Unexpected },
    /// Values nest too deep for the stack. The place is the start of the innermost.
    TooDeep { target: &'static Target },
    /// A field did not convert. The place is the start of the field.
    Field { site: &'static Site, cause: Cause },
    /// An item of a list, or a part of a field, did not convert. The place is that of the fault itself.
    PartOfField { site: &'static Site, cause: Cause },
}

/// What stands where a text goes wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unexpected {
    Char(char),
    /// A byte outside ASCII, in input that need not be UTF-8.
    Byte(u8),
    End,
}

/// Names a field in an error.
#[derive(Debug, PartialEq, Eq)]
pub struct Site {
    /// The struct or variant that has the field, as `Type` or `Type::Variant`.
    pub owner: &'static str,
    pub field: &'static str,
    /// Whether the field is a `Vec` that takes each repetition of its group.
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
        Self { place, kind: ErrorKind::Mismatch { target, expected, found } }
    }

    #[cold]
    pub(crate) fn too_deep(target: &'static Target, place: Place) -> Self {
        Self { place, kind: ErrorKind::TooDeep { target } }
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
            ErrorKind::PartOfField { site, cause }
        } else {
            ErrorKind::Field { site, cause }
        };
        Self { place: piece.place(0), kind }
    }

    /// The error of a field whose `FromStr` has failed with a `ParseError`. Generic code only has the `message`
    /// of that error, whose offsets count from the start of `piece`.
    #[cold]
    pub(crate) fn from_message(site: &'static Site, piece: Piece<'_>, message: &str) -> Self {
        let shifted = ShiftedMessage { message, from: 0, to: piece.offset };
        let is_inside = site.is_list || message.starts_with(INSIDE);
        match Layer::outermost(message) {
            Some(fault) if is_inside => {
                let place = piece.place(piece.text.boundary_before(fault.offset));
                let cause = Cause::new(format_args!("{shifted}"));
                Self { place, kind: ErrorKind::PartOfField { site, cause } }
            }
            _ => Self::in_field(site, piece, format_args!("{shifted}")),
        }
    }

    /// Turns the error of a nested type into that of the field that holds it.
    ///
    /// An error of depth stays as it is, or else its message would name every level.
    #[cold]
    pub(crate) fn nested_in(
        self,
        site: &'static Site,
        piece: Piece<'_, impl Input + ?Sized>,
    ) -> Self {
        match self.kind {
            ErrorKind::TooDeep { .. } => self,
            ErrorKind::Mismatch { .. } | ErrorKind::Field { .. } if !site.is_list => {
                Self::in_field(site, piece, format_args!("{self}"))
            }
            _ => self.moved_into(site, self.place),
        }
    }

    /// Turns the error that a `with` function has returned for `piece` into that of its field.
    ///
    /// If the function has parsed a slice of `piece`, the address of the fault tells its place. If it has
    /// parsed a copy, the copy is taken to start where the field does.
    #[cold]
    pub(crate) fn returned(
        self,
        site: &'static Site,
        piece: Piece<'_, impl Input + ?Sized>,
    ) -> Self {
        let in_copy = || piece.place(piece.text.boundary_before(self.place.offset));
        let place = self.place.within(piece).unwrap_or_else(in_copy);
        match self.kind {
            ErrorKind::TooDeep { .. } => Self { place, ..self },
            _ => self.moved_into(site, place),
        }
    }

    /// Wraps this error as a fault at `place` inside a field. The offsets in its message move along.
    fn moved_into(&self, site: &'static Site, place: Place) -> Self {
        let message = Cause::new(format_args!("{self}"));
        let shifted =
            ShiftedMessage { message: message.as_str(), from: self.place.offset, to: place.offset };
        let cause = Cause::new(format_args!("{shifted}"));
        Self { place, kind: ErrorKind::PartOfField { site, cause } }
    }

    /// The name of the field that did not convert, or `None` if the text did not match.
    ///
    /// A tuple's fields are `"0"`, `"1"` and so on, and `r#type` is `"type"`.
    #[must_use]
    pub fn field(&self) -> Option<&'static str> {
        match self.kind {
            ErrorKind::Mismatch { .. } | ErrorKind::TooDeep { .. } => None,
            ErrorKind::Field { site, .. } | ErrorKind::PartOfField { site, .. } => Some(site.field),
        }
    }

    /// The byte offset of the error in the text.
    ///
    /// - If a field did not convert, this is the start of the field.
    /// - If the fault lies in an item of a `Vec`, or in what a `with` function has parsed, this is the place
    ///   of that fault.
    /// - If the text did not match, this is the start of the first character with which no match can go on,
    ///   or the text's length if it ends too soon. An assertion or a look-around counts at the character that
    ///   decides it.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.place.offset
    }

    /// The message of the innermost field's own error, without the field's name and place.
    ///
    /// This is `None` if a text did not match.
    #[must_use]
    pub fn cause(&self) -> Option<&str> {
        let (ErrorKind::Field { cause, .. } | ErrorKind::PartOfField { cause, .. }) = &self.kind
        else {
            return None;
        };
        let mut rest = cause.as_str();
        while let Some(layer) = Layer::outermost(rest) {
            rest = layer.tail.strip_prefix(CAUSE)?;
        }
        Some(rest)
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let at = self.place.offset;
        match &self.kind {
            ErrorKind::Mismatch { target, expected, found } => {
                write!(f, "{MISMATCH}{}`: ", target.name)?;
                match (target.describe(*expected), found) {
                    (Some(expected), _) => {
                        write!(f, "expected {expected}{PLACE}{at}, found {found}")
                    }
                    (None, Unexpected::End) => write!(f, "it ends too soon,{PLACE}{at}"),
                    (None, _) => write!(f, "unexpected {found}{PLACE}{at}"),
                }
            }
            ErrorKind::TooDeep { target } => {
                write!(f, "{MISMATCH}{}`: it nests too deep for the stack,{PLACE}{at}", target.name)
            }
            ErrorKind::Field { site, cause } | ErrorKind::PartOfField { site, cause } => {
                let Site { owner, field, .. } = site;
                if let ErrorKind::PartOfField { .. } = self.kind {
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

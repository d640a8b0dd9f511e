//! Why a text did not parse.

use core::fmt;

use super::cause::Cause;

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
///
/// let error = Address::parse("localhost;80").unwrap_err();
/// assert_eq!((error.field(), error.offset()), (None, 9));
/// assert_eq!(error.to_string(), "the text does not match `Address`: unexpected ';' at byte 9");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    offset: usize,
    kind: Kind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Kind {
    /// `found` is the character at the offset, unless the text ends there.
    Mismatch {
        target: &'static str,
        found: Option<char>,
    },
    WrongByte {
        target: &'static str,
        found: u8,
    },
    TooDeep {
        target: &'static str,
    },
    Field {
        site: &'static Site,
        cause: Cause,
    },
}

/// A field, and the struct or variant that has it.
#[derive(Debug, PartialEq, Eq)]
pub struct Site {
    pub owner: &'static str,
    pub field: &'static str,
}

impl ParseError {
    #[cold]
    pub(crate) fn mismatch(target: &'static str, offset: usize, found: Option<char>) -> Self {
        Self { offset, kind: Kind::Mismatch { target, found } }
    }

    pub(crate) fn mismatch_of_bytes(
        target: &'static str,
        offset: usize,
        found: Option<u8>,
    ) -> Self {
        match found {
            Some(found @ 0x80..) => Self { offset, kind: Kind::WrongByte { target, found } },
            _ => Self::mismatch(target, offset, found.map(char::from)),
        }
    }

    #[cold]
    pub(crate) fn too_deep(target: &'static str, offset: usize) -> Self {
        Self { offset, kind: Kind::TooDeep { target } }
    }

    #[cold]
    pub(crate) fn in_field(site: &'static Site, offset: usize, cause: fmt::Arguments<'_>) -> Self {
        Self { offset, kind: Kind::Field { site, cause: Cause::new(cause) } }
    }

    /// The same as the error of a field that starts at `offset`. One of depth stays as it is, or else
    /// its message would name every level.
    #[cold]
    pub(crate) fn inside(self, site: &'static Site, offset: usize) -> Self {
        match self.kind {
            Kind::TooDeep { .. } => self,
            _ => Self::in_field(site, offset, format_args!("{self}")),
        }
    }

    /// The name of the field that did not convert, or `None` if the text did not match.
    ///
    /// A tuple's fields are `"0"`, `"1"` and so on, and `r#type` is `"type"`.
    #[must_use]
    pub fn field(&self) -> Option<&'static str> {
        match self.kind {
            Kind::Mismatch { .. } | Kind::WrongByte { .. } | Kind::TooDeep { .. } => None,
            Kind::Field { site, .. } => Some(site.field),
        }
    }

    /// The byte at which the field starts. If the text did not match, it is the start of the first
    /// character with which no match can go on, or the text's length if it ends too soon. An
    /// assertion or a look-around counts at the character that decides it.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.offset
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let at = self.offset;
        match &self.kind {
            Kind::Mismatch { target, found: Some(c) } => {
                write!(f, "{MISMATCH}{target}`: unexpected {c:?}{PLACE}{at}")
            }
            Kind::Mismatch { target, found: None } => {
                write!(f, "{MISMATCH}{target}`: it ends too soon,{PLACE}{at}")
            }
            Kind::WrongByte { target, found } => {
                write!(f, "{MISMATCH}{target}`: unexpected 0x{found:02X}{PLACE}{at}")
            }
            Kind::TooDeep { target } => {
                write!(f, "{MISMATCH}{target}`: it nests too deep for the stack,{PLACE}{at}")
            }
            Kind::Field { site: Site { owner, field }, cause } => {
                write!(f, "{FIELD}{field}` of `{owner}`{PLACE}{at}{CAUSE}{}", cause.as_str())
            }
        }
    }
}

const MISMATCH: &str = "the text does not match `";
const FIELD: &str = "field `";
const PLACE: &str = " at byte ";
const CAUSE: &str = ": ";

/// The message of a `ParseError`, with each of its places so many bytes further on. Generic code
/// gets such an error from `FromStr`, and can reach nothing of it but its message.
pub(super) struct Moved<'a>(pub &'a str, pub usize);

impl fmt::Display for Moved<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(mut rest, distance) = *self;
        while (rest.starts_with(FIELD) || rest.starts_with(MISMATCH))
            && let Some((head, tail)) = rest.split_once(PLACE)
            && let (digits, cause) = tail.split_once(CAUSE).unwrap_or((tail, ""))
            && let Ok(at) = digits.parse::<usize>()
        {
            let separator = &tail[digits.len()..tail.len() - cause.len()];
            write!(f, "{head}{PLACE}{}{separator}", at.saturating_add(distance))?;
            rest = cause;
        }
        f.write_str(rest)
    }
}

impl core::error::Error for ParseError {}

//! The value of a literal, as `concat!` would see it.

use syn::Lit;

const INTEGER_SUFFIXES: [&str; 13] =
    ["", "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];
const FLOAT_SUFFIXES: [&str; 3] = ["", "f32", "f64"];

/// The value of a literal. A number is kept as the text that `concat!` makes of it.
pub enum Literal {
    String(String),
    Char(char),
    Bool(bool),
    Integer(String),
    Float(String),
    ByteString,
    /// A byte, a C string, or a literal that rustc refuses for its size or its suffix.
    Unusable,
}

impl Literal {
    pub fn new(literal: &Lit) -> Self {
        let suffix = literal.suffix();
        match literal {
            Lit::Str(text) if suffix.is_empty() => Self::String(text.value()),
            Lit::Char(c) if suffix.is_empty() => Self::Char(c.value()),
            Lit::Bool(truth) => Self::Bool(truth.value),
            Lit::Int(number) if INTEGER_SUFFIXES.contains(&suffix) => {
                Self::integer(number.base10_digits())
            }
            Lit::Int(number) => Self::float(&number.token().to_string(), suffix),
            Lit::Float(number) => Self::float(&number.token().to_string(), suffix),
            Lit::ByteStr(_) => Self::ByteString,
            _ => Self::Unusable,
        }
    }

    /// `concat!` writes an integer by its value, in decimal.
    fn integer(digits: &str) -> Self {
        let fits = digits.trim_start_matches('-').parse::<u128>().is_ok();
        if fits { Self::Integer(digits.to_owned()) } else { Self::Unusable }
    }

    /// `concat!` writes a float as it stands in the source, without its suffix and its underscores.
    fn float(source: &str, suffix: &str) -> Self {
        match source.strip_suffix(suffix) {
            Some(digits)
                if FLOAT_SUFFIXES.contains(&suffix) && !digits.contains(['b', 'o', 'x']) =>
            {
                Self::Float(digits.replace('_', ""))
            }
            _ => Self::Unusable,
        }
    }

    /// The literal after a minus sign, if it is a number that has none yet.
    pub fn negated(self) -> Option<Self> {
        let negate = |digits: String| (!digits.starts_with('-')).then(|| format!("-{digits}"));
        match self {
            Self::Integer(digits) => negate(digits).map(Self::Integer),
            Self::Float(digits) => negate(digits).map(Self::Float),
            _ => None,
        }
    }
}

//! The value of a literal.

use litrs::{FloatType, IntegerBase, IntegerType};
use proc_macro::TokenTree;

use crate::tokens::{Entry, is_punct};

/// A number is the text that `concat!` makes of it.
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
    /// `None` unless the entry is one literal, or a negative number.
    pub fn read(entry: &Entry) -> Option<Self> {
        match &entry.tokens[..] {
            [TokenTree::Ident(word)] => word.to_string().parse().ok().map(Self::Bool),
            [TokenTree::Literal(literal)] => {
                // Another procedural macro can make one token of a sign and a number.
                let source = literal.to_string();
                source.strip_prefix('-').map_or_else(
                    || Some(Self::parse(&source)),
                    |magnitude| Self::parse(magnitude).negated(),
                )
            }
            [sign, magnitude @ ..] if is_punct(sign, '-') => {
                Self::read(&Entry::new(magnitude.to_vec(), sign.span()))?.negated()
            }
            _ => None,
        }
    }

    fn parse(source: &str) -> Self {
        let is_float = |suffix| FloatType::from_suffix(suffix).is_some();
        // An integer is written by its value, and a float as it stands.
        let float = |digits: &str| Self::Float(digits.replace('_', ""));
        match litrs::Literal::parse(source) {
            Ok(litrs::Literal::String(text)) if text.suffix().is_empty() => {
                Self::String(text.value().to_owned())
            }
            Ok(litrs::Literal::Char(c)) if c.suffix().is_empty() => Self::Char(c.value()),
            Ok(litrs::Literal::Integer(number)) => match number.suffix() {
                suffix if suffix.is_empty() || IntegerType::from_suffix(suffix).is_some() => {
                    number.value::<u128>().map_or(Self::Unusable, |n| Self::Integer(n.to_string()))
                }
                suffix if is_float(suffix) && number.base() == IntegerBase::Decimal => {
                    float(number.raw_main_part())
                }
                _ => Self::Unusable,
            },
            Ok(litrs::Literal::Float(number))
                if number.suffix().is_empty() || is_float(number.suffix()) =>
            {
                float(number.number_part())
            }
            Ok(litrs::Literal::ByteString(_)) => Self::ByteString,
            _ => Self::Unusable,
        }
    }

    fn negated(self) -> Option<Self> {
        let negate = |digits: String| (!digits.starts_with('-')).then(|| format!("-{digits}"));
        match self {
            Self::Integer(digits) => negate(digits).map(Self::Integer),
            Self::Float(digits) => negate(digits).map(Self::Float),
            _ => None,
        }
    }
}

//! Reads a pattern: a string literal, or `concat!` of literals.

use proc_macro2::{Group, Span};
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Error, Ident, Lit, Result, Token};

pub struct Pattern {
    pub text: String,
    pub span: Span,
}

const NOT_A_LITERAL: &str = "the pattern must be a string literal, or `concat!` of literals; \
                             for a pattern that is only known at run time, use the `regex` crate";

impl Parse for Pattern {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let span = input.span();
        if input.peek(Lit) && !matches!(input.fork().parse()?, Lit::Str(_) | Lit::ByteStr(_)) {
            return Err(Error::new(span, "the pattern must be a string; put it in double quotes"));
        }
        Ok(Self { text: piece(input)?, span })
    }
}

/// The text of a literal or of a `concat!`.
fn piece(input: ParseStream<'_>) -> Result<String> {
    let span = input.span();
    if !input.peek(Lit) {
        let arguments = concat_arguments(input).ok_or_else(|| Error::new(span, NOT_A_LITERAL))?;
        let pieces = |input: ParseStream<'_>| input.parse_terminated(piece, Token![,]);
        return Ok(pieces.parse2(arguments.stream())?.into_iter().collect());
    }
    match input.parse()? {
        Lit::Str(text) if text.suffix().is_empty() => Ok(text.value()),
        Lit::Char(c) => Ok(c.value().to_string()),
        Lit::Int(number) => Ok(number.base10_digits().to_owned()),
        Lit::Float(number) => Ok(number.base10_digits().to_owned()),
        Lit::Bool(truth) => Ok(truth.value.to_string()),
        Lit::ByteStr(_) => Err(Error::new(
            span,
            "the pattern must be a string, not a byte string; remove the `b`, and to match raw \
             bytes write `ofa::bytes::ofa!(r\"(?-u)\\xFF\")`",
        )),
        _ => Err(Error::new(span, NOT_A_LITERAL)),
    }
}

/// Reads `concat!(..)`, with or without a path before it.
fn concat_arguments(input: ParseStream<'_>) -> Option<Group> {
    input.parse::<Option<Token![::]>>().ok()?;
    let mut name: Ident = input.parse().ok()?;
    while input.parse::<Option<Token![::]>>().ok()?.is_some() {
        name = input.parse().ok()?;
    }
    input.parse::<Token![!]>().ok()?;
    input.parse().ok().filter(|_| name == "concat")
}

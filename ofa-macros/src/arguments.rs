//! Reads a macro call: its patterns, then its options.

use ofa_core::{Budget, Haystack, Lookahead, Options};
use proc_macro2::{Group, Ident, TokenStream};
use syn::parse::ParseStream;
use syn::{Error, Lit, Result, Token};

use crate::literal::Pattern;

/// How many patterns a macro takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arity {
    One,
    Any,
}

pub struct Arguments {
    /// The path of the `ofa` crate.
    pub runtime: TokenStream,
    pub haystack: Haystack,
    pub patterns: Vec<Pattern>,
    pub options: Options,
}

impl Arguments {
    pub fn parse(input: ParseStream<'_>, arity: Arity) -> Result<Self> {
        let runtime = input.parse::<Group>()?.stream();
        let haystack =
            if input.parse::<Ident>()? == "text" { Haystack::Text } else { Haystack::Bytes };
        let (mut patterns, mut options, mut given) = (Vec::new(), Options::default(), Vec::new());
        while !input.is_empty() {
            if input.peek(syn::Ident) && input.peek2(Token![=]) {
                let name: Ident = input.parse()?;
                input.parse::<Token![=]>()?;
                if given.contains(&name) {
                    return Err(Error::new(
                        name.span(),
                        format!("`{name}` is given twice; remove one"),
                    ));
                }
                set_option(&mut options, &name, input)?;
                given.push(name);
            } else if arity == Arity::One && !patterns.is_empty() {
                return Err(input.error(
                    "expected an option such as `simd = false`; for several patterns, use `set!`",
                ));
            } else if given.is_empty() {
                patterns.push(input.parse()?);
            } else {
                return Err(input.error("write the patterns first, and then the options"));
            }
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        if arity == Arity::One && patterns.is_empty() {
            let message = "expected a pattern, as in `ofa!(r\"\\d+\")`";
            return Err(Error::new(proc_macro2::Span::call_site(), message));
        }
        options.simd &= cfg!(feature = "simd");
        Ok(Self { runtime, haystack, patterns, options })
    }
}

fn set_option(options: &mut Options, name: &Ident, input: ParseStream<'_>) -> Result<()> {
    match name.to_string().as_str() {
        "lookahead" => options.lookahead = Some(number(name, input, Lookahead::new)?),
        "budget" => options.budget = Some(number(name, input, Budget::new)?),
        "simd" => {
            let span = input.span();
            let Ok(Lit::Bool(value)) = input.parse() else {
                return Err(Error::new(span, "write `simd = true` or `simd = false`"));
            };
            options.simd = value.value;
        }
        _ => {
            let message = format!(
                "unknown option `{name}`; the options are `lookahead`, `budget` and `simd`"
            );
            return Err(Error::new(name.span(), message));
        }
    }
    Ok(())
}

fn number<T>(
    name: &Ident,
    input: ParseStream<'_>,
    check: fn(u64) -> std::result::Result<T, ofa_core::Error>,
) -> Result<T> {
    let span = input.span();
    let Ok(Lit::Int(value)) = input.parse() else {
        return Err(Error::new(
            span,
            format!("`{name}` takes an integer literal, as in `{name} = 12`"),
        ));
    };
    // A number that is negative or too long is out of range like any other.
    check(value.base10_parse().unwrap_or(u64::MAX)).map_err(|error| Error::new(value.span(), error))
}

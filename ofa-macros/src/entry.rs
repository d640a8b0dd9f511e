//! The grammar of the macros' arguments, and of the derives' attributes: a list of entries between commas.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Lit, Token, parenthesized, token};

use crate::literal::Literal;

/// One entry of a list: all the tokens between two commas.
pub struct Entry {
    /// The span of the first token, as it was written.
    pub span: Span,
    pub tokens: TokenStream,
    pub form: Form,
}

/// What an entry is, inside any parentheses.
///
/// An entry that fits no form is `Other`, and not an error, since the best message for a mistake depends on
/// what the entry is for.
pub enum Form {
    Empty,
    Literal(Literal),
    Path(Path),
    /// A macro's name and its arguments.
    Call(Ident, TokenStream),
    /// `name = value`.
    Assignment(Ident, Box<Entry>),
    /// A literal, and then a token that would start another entry. The span is that token's.
    MissingComma(Span),
    Other,
}

/// A path such as `std::concat`. syn's own `Path` would add its parser of all Rust's types to every build.
pub struct Path {
    #[cfg_attr(not(feature = "derive"), expect(dead_code))]
    pub root: Option<Token![::]>,
    pub segments: Punctuated<Ident, Token![::]>,
}

impl Entry {
    /// Splits `tokens` at commas. A trailing comma is allowed.
    pub fn list(tokens: TokenStream) -> Vec<Self> {
        let entries = Punctuated::<Self, Token![,]>::parse_terminated.parse2(tokens);
        entries.expect("an entry takes any tokens up to a comma").into_iter().collect()
    }

    /// `neighbour` is where an error goes if there are no tokens.
    fn new(tokens: TokenStream, neighbour: Span) -> Self {
        let span = tokens.clone().into_iter().next().map_or(neighbour, |token| token.span());
        Self { span, form: syn::parse2(tokens.clone()).unwrap_or(Form::Other), tokens }
    }

    /// The span of each of the entry's tokens, in order.
    ///
    /// Groups are opened, since `macro_rules!` wraps what it passes on in an invisible one, whose span does
    /// not tell where the tokens were written.
    pub fn token_spans(&self) -> Vec<Span> {
        fn visit(tokens: TokenStream, spans: &mut Vec<Span>) {
            for token in tokens {
                match token {
                    TokenTree::Group(group) => visit(group.stream(), spans),
                    token => spans.push(token.span()),
                }
            }
        }
        let mut spans = Vec::new();
        visit(self.tokens.clone(), &mut spans);
        spans
    }
}

impl Parse for Entry {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let mut tokens = TokenStream::new();
        while !input.is_empty() && !input.peek(Token![,]) {
            tokens.extend([input.parse::<TokenTree>()?]);
        }
        Ok(Self::new(tokens, input.span()))
    }
}

impl Parse for Form {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        if input.is_empty() {
            Ok(Self::Empty)
        } else if input.peek(token::Paren) {
            let inner;
            parenthesized!(inner in input);
            inner.parse()
        } else if input.parse::<Option<Token![-]>>()?.is_some() {
            let Self::Literal(magnitude) = input.parse()? else { return Ok(Self::Other) };
            Ok(magnitude.negated().map_or(Self::Other, Self::Literal))
        } else if let Some(literal) = input.parse::<Option<Lit>>()? {
            if input.peek(Lit) || input.peek(Ident::peek_any) {
                let next = input.span();
                input.parse::<TokenStream>()?;
                return Ok(Self::MissingComma(next));
            }
            Ok(Self::Literal(Literal::new(&literal)))
        } else if input.peek(Ident::peek_any) && input.peek2(Token![=]) {
            let name = Ident::parse_any(input)?;
            let sign = input.parse::<Token![=]>()?;
            Ok(Self::Assignment(name, Box::new(Entry::new(input.parse()?, sign.span))))
        } else {
            let path: Path = input.parse()?;
            Ok(match input.parse::<Option<Token![!]>>()? {
                Some(_) => Self::Call(path.name().clone(), input.parse::<Group>()?.stream()),
                None => Self::Path(path),
            })
        }
    }
}

impl Path {
    /// The last segment of the path.
    pub fn name(&self) -> &Ident {
        self.segments.last().expect("a path has a segment")
    }
}

impl Parse for Path {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let root = input.parse()?;
        let segments = Punctuated::parse_separated_nonempty_with(input, Ident::parse_any)?;
        Ok(Self { root, segments })
    }
}

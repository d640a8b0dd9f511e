//! A mistake in a macro call, and where it is.

use std::fmt::Display;

use proc_macro::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};

use crate::tokens::code;

pub type Result<T> = std::result::Result<T, Error>;

pub struct Error {
    first: Span,
    last: Span,
    message: String,
}

impl Error {
    pub fn new(span: Span, message: impl Display) -> Self {
        Self::between(span, span, message)
    }

    /// An error that underlines two tokens and all between them.
    pub fn between(first: Span, last: Span, message: impl Display) -> Self {
        Self { first, last, message: message.to_string() }
    }

    /// A call of `compile_error!`, which can stand for an item or for an expression of any type.
    pub fn into_tokens(self) -> TokenStream {
        let placed = |mut token: TokenTree, span| {
            token.set_span(span);
            token
        };
        let message = placed(Literal::string(&self.message).into(), self.last);
        let argument = placed(Group::new(Delimiter::Brace, message.into()).into(), self.last);
        let name = code("::core::compile_error!").into_iter();
        name.map(|token| placed(token, self.first)).chain([argument]).collect()
    }
}

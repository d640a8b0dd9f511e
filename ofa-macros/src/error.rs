//! A mistake in a macro call, and where it is.

use std::fmt::Display;

use proc_macro::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};

use crate::tokens::{braced, code};

pub type Result<T> = std::result::Result<T, Error>;

pub struct Error {
    first: Span,
    last: Span,
    message: String,
    pub stage: Stage,
}

/// When an error is reported.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Expansion,
    /// As the panic of a constant. rustc evaluates that in every build, and an editor does not.
    Build,
}

impl Error {
    pub fn new(span: Span, message: impl Display) -> Self {
        Self::between(span, span, message)
    }

    /// An error that underlines two tokens and all between them.
    pub fn between(first: Span, last: Span, message: impl Display) -> Self {
        Self { first, last, message: message.to_string(), stage: Stage::Expansion }
    }

    pub fn at_build(self) -> Self {
        Self { stage: Stage::Build, ..self }
    }

    /// A block that reports the error, and can then stand for an expression of any type.
    pub fn into_expression(self) -> TokenStream {
        let placed = |mut token: TokenTree, span| {
            token.set_span(span);
            token
        };
        // The call has the user's span, and so the user's edition. In 2015, `::core` is not a crate.
        let import = code("extern crate core as __core;");
        let (name, mut arguments) = match self.stage {
            Stage::Expansion => (code("__core::compile_error!"), TokenStream::new()),
            Stage::Build => (code("__core::panic!"), code("\"{}\",")),
        };
        arguments.extend([placed(Literal::string(&self.message).into(), self.last)]);
        let arguments = placed(Group::new(Delimiter::Parenthesis, arguments).into(), self.last);
        let name = name.into_iter().map(|token| placed(token, self.first));
        braced(import.into_iter().chain(name).chain([arguments]).collect())
    }

    pub fn into_item(self) -> TokenStream {
        [code("const _: () ="), self.into_expression(), code(";")].into_iter().collect()
    }
}

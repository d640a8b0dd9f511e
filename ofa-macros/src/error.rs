//! A mistake in a macro call, and where it is.

use std::fmt::Display;

use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

pub type Result<T> = std::result::Result<T, Error>;

/// A compile error, which underlines the tokens from `first` to `last`.
pub struct Error {
    first: Span,
    last: Span,
    message: String,
    pub stage: Stage,
}

/// When an error is reported.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// While macros are expanded, by `compile_error!`.
    Expansion,
    /// In a build, as the panic of a constant. rustc evaluates that in every build, and an editor does not.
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

    /// Puts this error off to [`Stage::Build`].
    pub fn at_build(self) -> Self {
        Self { stage: Stage::Build, ..self }
    }

    /// A block that reports the error, and can then stand for an expression of any type.
    pub fn into_expression(self) -> TokenStream {
        let mut message = Literal::string(&self.message);
        message.set_span(self.last);
        // rustc underlines a macro call from its name to its arguments, so those get the two spans.
        let (name, arguments) = match self.stage {
            Stage::Expansion => (
                quote_spanned!(self.first=> __core::compile_error!),
                quote_spanned!(self.last=> (#message)),
            ),
            Stage::Build => (
                quote_spanned!(self.first=> __core::panic!),
                quote_spanned!(self.last=> ("{}", #message)),
            ),
        };
        // The call has the user's span, and so the user's edition. In 2015, `::core` is not a crate.
        quote!({ extern crate core as __core; #name #arguments })
    }

    /// An item that reports the error.
    pub fn into_item(self) -> TokenStream {
        let expression = self.into_expression();
        quote!(const _: () = #expression;)
    }
}

//! Small steps in reading and writing tokens.

use proc_macro::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

/// The tokens of code that the macro wrote itself.
pub fn code(source: &str) -> TokenStream {
    source.parse().expect("generated code has balanced brackets and valid literals")
}

pub fn braced(tokens: TokenStream) -> TokenStream {
    TokenTree::from(Group::new(Delimiter::Brace, tokens)).into()
}

/// One entry of a list, without the brackets that do not change its meaning: parentheses around
/// all of it, and the invisible ones around a fragment that `macro_rules!` passed on.
pub struct Entry {
    /// The first token as it was written.
    pub span: Span,
    pub tokens: Vec<TokenTree>,
}

impl Entry {
    /// Splits at commas. The last entry may have one after it.
    pub fn list(input: impl IntoIterator<Item = TokenTree>) -> Vec<Self> {
        let (mut entries, mut tokens) = (Vec::new(), Vec::new());
        for token in input {
            if is_punct(&token, ',') {
                entries.push(Self::new(std::mem::take(&mut tokens), token.span()));
            } else {
                tokens.push(token);
            }
        }
        if !tokens.is_empty() {
            entries.push(Self::new(tokens, Span::call_site()));
        }
        entries
    }

    /// `neighbour` is where an error goes if there are no tokens.
    pub fn new(written: Vec<TokenTree>, neighbour: Span) -> Self {
        let span = written.first().map_or(neighbour, TokenTree::span);
        let mut tokens = visible(written);
        while let [TokenTree::Group(group)] = &tokens[..]
            && group.delimiter() == Delimiter::Parenthesis
        {
            tokens = visible(group.stream());
        }
        Self { span, tokens }
    }

    /// Where each of its tokens is, inside brackets too.
    pub fn spans(&self) -> Vec<Span> {
        let (mut spans, mut tokens) = (Vec::new(), self.tokens.clone());
        while let Some(token) = tokens.pop() {
            match token {
                TokenTree::Group(group) => tokens.extend(group.stream()),
                token => spans.push(token.span()),
            }
        }
        spans
    }

    /// The name and the value in `name = value`.
    pub fn assignment(&self) -> Option<(&Ident, Self)> {
        match &self.tokens[..] {
            [TokenTree::Ident(name), sign, value @ ..] if is_punct(sign, '=') => {
                Some((name, Self::new(value.to_vec(), sign.span())))
            }
            _ => None,
        }
    }

    /// The last name of a path such as `std::concat`, if that is all there is.
    pub fn name(&self) -> Option<String> {
        last_name(&self.tokens)
    }

    /// The macro's name and its arguments, if this is a macro call.
    pub fn macro_call(&self) -> Option<(String, TokenStream)> {
        match &self.tokens[..] {
            [path @ .., bang, TokenTree::Group(arguments)] if is_punct(bang, '!') => {
                Some((last_name(path)?, arguments.stream()))
            }
            _ => None,
        }
    }
}

pub fn is_punct(token: &TokenTree, c: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if *punct == c)
}

fn visible(input: impl IntoIterator<Item = TokenTree>) -> Vec<TokenTree> {
    let mut tokens = Vec::new();
    for token in input {
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                tokens.extend(visible(group.stream()));
            }
            token => tokens.push(token),
        }
    }
    tokens
}

fn last_name(path: &[TokenTree]) -> Option<String> {
    match path {
        [TokenTree::Ident(name)] => Some(name.to_string()),
        [before @ .., a, b, TokenTree::Ident(name)] if is_punct(a, ':') && is_punct(b, ':') => {
            (before.is_empty() || last_name(before).is_some()).then(|| name.to_string())
        }
        _ => None,
    }
}

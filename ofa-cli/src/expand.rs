//! `ofa expand`: the generated code, formatted.

use ofa_core::{Error, Haystack};
use quote::quote;

use crate::arguments::Regex;

/// The macro gives an expression. As the value of a `static`, it is a file that compiles.
pub fn source(regex: &Regex) -> Result<String, Error> {
    let value = regex.compile()?.expand(&quote!(::ofa));
    let module = match regex.haystack() {
        Haystack::Text => quote!(::ofa),
        Haystack::Bytes => quote!(::ofa::bytes),
    };
    let file = syn::parse2(quote!(pub static REGEX: &#module::Regex = #value;));
    Ok(prettyplease::unparse(&file.expect("the compiler emits valid Rust")))
}

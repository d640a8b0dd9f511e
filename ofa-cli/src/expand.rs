//! `ofa expand`: the generated code, formatted.

use ofa_core::Haystack;
use quote::quote;

use crate::arguments::Regex;
use crate::failure::Failure;

/// The macro's expansion as the value of a `static`, which makes the expression a file that compiles.
pub fn source(regex: &Regex) -> Result<String, Failure> {
    let value = ofa_core::expression(&regex.compile()?.items(), &quote!(REGEX), &quote!(::ofa));
    let module = match regex.haystack() {
        Haystack::Text => quote!(::ofa),
        Haystack::Bytes => quote!(::ofa::bytes),
    };
    let file = syn::parse2(quote!(pub static REGEX: &#module::Regex = #value;));
    Ok(prettyplease::unparse(&file.expect("the compiler emits valid Rust")))
}

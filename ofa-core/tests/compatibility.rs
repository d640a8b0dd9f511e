//! A program written for version 0.1.0 still builds. Add to it, and change nothing that is here.
//!
//! `inspect` is left out: its page says that it changes with the compiler.

use std::fmt::Debug;

use ofa_core::{Budget, Error, Haystack, Lookahead, Options, Program, compile, expand_set};
use proc_macro2::TokenStream;
use quote::quote;

fn is_plain_value(_: impl Copy + Debug + Eq + Send + Sync) {}

#[track_caller]
fn assert_is_expression_on(runtime: &str, expansion: TokenStream) {
    assert!(expansion.to_string().contains(runtime));
    syn::parse2::<syn::Expr>(expansion).unwrap();
}

#[test]
fn options_are_a_struct_of_three_fields() -> Result<(), Error> {
    let Options { lookahead, budget, simd } = Options::default();
    assert_eq!((lookahead, budget, simd), (None, None, true));

    let (lookahead, budget) = (Lookahead::new(64_u64)?, Budget::new(1_000_000_u64)?);
    is_plain_value((lookahead, budget));
    is_plain_value(Options { lookahead: Some(lookahead), budget: Some(budget), simd: false });
    assert!([0, 65].into_iter().all(|bytes| Lookahead::new(bytes).is_err()));
    assert!([0, 1_000_001].into_iter().all(|states| Budget::new(states).is_err()));
    Ok(())
}

#[test]
fn patterns_and_sets_expand() -> Result<(), Error> {
    let (options, runtime) = (Options::default(), quote!(::renamed));
    for haystack in [Haystack::Text, Haystack::Bytes] {
        is_plain_value(haystack);
        let admits_any_byte = match haystack {
            Haystack::Text => false,
            Haystack::Bytes => true,
        };
        assert_eq!(compile(r"(?-u)\xFF", haystack, &options).is_ok(), admits_any_byte);

        let program: Program = compile("(?<key>a+)b", haystack, &options)?;
        assert!(format!("{program:?}").starts_with("Program"));
        assert_is_expression_on("renamed", program.expand(&runtime));
        assert_is_expression_on("renamed", expand_set(&["a", "b+"], haystack, &options, &runtime)?);
    }
    Ok(())
}

#[test]
fn an_error_says_what_and_where() {
    let options = Options::default();
    let alone: Error = compile("(", Haystack::Text, &options).unwrap_err();
    let in_set = expand_set(&["a", "("], Haystack::Text, &options, &quote!(ofa)).unwrap_err();
    assert_eq!((alone.member(), in_set.member()), (0, 1));
    assert_ne!(alone, in_set);

    let boxed: Box<dyn std::error::Error + Send + Sync> = Box::new(alone.clone());
    assert_eq!(boxed.to_string(), alone.to_string());
    assert!(alone.to_string().contains("unclosed group"), "{alone}");
}

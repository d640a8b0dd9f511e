//! Small expansions in readable form, so that a change in the generated code is seen.

use ofa_core::{Haystack, Lookahead, Program, Settings};

fn expand(pattern: &str, haystack: Haystack, settings: &Settings) -> String {
    let items = Program::new(pattern, haystack, settings).unwrap().items();
    let expansion = ofa_core::expression(&items, &quote::quote!(REGEX), &quote::quote!(ofa));
    let file = syn::parse2(quote::quote!(static REGEX: &Regex = #expansion;)).unwrap();
    prettyplease::unparse(&file).lines().map(|line| shorten_table(line) + "\n").collect()
}

fn shorten_table(line: &str) -> String {
    match (line.find("b\""), line.rfind('"')) {
        (Some(start), Some(end)) if end > start + 16 => {
            format!("{}b\"..{}", &line[..start], &line[end..])
        }
        _ => line.to_owned(),
    }
}

#[test]
fn the_papers_example() {
    let settings =
        Settings { lookahead: Lookahead::new(12).ok(), simd: false, ..Settings::default() };
    insta::assert_snapshot!(expand("(?:a|b)*(?:abb)+", Haystack::Bytes, &settings));
}

#[test]
fn anchored_with_named_groups() {
    insta::assert_snapshot!(expand(
        "^(?<key>[a-z]+)(?:=(?<value>.*))?$",
        Haystack::Text,
        &Settings::default()
    ));
}

#[test]
fn filter_and_bit_streams() {
    insta::assert_snapshot!(expand("AG(?:TC|G)*TA", Haystack::Bytes, &Settings::default()));
}

#[test]
fn a_large_unicode_class_does_not_multiply_states() {
    let code = expand(
        r"\b\w{12,}\b",
        Haystack::Text,
        &Settings { lookahead: Lookahead::new(1).ok(), ..Settings::default() },
    );
    let pauses = code.matches("scan.pause(").count() + code.matches("scan.rest(").count();
    assert_eq!(pauses, 14, "{code}");
    // Only overlapping matches name the NFA.
    assert_eq!(code.matches("&LAZY").count(), 1, "{code}");
}

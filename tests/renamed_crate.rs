//! Generated code finds its runtime where the name `ofa` means something else.

extern crate core as ofa;
extern crate ofa as renamed;

mod facade {
    pub use renamed::bytes::{ofa as byte_pattern, set as byte_patterns};
    pub use renamed::{ofa as pattern, set as patterns};
}

#[test]
fn the_crate_is_renamed() {
    assert_eq!(renamed::ofa!("(?<run>a+)").groups("baa").unwrap().run, "aa");
    assert_eq!(::ofa::cmp::max(1, 2), 2, "here `ofa` is the core library");
}

#[test]
fn the_macros_are_re_exported() {
    assert!(facade::pattern!(r"\w+\b", budget = 1).is_match("é"));
    assert!(facade::byte_pattern!("benjamin|franklin").is_match(b"franklin"));
    assert!(facade::patterns!["a", "b"].is_match("b"));
    assert!(facade::byte_patterns!["a", "b"].is_match(b"b"));
}

#[test]
fn the_derive_is_told_the_path() {
    #[derive(renamed::Parse)]
    #[ofa("([0-9]+)", crate = renamed)]
    struct Number(u8);

    assert_eq!("7".parse::<Number>().unwrap().0, 7);
    assert!(renamed::regex!("a").is_match("a") && renamed::bytes::regex!("a").is_match(b"a"));
}

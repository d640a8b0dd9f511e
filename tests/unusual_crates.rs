//! The macros in code of the oldest edition, and in code that is in no file.

mod rustc;

#[test]
fn the_2015_edition_has_every_macro() {
    let source = r#"extern crate ofa;
        use ofa::Parse;
        #[derive(Parse)] #[ofa("([0-9]+)")] struct Number<T>(T);
        #[derive(Parse)] #[ofa("=(.+)")] struct Value<T>(Number<T>);
        fn main() {
            print!("{} ", ofa::ofa!("(?<run>a+)").groups("baa").unwrap().run);
            print!("{} {}", ofa::set!["a"].is_match("a"), (Value::<u8>::parse("=7").unwrap().0).0);
        }"#;
    assert_eq!(rustc::run("good", "2015", source).unwrap(), "aa true 7");
}

#[test]
fn a_bad_pattern_gets_its_error_in_every_edition() {
    let source = r#"extern crate ofa;
mod core {}
#[derive(ofa::Parse)] #[ofa("(")] pub struct Open;
fn main() { ofa::ofa!("[").is_match(""); }"#;
    for edition in ["2015", "2018", "2024"] {
        let errors = rustc::run("bad", edition, source).unwrap_err();
        assert_eq!(
            errors,
            ["3:29: error: unclosed group", "4:23: error: unclosed character class"]
        );
    }
}

/// rust-analyzer gives no span a file either. It checks types, and evaluates no constant unasked.
#[test]
fn with_no_file_a_relative_path_is_well_typed_and_does_not_build() {
    let uses = [
        r#"fn main() { let _: &ofa::Regex = ofa::ofa!(include_str!("a.re")); }"#,
        r#"fn main() { let _: &ofa::bytes::Regex = ofa::bytes::regex!(include_str!("a.re")); }"#,
        r#"fn main() { let _: &ofa::RegexSet = ofa::set!["a", include_str!("a.re")]; }"#,
        r#"#[derive(ofa::Parse)] #[ofa(include_str!("a.re"))] struct A(u8);
        fn main() { "1".parse::<A>().unwrap().0; }"#,
    ];
    for source in uses {
        let errors = rustc::run("fileless", "2024", source).unwrap_err();
        let [error] = &errors[..] else { panic!("{errors:?}") };
        assert!(error.contains("error[E0080]") && error.contains("is in no file"), "{error}");
    }
}

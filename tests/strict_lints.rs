//! Generated code trips no lint, and needs nothing from the scope that it lands in.

#![forbid(unsafe_code)]
#![deny(warnings, clippy::all, clippy::pedantic)]
#![deny(rust_2018_idioms, missing_debug_implementations, missing_docs, unreachable_pub)]
#![deny(trivial_casts, trivial_numeric_casts, unused_lifetimes, unused_qualifications)]

/// One call for each kind of code that the compiler emits.
macro_rules! every_kind_of_expansion {
    () => {
        [
            ::ofa::ofa!("").is_match(""),
            !::ofa::ofa!("[a&&b]").is_match("a"),
            ::ofa::ofa!("benjamin").is_match("benjamin"),
            ::ofa::ofa!("(?i)poor|richard|almanack").is_match("Poor"),
            ::ofa::ofa!("[ACG]{6}T").is_match("ACGACGT"),
            ::ofa::ofa!(r"^(\d+)\.(\d+)$").is_match("1.2"),
            ::ofa::ofa!(r"\b\w{12,}\b").is_match("Pennsylvania"),
            ::ofa::ofa!(r"(.*)(\s+)$", lookahead = 1, simd = false).is_match("a "),
            ::ofa::ofa!("[ab]*a[ab]{8}").is_match("aaaaaaaaa"),
            ::ofa::ofa!(r"(a|\b)+", budget = 1).is_match("a"),
            ::ofa::ofa!("(?<camelCase>a)(?<type>b)?(?<unread>c)").groups("ac").is_some(),
            ::ofa::bytes::ofa!(r"(?s-u)(?<any>.)\xFF").is_match(b"a\xFF"),
            ::ofa::set!["a", r"\bb"].is_match("b"),
            !::ofa::bytes::set![].is_match(b""),
        ]
    };
}

#[no_implicit_prelude]
#[expect(non_camel_case_types, reason = "the names of crates are shadowed too")]
mod hostile {
    struct Option;
    struct Some;
    struct None;
    struct Pattern;
    struct Regex;
    struct core;
    struct std;

    pub(super) fn outcomes() -> [bool; 14] {
        let _ = (Option, Some, None, Pattern, Regex, core, std);
        every_kind_of_expansion!()
    }
}

#[test]
fn expansions_pass_strict_lints() {
    assert_eq!(every_kind_of_expansion!(), [true; 14]);
}

#[test]
fn expansions_need_no_prelude() {
    assert_eq!(hostile::outcomes(), [true; 14]);
}

/// The derive's code is in the user's scope, and public with the type.
#[derive(Debug, PartialEq, ofa::Parse)]
pub enum Public<'h, T> {
    /// Named fields.
    #[ofa("(?<key>[a-z]+)=(?<value>[0-9]+)?")]
    Setting {
        /// Borrowed.
        key: &'h str,
        /// Converted.
        value: Option<T>,
    },
    /// Digits of another base, for which rustc is asked whether the type is an integer.
    #[ofa("#([0-9a-f]+)")]
    Digest(&'h str),
    /// A tuple.
    #[ofa("([0-9]+)")]
    Number(u8),
    /// A unit.
    #[ofa("")]
    Nothing,
}

#[test]
fn the_derive_passes_strict_lints() {
    assert_eq!(<Public<'_, u8> as ofa::Parse<'_>>::parse("7"), Ok(Public::Number(7)));
}

#[deprecated]
#[derive(ofa::Parse)]
#[ofa("([0-9])")]
struct Old(u8);

#[derive(ofa::Parse)]
enum Aging {
    #[deprecated]
    #[ofa("a")]
    Variant,
    #[ofa("b")]
    Current,
}

#[derive(ofa::Parse)]
#[ofa("(?<field>[0-9])")]
struct OldField {
    #[deprecated]
    field: u8,
}

#[derive(ofa::Parse)]
#[ofa("([0-9])")]
struct HoldsOld(#[expect(deprecated)] Old);

#[test]
#[expect(deprecated)]
fn only_the_users_own_code_warns_of_what_is_deprecated() {
    assert_eq!("1".parse::<HoldsOld>().unwrap().0.0 + "2".parse::<OldField>().unwrap().field, 3);
    assert!(matches!("a".parse(), Ok(Aging::Variant)));
}

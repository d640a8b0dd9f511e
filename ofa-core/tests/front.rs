//! What the compiler accepts, and how it names fields.

use ofa_core::{Haystack, Options, Outline};
use unicode_normalization::UnicodeNormalization;

/// Enough to pass the limit on folding, if they are folded.
fn wide_classes() -> String {
    r"[\s\S]".repeat(61)
}

#[test]
fn only_classes_in_the_scope_of_the_flag_count_as_folded() {
    let wide = wide_classes();
    let accepted = [
        format!("(?i:id)={wide}"),
        format!("((?i)id)={wide}"),
        format!("(?i)id(?-i)={wide}"),
        format!("(?i)id(?-i:{wide})"),
        format!("(?:a|(?i)b|c){wide}"),
        format!("{wide}(?i)id"),
        format!("(?i-u){wide}"),
    ];
    for pattern in accepted {
        let compiled = ofa_core::compile(&pattern, Haystack::Bytes, &Options::default());
        assert!(compiled.is_ok(), "{pattern:.30}");
    }
}

#[test]
fn classes_in_the_scope_of_the_flag_are_limited() {
    let wide = wide_classes();
    let refused = [
        format!("(?i:{wide})"),
        format!("(?i)(?-i:a)(b){wide}"),
        format!("(?i)((?-i)a){wide}"),
        format!("a(?i)b|{wide}"),
        format!("(?i-u)(?u:{wide})"),
    ];
    for pattern in refused {
        let error = ofa_core::compile(&pattern, Haystack::Bytes, &Options::default()).unwrap_err();
        assert!(error.to_string().contains("case-insensitive classes"), "{pattern:.30}");
    }
}

#[test]
fn no_two_fields_are_the_same_identifier() {
    // Neighbours in this list are the same in NFC, or become so as fields.
    let pieces = [
        "\u{3A9}",
        "\u{2126}",
        "K",
        "\u{212A}",
        "\u{AC00}",
        "\u{1100}\u{1161}",
        "\u{8C48}",
        "\u{F900}",
        "a\u{5B0}\u{5B1}",
        "a\u{5B1}\u{5B0}",
        "K_",
        "K.",
    ];
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..200 {
        let mut name = || (0..rng.usize(1..3)).map(|_| rng.choice(pieces).unwrap()).collect();
        let names: std::collections::BTreeSet<String> = (0..20).map(|_| name()).collect();
        let groups: Vec<_> = names.iter().map(|name| format!("(?<{name}>a)")).collect();
        let outline = Outline::new(&groups.concat()).unwrap();
        let fields = outline.groups.into_iter().map(|group| group.field.unwrap().nfc().collect());
        let fields: std::collections::BTreeSet<String> = fields.collect();
        assert_eq!(fields.len(), names.len(), "{names:?}");
    }
}

#[test]
fn an_outline_has_every_group_and_no_name() {
    let outline =
        Outline::new(r"(?x)( ?P<a>x) (y)? [(?<b>)] \(?<c> (?<é>(?<d>z){0}) #(?<e>)").unwrap();
    assert_eq!(outline.unnamed, r"(?x)( x) (y)? [(?<b>)] \(?<c> ((z){0}) #(?<e>)");
    let groups = outline.groups.iter().map(|group| (group.field.as_deref(), group.is_certain));
    assert!(groups.eq([(Some("a"), true), (None, false), (Some("é"), true), (Some("d"), false)]));
}

//! `replace` and its relatives, with every kind of replacer.

use std::borrow::Cow;

use ofa::{Captures, NoExpand, Regex, Replacer, ofa};

static PAIR: &Regex = ofa!(r"(?<key>\w+)=(?<a.b[0]>\d+)(!)?");
const TEXT: &str = "x=1, é=22, z=3";

#[test]
fn the_limit_counts_matches_and_zero_means_all() {
    assert_eq!(PAIR.replace(TEXT, "$2"), "1, é=22, z=3");
    assert_eq!(PAIR.replacen(TEXT, 2, "$2"), "1, 22, z=3");
    assert_eq!(PAIR.replacen(TEXT, 0, "$2"), "1, 22, 3");
    assert_eq!(PAIR.replace_all(TEXT, "$2"), "1, 22, 3");
}

#[test]
fn text_without_a_match_is_borrowed() {
    assert!(matches!(PAIR.replace_all("none", "$1"), Cow::Borrowed("none")));
    assert!(matches!(PAIR.replace("none", NoExpand("-")), Cow::Borrowed("none")));
}

#[test]
fn templates_mean_what_they_mean_in_regex() {
    let text = regex::Regex::new(PAIR.as_str()).unwrap();
    let bytes = regex::bytes::Regex::new(PAIR.as_str()).unwrap();
    let our_bytes = ofa::bytes::ofa!(r"(?<key>\w+)=(?<a.b[0]>\d+)(!)?");
    let templates = "$ $$ $$$ $$1 a$ $0 $1 $3 $4 $01 $1a ${1}a $1é $é $key $key_ ${key}_ $key.$2 \
        ${a.b[0]} $a.b[0] ${ ${} ${1 ${key ${+1} ${-1} ${é} ${$1} $-1 $1$2$1 \\$1 \
        $99999999999999999999999 ${18446744073709551615}";
    for template in templates.split(' ') {
        assert_eq!(
            PAIR.replace_all(TEXT, template),
            text.replace_all(TEXT, template),
            "{template}"
        );
        let (input, with) = (TEXT.as_bytes(), template.as_bytes());
        assert_eq!(
            our_bytes.replace_all(input, with),
            bytes.replace_all(input, with),
            "{template}"
        );
    }
    let invalid = &b"\xFF$1${\xFF}$\xFF"[..];
    assert_eq!(our_bytes.replace(b"x=1", invalid), bytes.replace(b"x=1", invalid));
}

#[test]
fn any_kind_of_string_is_a_template() {
    let (owned, cow) = (String::from("$key"), Cow::Borrowed("$key"));
    assert_eq!(PAIR.replace("x=1", &owned), "x");
    assert_eq!(PAIR.replace("x=1", owned), "x");
    assert_eq!(PAIR.replace("x=1", &cow), "x");
    assert_eq!(PAIR.replace("x=1", cow), "x");
}

#[test]
#[allow(clippy::needless_borrows_for_generic_args, reason = "the borrowed forms are under test")]
fn any_kind_of_byte_string_is_a_template() {
    let regex = ofa::bytes::ofa!("(a)b");
    let (owned, cow) = (b"$1".to_vec(), Cow::Borrowed(&b"$1"[..]));
    let results = [
        regex.replace(b"ab", b"$1"),
        regex.replace(b"ab", *b"$1"),
        regex.replace(b"ab", &owned[..]),
        regex.replace(b"ab", &owned),
        regex.replace(b"ab", owned),
        regex.replace(b"ab", &cow),
        regex.replace(b"ab", cow),
        regex.replace(b"ab", |captures: &ofa::bytes::Captures<'_>| captures[1].to_vec()),
    ];
    assert_eq!(results, [&b"a"[..]; 8]);
}

#[test]
fn no_expand_is_taken_literally() {
    assert_eq!(PAIR.replace_all(TEXT, NoExpand("$1")), "$1, $1, $1");
    let replaced = ofa::bytes::ofa!("a").replace(b"a", ofa::bytes::NoExpand(b"$0"));
    assert_eq!(replaced, &b"$0"[..]);
}

#[test]
fn a_closure_is_called_once_a_match_and_its_result_is_literal() {
    let mut calls = 0;
    let replaced = PAIR.replace_all(TEXT, |captures: &Captures<'_>| {
        calls += 1;
        format!("${calls}{}", &captures["key"])
    });
    assert_eq!(replaced, "$1x, $2é, $3z");
    assert_eq!(PAIR.replace(TEXT, |_: &Captures<'_>| "-"), "-, é=22, z=3");
}

#[test]
fn a_replacer_of_ones_own_can_be_lent() {
    struct Numbering(usize);

    impl Replacer for Numbering {
        fn replace_append(&mut self, captures: &Captures<'_>, out: &mut String) {
            self.0 += 1;
            out.push_str(&captures["key"].repeat(self.0));
        }
    }

    let mut numbering = Numbering(0);
    assert_eq!(PAIR.replace_all("a=1 b=2", numbering.by_ref()), "a bb");
    assert_eq!(PAIR.replace_all("c=3", numbering.by_ref()), "ccc");
}

#[test]
fn empty_matches_are_replaced_between_characters() {
    assert_eq!(ofa!("").replace_all("aé", "-"), "-a-é-");
    assert_eq!(ofa!("a*").replace_all("baab", "-"), "-b-b-");
}

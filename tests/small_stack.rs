//! The stack that a search needs grows with neither the input nor the pattern, even in a debug
//! build. `conformance` runs its generated patterns on a small stack too.

use ofa::ofa;
use ofa_test_support::{case, stack};

const LENGTH: usize = 10_000_000;

/// Runs `search` on a 64 KiB stack, over 10 MB of `unit` followed by `!`.
fn on_small_stack<T: Send>(unit: &str, search: impl FnOnce(&str) -> T + Send) -> T {
    let text = unit.repeat(LENGTH / unit.len()) + "!";
    assert_eq!(text.len(), LENGTH + 1);
    stack::on_small_stack(unit, || search(&text))
}

#[test]
fn a_scalar_scan() {
    let regex = ofa!("(a|b)*(abb)+", simd = false);
    assert_eq!(on_small_stack("abbab", |text| regex.end_positions(text).count()), LENGTH / 5);
}

#[test]
fn a_vector_scan_for_dense_matches() {
    let regex = ofa!("[a-z]{4}");
    assert_eq!(on_small_stack("poor ", |text| regex.end_positions(text).count()), LENGTH / 5);
}

#[test]
fn a_vector_scan_for_a_rare_match() {
    let regex = ofa!("richard!|franklin!");
    let start =
        on_small_stack("the poor old richard", |text| regex.find(text).map(|found| found.start()));
    assert_eq!(start, Some(LENGTH - 7));
}

#[test]
fn groups_in_a_match_that_spans_the_input() {
    let regex = ofa!(r"(?:(\w+) )*\b(\w*)!");
    let last = on_small_stack("café poor", |text| regex.captures(text).unwrap()[2].to_owned());
    assert_eq!(last, "poor");
}

#[test]
fn the_nfa() {
    let regex = ofa!("(a)*!", budget = 1);
    let last = on_small_stack("a", |text| regex.captures(text).unwrap().get(1).unwrap().start());
    assert_eq!(last, LENGTH - 1);
}

#[test]
fn a_set_and_its_stream() {
    let set = ofa::bytes::set!["ab!", "b[ab]+!", "c"];
    let members = on_small_stack("ab", |text| {
        let mut members = Vec::new();
        let mut stream = set.stream();
        stream.feed(text.as_bytes(), |_, index| members.push(index));
        stream.finish(|_, index| members.push(index));
        members
    });
    assert_eq!(members, [0, 1]);
}

#[test]
fn many_groups_before_a_long_count() {
    let regex = ofa!("(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(n)(o)(p)(q)(r)(s)(t)[a-z]{0,250}");
    let search = || regex.captures("abcdefghijklmnopqrstuvw").map(|groups| groups.get(20));
    let last = stack::on_small_stack("many groups", search).flatten();
    assert_eq!(last.map(|group| group.range()), Some(19..20));
}

#[test]
fn a_long_count_without_vectors() {
    let case = case!(Text r"^\w{1,900}", simd = false);
    stack::search_all(&case, &["word", &"é".repeat(1000)]);
}

/// Each makes one kind of machine large: its states, its registers or its members.
#[test]
fn other_large_machines() {
    let cases = [
        case!(Bytes "[a-z]{1,600}!", simd = false),
        case!(Text r"^(\w{1,280})(!)?"),
        case!(Text "(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(n)(o)(p)(q)(r)(s)(t)([a-z]{0,250})", budget = 1),
        case!(Text "(a)?(b)?(c)?(d)?(e)?(f)?(g)?(h)?(i)?(j)?(k)?(l)?(m)?(n)?(o)?(p)?([a-z]{0,20})"),
        case!(Bytes "(?s)(a.{0,1000}?)(w.{500})?!"),
        case!(BytesSet ["^[a-z]{1,400}", "a.{0,300}!", "w$"], simd = false),
    ];
    let letters = "abcdefghijklmnopqrstuvw";
    for case in cases {
        stack::search_all(&case, &[letters, &(letters.repeat(30) + "!")]);
    }
}

/// Each level of look-around has frames of its own, on top of the NFA's memory.
#[test]
fn look_arounds_nested_beside_a_long_count() {
    let cases = [
        case!(Text "([ab]{1,280})(?<=[ab]{1,9}(?<=[ab]{1,9}(?<=[ab]{1,9}(?<=[ab]{1,9}(?<=[ab]{1,9})))))"),
        case!(Text "([ab]{1,280})(?<=[ab]{1,9}(?<=[ab]{1,9}(?<=[ab]{1,9}(?<=[ab]{1,9}(?<=[ab]{1,9}(?<=[ab]{1,9}(?<=[ab]{1,9}(?<=[ab]{1,9}))))))))", cache = 0),
        case!(Text "([ab]{1,20})(?![ab]+(?![ab]+(?![ab]+(?![ab]+(?![ab]+(?![ab]+(?![ab]+(?![ab]+))))))))", budget = 1),
        case!(TextSet [
            "[ab]{1,280}(?<=[ab]{1,9}(?<=[ab]{1,9}(?<=[ab]{1,9}(?<=[ab]{1,9}(?<=[ab]{1,9}(?<=[ab]{1,9}(?<=[ab]{1,9}(?<=[ab]{1,9}))))))))[^ab]",
            "a.{20}x",
            "c$"
        ], budget = 1),
    ];
    for case in cases {
        stack::search_all(&case, &["ab".repeat(20), "ab".repeat(400), "a".repeat(9000) + "!"]);
    }
}

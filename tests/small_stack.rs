//! The stack that a search needs does not grow with the input, even in a debug build.

use ofa::ofa;

const LENGTH: usize = 10_000_000;

/// Runs `search` on a 64 KiB stack, over 10 MB of `unit` followed by `!`.
fn on_small_stack<T: Send>(unit: &str, search: impl FnOnce(&str) -> T + Send) -> T {
    let text = unit.repeat(LENGTH / unit.len()) + "!";
    assert_eq!(text.len(), LENGTH + 1);
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(64 * 1024);
        builder.spawn_scoped(scope, || search(&text)).unwrap().join().unwrap()
    })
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

//! What works without `alloc`. Each program in `bin/` is refused, with the error in its first line.

use ofa::ofa;

include!("many.rs");

fn main() {
    let groups = ofa!("()()()()()()()()()()()()()()()()()()()()()()()(a)");
    assert_eq!(&groups.captures("a").unwrap()[24], "a");
    assert_eq!(many!(["a"] x x x x;).matches("a").iter().count(), 256);

    // A set compiles whatever some of its calls would need, and only those fail. An argument picks one.
    let rules =
        many!(["quiz.{20}"] x x x x; "jazz", "(b)()()()()()()()()()()()()()()()()()()()()()()()()");
    assert_eq!(rules.first("a jazz").unwrap().0, 256);
    assert!(rules.is_match("b") && rules.find_iter("b jazz").map(|found| found.0).eq([257, 256]));
    match std::env::args().nth(1).as_deref() {
        Some("matches") => _ = rules.matches("a"),
        Some("first") => _ = rules.first("b"),
        Some("end_positions") => _ = rules.end_positions("quiz").count(),
        _ => {}
    }

    // The NFA's memory is on the stack.
    let text = "a".repeat(4000);
    assert!(ofa!("^[a-z]{3999}", budget = 1).end_positions(&text).eq([3999]));
    assert!(ofa!(r"^\w{1999}", budget = 1).end_positions(&text).eq([1999]));
    assert!(ofa!("^a(?=a{1100})").end_positions(&text).eq([1]));
    assert!(ofa!(r"^a(?=\w{500})").end_positions(&text).eq([1]));

    // The span of a long match takes more passes.
    let text = "<".to_owned() + &"a".repeat(20_000) + ">";
    let found = ofa!("<(?:a|aa)*b{900}|<a*>", budget = 1).find(&text).unwrap();
    assert_eq!(found.range(), 0..text.len());
}

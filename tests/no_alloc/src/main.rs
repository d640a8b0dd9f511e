//! What works without `alloc`. Each program in `bin/` is refused, with the error in its first line.

use ofa::ofa;

include!("many.rs");

/// With `alloc` and no `std`, a type can hold itself, and nothing is known of the stack.
#[cfg(feature = "alloc")]
fn bounds_the_depth() {
    use ofa::Parse;

    #[derive(Parse)]
    #[ofa(r"\((.+)?\)")]
    struct Nest(#[expect(dead_code)] Option<Box<Nest>>);

    let nest = |levels| Nest::parse(&("(".repeat(levels) + &")".repeat(levels))).map(drop);
    assert_eq!(nest(64), Ok(()));
    assert_eq!(nest(30_000).unwrap_err().offset(), 64);
}

fn main() {
    #[cfg(feature = "alloc")]
    bounds_the_depth();

    let groups = ofa!("()()()()()()()()()()()()()()()()()()()()()()()(a)");
    assert_eq!(&groups.captures("a").unwrap()[24], "a");

    let rules = many!(["a"] x x x x x;);
    assert_eq!((rules.matches("a").iter().count(), rules.end_positions("a").count()), (1024, 1024));
    let rules = ofa::set!["jazz", "()()()()()()()()()()()()()()()()()()()()()()()(b)"];
    assert_eq!(&rules.first("b").unwrap().1[24], "b");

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

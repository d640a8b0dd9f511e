//! this set has over 1,024 members

include!("../many.rs");

fn main() {
    _ = many!(["a"] x x x x x; "b").is_match("a");
}

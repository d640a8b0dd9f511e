//! this set has over 256 patterns

include!("../many.rs");

fn main() {
    _ = many!(["a"] x x x x; "b").is_match("a");
}

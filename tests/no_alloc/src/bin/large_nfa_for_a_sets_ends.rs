//! this pattern or set runs on an NFA of over 4,000 states

include!("../many.rs");

fn main() {
    _ = many!(["quiz.{20}"] x x x x; "jazz").is_match("a");
}

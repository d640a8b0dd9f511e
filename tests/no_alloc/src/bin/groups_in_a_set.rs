//! a member of this set has over 24 groups

fn main() {
    _ = ofa::set!["b", "()()()()()()()()()()()()()()()()()()()()()()()()(a)"].is_match("a");
}

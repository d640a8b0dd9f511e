//! this pattern has over 24 groups

fn main() {
    _ = ofa::ofa!("()()()()()()()()()()()()()()()()()()()()()()()()(a)").is_match("a");
}

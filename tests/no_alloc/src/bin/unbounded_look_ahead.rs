//! this pattern has a look-ahead of unbounded length

fn main() {
    _ = ofa::ofa!("a(?=.*!)").is_match("a");
}

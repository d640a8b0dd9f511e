//! this pattern has a look-around of unbounded length

fn main() {
    _ = ofa::ofa!("a(?=.*!)").is_match("a");
}

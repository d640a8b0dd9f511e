//! a look-around of over 1,000 states

fn main() {
    _ = ofa::ofa!("a(?<=a{1100})").is_match("a");
}

//! this pattern for bytes has look-arounds that reach over 440 bytes

fn main() {
    _ = ofa::bytes::regex!("(?<=a{450})b").stream();
}

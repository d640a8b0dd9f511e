fn main() {
    ofa::bytes::set!["a", "b(?=cd)"].is_match(b"bcd");
}

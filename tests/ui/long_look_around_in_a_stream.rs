fn main() {
    _ = ofa::bytes::ofa!("b(?=cd)").stream();
}

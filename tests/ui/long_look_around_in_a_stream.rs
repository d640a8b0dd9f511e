fn main() {
    _ = ofa::bytes::ofa!("b(?=c+d)").stream();
}

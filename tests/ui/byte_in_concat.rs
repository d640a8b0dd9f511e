fn main() {
    ofa::ofa!(concat!("a", b'b')).is_match("ab");
}

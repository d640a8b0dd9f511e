fn main() {
    ofa::bytes::ofa!(b"\x7FELF").is_match(b"");
}

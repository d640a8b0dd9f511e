fn main() {
    ofa::ofa!(concat!("^", env!("CARGO_PKG_NAME"))).is_match("a");
}

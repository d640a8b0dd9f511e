fn main() {
    let _ = ofa::ofa!(r"\h+");
    let _ = ofa::ofa!("a{,}");
}

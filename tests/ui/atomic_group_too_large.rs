fn main() {
    let _ = ofa::ofa!("x(?>(?:a|aa){1,3000}c)");
}

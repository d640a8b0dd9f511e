fn main() {
    ofa::ofa!("a", lines = "b");
}

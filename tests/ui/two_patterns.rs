fn main() {
    ofa::ofa!("a", "b").is_match("a");
}

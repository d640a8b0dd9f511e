fn main() {
    ofa::ofa!("a", case_insensitive = true).is_match("A");
}

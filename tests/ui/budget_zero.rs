fn main() {
    ofa::ofa!("a", budget = 0).is_match("a");
}

fn main() {
    ofa::set!["a", lines = include_str!("shared/faulty_rules.txt")].is_match("a");
}

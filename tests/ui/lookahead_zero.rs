fn main() {
    ofa::ofa!("a", lookahead = 0).is_match("a");
}

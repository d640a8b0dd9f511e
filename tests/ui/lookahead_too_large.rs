fn main() {
    ofa::ofa!("a", lookahead = 65).is_match("a");
}

fn main() {
    ofa::set!["a", "b(?=cd)"].is_match("bcd");
}

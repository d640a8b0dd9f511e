fn main() {
    ofa::set!["a{600000}", "b{600000}"].is_match("a");
}

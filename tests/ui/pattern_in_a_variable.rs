fn main() {
    let pattern = "a+";
    ofa::regex!(pattern).is_match(pattern);
}

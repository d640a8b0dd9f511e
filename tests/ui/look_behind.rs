fn main() {
    ofa::ofa!(r"(?<!-)\d+").is_match("1");
}

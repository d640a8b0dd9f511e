fn main() {
    ofa::ofa!(r"(?<=\w+:)\d").is_match("key:1");
}

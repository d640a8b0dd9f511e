fn main() {
    ofa::ofa!(r"\s*+(?!\S)").is_match(" ");
}

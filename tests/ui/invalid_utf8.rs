fn main() {
    ofa::ofa!(r"(?-u)\xFF").is_match("");
}

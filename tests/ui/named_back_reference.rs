fn main() {
    ofa::ofa!(r"(?<a>\w)\k<a>").is_match("aa");
}

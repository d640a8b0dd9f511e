fn main() {
    ofa::ofa!(r"(?<!é)(?=ab)[z-a]").is_match("ab");
}

fn main() {
    ofa::ofa!(r"(\w)\1").is_match("oo");
}

fn main() {
    ofa::ofa!(r"(?>a+)b").is_match("ab");
}

fn main() {
    ofa::ofa!(r"(\d{4}-\d{2}").is_match("1790-04");
}

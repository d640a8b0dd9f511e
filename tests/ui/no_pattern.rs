fn main() {
    ofa::ofa!().is_match("a");
}

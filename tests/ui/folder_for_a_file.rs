fn main() {
    ofa::ofa!(include_str!("shared")).is_match("a");
}

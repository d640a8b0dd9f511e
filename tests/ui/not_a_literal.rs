fn main() {
    const PATTERN: &str = "a+";
    ofa::ofa!(PATTERN).is_match("a");
}

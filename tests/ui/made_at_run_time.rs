fn main() {
    ofa::regex!(&format!("{}+", 1)).is_match("1");
}

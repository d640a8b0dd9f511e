fn main() {
    ofa::ofa!("(?:(?:a{1000}){1000}){1000}").is_match("a");
}

fn main() {
    ofa::set!["GET", "[z-a]", "POST"].is_match("GET");
}

fn main() {
    ofa::set!["a", concat!("^", include_str!("shared/faulty.re"), "$")].is_match("a");
}

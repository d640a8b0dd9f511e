include!("shared/repeated.rs");

fn main() {
    repeated!("abcdefghijklmnopq"; x x x x).is_match("a");
}

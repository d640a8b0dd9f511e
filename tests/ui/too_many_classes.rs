include!("shared/repeated.rs");

fn main() {
    repeated!(r"\d\s\w"; x x x).is_match("a");
}

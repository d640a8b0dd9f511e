include!("shared/repeated.rs");

fn main() {
    repeated!(r"(?i)[\x00-\x{10FFFF}]"; x x).is_match("a");
}

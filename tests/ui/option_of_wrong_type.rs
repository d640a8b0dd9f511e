fn main() {
    ofa::ofa!("a", simd = 1).is_match("a");
}

fn main() {
    ofa::ofa!("a", simd = false, simd = true).is_match("a");
}

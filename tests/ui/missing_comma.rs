fn main() {
    ofa::ofa!("a" simd = false).is_match("a");
}

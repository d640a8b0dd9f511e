fn main() {
    _ = ofa::regex!(include_str!("../patterns/commented.re"));
}

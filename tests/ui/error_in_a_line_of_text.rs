fn main() {
    ofa::set![lines = "a\r\n\r\nb(\rc"];
}

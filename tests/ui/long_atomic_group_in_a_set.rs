fn main() {
    let _ = ofa::bytes::set!["(?>abc|a)b"];
}

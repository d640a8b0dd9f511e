fn main() {
    let _ = ofa::ofa!("%{BROKEN}", fragments = include_str!("../patterns/first.grok"));
}

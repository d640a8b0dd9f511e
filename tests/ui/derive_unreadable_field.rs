#[derive(ofa::Parse)]
#[ofa(r"(?<items>.*)")]
struct List {
    items: Vec<u8>,
}

fn main() {}

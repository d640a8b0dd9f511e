#[derive(ofa::Parse)]
enum Number {
    #[ofa("#([0-9a-f]{2})")]
    Digits(u8),
    #[ofa("0b([01]+)")]
    Prefix(u32),
    #[ofa(r"(?i)0x(\w+)?")]
    Optional(Option<usize>),
}

#[derive(ofa::bytes::Parse)]
#[ofa(r"(?s-u)\x02(?<len>.)")]
struct Frame {
    len: u8,
}

fn main() {}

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

#[derive(ofa::Parse)]
#[ofa("[0-9a-f]{4}")]
struct Whole(u16);

#[derive(ofa::Parse)]
#[ofa("0x([0-9a-f]+)")]
struct Generic<N>(N);

type Address = u64;

#[derive(ofa::Parse)]
#[ofa("(?<start>[0-9a-f]+)-(?<end>[0-9a-f]+)? (?<digest>[0-9a-f]+)")]
struct Mapping {
    start: Address,
    end: Option<std::num::NonZeroU32>,
    digest: String,
}

#[derive(ofa::Lex)]
enum Token {
    #[ofa("0x([0-9a-f]+)")]
    #[ofa("[0-9]+")]
    Number(#[ofa(radix = 16)] u32),
    #[ofa(r"(?<year>\d{4})-(?<month>\d\d)")]
    #[ofa(r"(?<month>\d\d)/(?<year>\d{4})")]
    Month(u16, u16),
}

#[derive(ofa::Parse)]
#[ofa("0x(?<value>[0-9a-f]+)|0b(?<value>[01]+)")]
struct Either {
    #[ofa(radix = 16)]
    value: u32,
}

#[derive(ofa::Parse)]
enum Escape {
    #[ofa(r"\\([0-7]{3})")]
    Octal(u8),
    #[ofa("([01]+)b")]
    Binary(u8),
    #[ofa(r"U\+(\w{4,6})")]
    CodePoint(u32),
    #[ofa("<([0-7])>")]
    OneDigit(u8),
    #[ofa("0(?<n>[0-7]+)|(?<n>[1-9][0-9]*)")]
    Either {
        #[ofa(radix = 8)]
        n: u32,
    },
}

fn main() {}

use ofa::{Lex, Parse};

#[derive(Parse)]
enum OneCharacter {
    #[ofa(r"\w+")]
    Word,
    #[ofa(r"q|\?")]
    Quit,
}

#[derive(Lex)]
enum AnyCase {
    #[ofa("[a-z]+")]
    Name,
    #[ofa("(?i)select")]
    Select,
}

#[derive(Lex)]
enum Sign {
    #[ofa(r"\w+")]
    Name,
    #[ofa("-?[0-9]+")]
    Number,
}

// An integer is a special case of such a number.
#[derive(Lex)]
enum Allowed {
    #[ofa("-?[0-9]+")]
    Integer,
    #[ofa(r"[0-9]+(?:\.[0-9]+)?")]
    Float,
}

#[derive(Parse)]
#[ofa("gr(a|e)y")]
struct Colour(String);

#[derive(Parse)]
#[ofa(r"ls(?: (?<verbose>-v|--quiet))?(?<done> \[.\])?(?<on>[TF])?")]
struct Flags {
    verbose: bool,
    done: bool,
    on: bool,
}

#[derive(Parse)]
#[ofa(r"(?:0x)?(?<a>\d+) 0x0*(?<b>\w+) #(?<c>\w{6}) %(?<d>..)")]
struct Bases {
    a: u32,
    b: u32,
    c: u32,
    d: u32,
}

#[derive(Lex)]
enum Prefixed {
    #[ofa("[a-z][a-z0-9]*")]
    Name,
    #[ofa("[rR][0-9]+")]
    Register,
}

#[derive(Lex)]
enum Branch {
    #[ofa(r"\w+")]
    Name,
    #[ofa(r"[0-9]+|\.[0-9]+")]
    Number,
}

#[derive(Lex)]
#[ofa(skip = r"//.*?\n?")]
enum Lazy {
    #[ofa("a")]
    A,
}

#[derive(Parse)]
enum Parts {
    #[ofa("-(0|[1-9][0-9]*)")]
    Negative(i64),
    #[ofa(r"\.([0-9]+)")]
    Fraction(f64),
    #[ofa("(<|>)=")]
    Operator(String),
    #[ofa("0x([0-9a-f]+)")]
    Float(f64),
    #[ofa(r"(?:(?<n>\d+),)+(\d+)")]
    List { n: Vec<u8> },
}

#[derive(Parse)]
#[ofa("%{W:a} %{W:a}", grok = r"W \w+")]
struct Twice {
    a: String,
}

#[derive(ofa::bytes::Parse)]
#[ofa(r"(?s-u)\x02(?<len>..)")]
struct Length {
    len: u16,
}

#[derive(Lex)]
enum Integers {
    #[ofa(r"\w+")]
    Name,
    #[ofa(r"[\d.]+")]
    Number,
}

#[derive(Parse)]
enum Spare {
    #[ofa(r"(\d+)(\.\d+),(\d+)(\.\d+)")]
    Pair(f64, f64),
    #[ofa(r"a(?:(\d+),)*\d+")]
    Last(Vec<u8>),
    #[ofa(r"b\d+(?:,(?<n>\d+))*")]
    First { n: Vec<u8> },
    #[ofa(r"c(?<host>\w+)(?::\d+)?")]
    Address {
        host: String,
        #[ofa(default = 80)]
        port: u16,
    },
}

fn main() {}

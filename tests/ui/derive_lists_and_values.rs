use ofa::{Lex, Parse};

#[derive(Parse)]
#[ofa(r"(\d+)(?:,(\d+))*")]
struct FirstIsNoList(Vec<u8>);

#[derive(Parse)]
#[ofa(r"(?:(\d+)(\.\d+)?,)*")]
struct SpareGroup(Vec<u8>);

#[derive(Parse)]
#[ofa(r"(?<n>\d+)(?:,(?<n>\d+))*")]
struct SharedName {
    n: u8,
}

#[derive(Parse)]
#[ofa(r"(?=(?:(?<n>\d),)+).*")]
struct InLookAhead {
    n: Vec<u8>,
}

#[derive(Parse)]
#[ofa(r"(?:(?<n>\d),)*")]
struct DefaultList {
    #[ofa(default = vec![1])]
    n: Vec<u8>,
}

#[derive(Lex)]
enum Options {
    #[ofa("a", value = 1)]
    NoField,
    #[ofa("(b)(c)", with = str::trim)]
    TwoFields(String, String),
    #[ofa("d")]
    #[ofa(value = 1)]
    NoPattern(u8),
    #[ofa("e", value = 1, with = str::len)]
    Both(usize),
    #[ofa("f", value =)]
    Empty(u8),
}

#[derive(Lex)]
enum NoToken {
    Indent,
}

#[derive(Parse)]
enum Delegating {
    Other(SpareGroup),
}

#[derive(Parse)]
#[ofa("a", error = "Fault")]
struct Quoted;

struct Fault;

#[derive(Parse)]
#[ofa("a", error = Fault)]
struct NoConversion;

#[derive(Parse)]
#[ofa(".*")]
struct WrongResult(#[ofa(with = str::trim)] String);

fn main() {}

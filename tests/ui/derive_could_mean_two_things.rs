use ofa::Parse;

#[derive(Parse)]
enum Lone {
    #[ofa(r"[0-9]+(\.[0-9]+)")]
    Float(f64),
    #[ofa(r"(https?)://\S+")]
    Url(String),
    #[ofa(r"-?([0-9]+)")]
    Signed(i8),
    #[ofa(r"v([0-9])?")]
    Optional(String),
    #[ofa(r"([a-z])+")]
    Letters(String),
}

#[derive(Parse)]
#[ofa(r"(?:(?<n>\d+),?)+")]
struct Repeated {
    n: u8,
}

#[derive(Parse)]
#[ofa("debug(?:=(?<on>true|false))?")]
struct Flag {
    on: bool,
}

#[derive(Parse)]
#[ofa(r"(?<host>\w+)(?::(?<prot>\d+))?")]
struct Address {
    host: String,
    #[ofa(default)]
    port: u16,
}

#[derive(Parse)]
enum Dots {
    #[ofa("..")]
    Range,
    #[ofa("..=")]
    Inclusive,
    #[ofa(".")]
    Dot,
}

#[derive(ofa::Parse)]
enum Pair {
    #[ofa(r"([0-9]+(\.[0-9]+)),([0-9]+)")]
    Nested(f64, f64),
    #[ofa(r"(let|var) (?<name>\w+)=(?<value>\w+)")]
    Unnamed(String, String),
}

#[derive(ofa::Parse)]
#[ofa(fragments = r"PROGRAM (?<name>\w+)\[(?<pid>\d+)\]")]
enum Hidden {
    #[ofa("%{PROGRAM}")]
    Lone(String),
    #[ofa(r"%{PROGRAM:program} (\w+)")]
    Pair(String, String),
}

#[derive(ofa::Parse)]
#[ofa(r"debug(?:=(?<word>yes|no))?(?:,(?<bit>[01]))?(?:x(?<sign>-?))?(?::(\d+))?")]
struct Denials {
    word: bool,
    bit: bool,
    sign: bool,
    #[ofa(default)]
    port: u16,
}

#[derive(ofa::Parse)]
enum Operators {
    #[ofa("||")]
    Or,
    #[ofa("^=")]
    Xor,
    #[ofa("+=")]
    Add,
}

#[derive(ofa::Lex)]
enum Suffix {
    #[ofa("'.*?'(?:u|u8)?")]
    Character,
}

#[derive(ofa::Parse)]
enum Unread {
    #[ofa("[0-9]+")]
    Count(#[ofa(default)] u32),
    #[ofa(r"(?<host>\w+):(\d+)")]
    Address {
        host: String,
        #[ofa(default)]
        port: u16,
    },
    #[ofa(r"(https|ftp)://(\w+):(\w+)")]
    Login(String, String),
    #[ofa("debug(?:=([yn]))?-(x)")]
    Debug(bool, char),
}

#[derive(ofa::Parse)]
enum OnlyGrouped {
    #[ofa(r"(www|api)\.example\.com")]
    Host(String),
    #[ofa("(u|i)32")]
    Type(String),
    #[ofa(r"(\d+) (days?) ago by (\w+)")]
    Age(u8, String),
}

fn main() {}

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

fn main() {}

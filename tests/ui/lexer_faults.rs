#[derive(ofa::Lex)]
enum Hidden {
    #[ofa(r"[a-z]+")]
    Name,
    #[ofa(r"let")]
    Let,
}

#[derive(ofa::Lex)]
#[ofa(skip = "//.*(?=x)|/.+x")]
enum Skipped {
    #[ofa(r"/(?=/x)")]
    Slash,
}

#[derive(ofa::Lex)]
enum Empty {
    #[ofa(r"[0-9]*")]
    Number,
}

#[derive(ofa::Lex)]
#[ofa(skip = " *")]
enum EmptySkip {
    #[ofa(r"a")]
    A,
}

#[derive(ofa::Lex)]
enum Never {
    #[ofa(r"a\bb")]
    Word,
}

#[derive(ofa::Lex)]
enum Behind {
    #[ofa(r"a")]
    A,
    #[ofa(r"(?<=aa)b")]
    B,
}

#[derive(ofa::Lex)]
enum Large {
    #[ofa(r"[ab]*a[ab]{20}")]
    Gap,
}

#[derive(ofa::Lex)]
enum Inner {
    #[ofa(r"(a)(?=.*c)(b)?")]
    Pair(char, bool),
}

#[derive(ofa::Lex)]
#[ofa("a")]
struct Single;

fn main() {
    let _ = <Hidden as ofa::Lex>::lex("a").count();
}

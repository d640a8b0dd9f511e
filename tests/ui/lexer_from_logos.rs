use ofa::Lex;

#[derive(Lex)]
#[ofa(skip " +")]
enum Skip {
    #[ofa("a")]
    A,
}

#[derive(Lex)]
#[ofa(utf8 = false)]
enum Bytes {
    #[ofa("a")]
    A,
}

#[derive(Lex)]
#[ofa(subpattern digit = "[0-9]")]
enum Subpattern {
    #[ofa("a")]
    A,
}

#[derive(Lex)]
#[ofa(fragments = "digit [0-9]", fragments = "letter [a-z]")]
enum Fragments {
    #[ofa("(?&digit)+")]
    Number,
}

#[derive(Lex)]
enum OnVariants<'h> {
    #[ofa(token = "select", ignore(case))]
    Ignore,
    #[ofa(token = "(?i)from")]
    Flag,
    #[ofa("x", priority = 3)]
    Priority,
    #[ofa("//.*", allow_greedy = true)]
    Greedy,
    #[ofa("[a-z]+", |lex| lex.slice())]
    Callback(&'h str),
    #[ofa(r"\$([a-z]|_)*")]
    Repeated(&'h str),
}

#[derive(ofa::bytes::Lex)]
enum CharactersAndBytes {
    #[ofa(r"if\b")]
    If,
    #[ofa(r"(?-u)\xFF")]
    Raw,
}

fn main() {}

use ofa::{Lex, Parse};

#[derive(Lex)]
enum ByCase {
    #[ofa("[a-zA-Z]+")]
    Name,
    #[ofa("(?i)select")]
    Select,
}

#[derive(Lex)]
enum ByDigits {
    #[ofa("[a-z0-9]+")]
    Name,
    #[ofa(r"\d+")]
    Int,
}

#[derive(Lex)]
enum ByBranch {
    #[ofa("[a-z]+")]
    Name,
    #[ofa("and|&&")]
    And,
}

#[derive(Parse)]
enum InParse {
    #[ofa("[a-zA-Z]+")]
    Word,
    #[ofa("(?i)stop")]
    Stop,
}

#[derive(Parse)]
enum BranchInParse {
    #[ofa("[a-z]+")]
    Word,
    #[ofa("true|True")]
    True,
}

// These are meant.
#[derive(Lex)]
enum Fine {
    #[ofa("-")]
    Minus,
    #[ofa("-|<<")]
    Operator,
    #[ofa("[0-9]+")]
    Int,
    #[ofa(r"[\d--0-9]+")]
    Foreign,
    #[ofa("[a-zA-Z]+")]
    Ascii,
    #[ofa(r"\pL+")]
    Word,
}

fn main() {}

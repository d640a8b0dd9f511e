use ofa::Lex;

#[derive(Lex)]
#[ofa(skip = " +")]
enum Space {
    #[ofa("[^a-z]")]
    Other,
}

#[derive(Lex)]
#[ofa(skip = "--.*")]
enum Comment {
    #[ofa("[-+]+")]
    Signs,
}

#[derive(Lex)]
enum Misplaced {
    #[ofa("a")]
    #[ofa(skip)]
    Apart,
    #[ofa("b", skip)]
    Filled(char),
    #[ofa("c", value = 1)]
    Unknown,
}

#[derive(Lex)]
enum Nothing {
    #[ofa(" ", skip)]
    Space,
}

#[derive(Lex)]
enum Lazy {
    #[ofa("a+?(?=a*!)")]
    Waiting,
}

#[derive(ofa::Lex)]
#[ofa(skip = r"\s+")]
enum Swallowed {
    #[ofa(token = "\n")]
    LineEnd,
}

#[derive(Lex)]
#[ofa(skip = r"\s+|#.*")]
enum InOneBranch {
    #[ofa(r"\n\s*")]
    LineEnd,
}

#[derive(Lex)]
#[ofa(skip = r"(?:[ \t]|\r?\n)+")]
enum InARunOfChoices {
    #[ofa(r"\n")]
    LineEnd,
}

#[derive(Lex)]
#[ofa(skip = r"//.*\n")]
enum WithItsLineEnd {
    #[ofa("///.*")]
    Doc,
}

#[derive(Lex)]
#[ofa(skip = "#.*")]
enum WithTheRestOfItsLine {
    #[ofa("#pragma")]
    Pragma,
}

#[derive(Lex)]
#[ofa(skip = r"#.*(?:\r\n|\n)+")]
enum InAComment {
    #[ofa(r"#\[[^\]]*\]")]
    Attribute,
}

#[derive(Lex)]
#[ofa(skip = r"\s*//.*")]
enum Indented {
    #[ofa("///.*")]
    Doc,
}

fn main() {}

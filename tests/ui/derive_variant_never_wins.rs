use ofa::Parse;

#[derive(Parse)]
enum ByOne {
    #[ofa(r"\w+")]
    Word,
    #[ofa("quit")]
    Quit,
}

#[derive(Parse)]
enum BySeveral {
    #[ofa("[a-m]+")]
    Low,
    #[ofa("(?!xx)[n-z]+")]
    High,
    #[ofa("no|if")]
    Keyword,
}

#[derive(Parse)]
enum Never {
    #[ofa(r"a\bb")]
    Word,
}

#[derive(Parse)]
enum ButForALineEnd {
    #[ofa(".+")]
    Other,
    #[ofa(r"move\s+\d+")]
    Move,
}

fn main() {}

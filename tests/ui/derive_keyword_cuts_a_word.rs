use ofa::Parse;

#[derive(Parse)]
enum Word {
    #[ofa("let")]
    Let,
    #[ofa("[a-z]+")]
    Name(String),
}

#[derive(Parse)]
enum Number {
    #[ofa("[0-9]+")]
    Int(u32),
    #[ofa(r"[0-9]+\.[0-9]+|inf")]
    Float(f64),
}

fn main() {
    let _ = Number::find_iter("1.5");
    let _ = Word::find_iter("letter");
}

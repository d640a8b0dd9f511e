use ofa::Parse;

#[derive(Parse)]
enum Word {
    #[ofa("let")]
    Let,
    #[ofa("[a-z]+")]
    Name(String),
}

fn main() {
    let _ = Word::find_iter("letter");
}

use ofa::Parse;

#[derive(Parse)]
enum Number {
    #[ofa("[0-9]+")]
    Int(u32),
    #[ofa(r"\d+\.\d+")]
    Float(f64),
}

#[derive(Parse)]
enum Sign {
    #[ofa("<")]
    Less,
    #[ofa(">")]
    Greater,
    #[ofa("[<>]=")]
    OrEqual,
}

fn main() {
    let _ = Number::find_iter("3.14");
    let _ = Sign::find_iter("<=");
}

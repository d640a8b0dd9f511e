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

#[derive(Parse)]
enum Signed {
    #[ofa(r"\d+")]
    Int(u32),
    #[ofa(r"-?\d+\.\d+")]
    Float(f64),
}

fn main() {
    let _ = Signed::find_iter("3.25");
    let _ = Number::find_iter("3.14");
    let _ = Sign::find_iter("<=");
}

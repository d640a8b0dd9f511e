#[derive(ofa::Parse)]
#[ofa("a")]
enum OnTheEnum {
    #[ofa("a")]
    A,
}

#[derive(ofa::Parse)]
enum OnVariants {
    #[ofa("a", budget = 9)]
    Option,
    #[ofa("b")]
    #[ofa("c")]
    Twice,
    #[ofa("(d)")]
    Field(#[ofa("d")] char),
}

#[derive(ofa::Parse)]
#[ofa("a", crate = "ofa")]
struct Quoted;

#[derive(ofa::Parse)]
#[ofa = "a"]
struct Assigned;

#[derive(ofa::Parse)]
enum Empty {}

fn main() {}

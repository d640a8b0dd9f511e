#[derive(ofa::Parse)]
enum Command {
    #[ofa("go")]
    Go,
    Stop,
}

#[derive(ofa::Parse)]
struct Year(u16);

fn main() {
    let _ = ("go".parse::<Command>(), "1790".parse::<Year>());
}

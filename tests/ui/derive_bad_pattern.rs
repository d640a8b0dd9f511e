#[derive(ofa::Parse)]
enum Command {
    #[ofa("go")]
    Go,
    #[ofa(r"wait (?<seconds>\d+")]
    Wait { seconds: u8 },
}

fn main() {
    let _ = "go".parse::<Command>();
}

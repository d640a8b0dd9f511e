use ofa::Parse;

#[derive(Parse)]
#[ofa(r"(\d+),(\d+),(\d+)")]
struct AfterSkip(u8, #[ofa(skip)] u8, u8);

#[derive(Parse)]
#[ofa("[0-9]+")]
struct NeverRead {
    #[ofa(default)]
    port: u16,
}

#[derive(Parse)]
#[ofa(r#"(\w+)=(?:"([^"]*)"|(\w+))"#)]
struct OtherBranch(String, Option<String>);

#[derive(Parse)]
#[ofa(r"(\d+)(-(\d+))?")]
struct Framed(i32, Option<i32>);

fn main() {}

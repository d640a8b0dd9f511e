use ofa::Parse;

#[derive(Parse)]
#[ofa(r"(?<year>\d{4})-(?<month>\d{2})")]
struct Date {
    yaer: u16,
    month: u8,
}

#[derive(Parse)]
enum Size {
    #[ofa(r"(\d+)x\d+")]
    Area(u8, Option<u8>),
}

fn main() {
    let _ = (Date::parse("1790-04"), "1x2".parse::<Size>());
}

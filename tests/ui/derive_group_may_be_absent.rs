use ofa::Parse;

#[derive(Parse)]
#[ofa(r"(?<year>\d{4})(?:-(?<month>\d{2}))?")]
struct Date<'h> {
    year: u16,
    month: &'h str,
}

fn main() {
    let _ = Date::find_iter("1790");
}

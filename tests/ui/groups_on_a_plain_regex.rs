fn main() {
    let _ = ofa::regex!(r"(?<year>\d{4})").groups("1790").unwrap().year;
    ofa::bytes::regex!(r"(?<year>\d{4})").groups_iter(b"1790");
}

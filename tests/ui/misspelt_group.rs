fn main() {
    let date = ofa::ofa!(r"(?<year>\d{4})").groups("1790").unwrap();
    println!("{}", date.yaer);
}

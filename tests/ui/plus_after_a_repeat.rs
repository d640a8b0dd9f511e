#[derive(ofa::Lex)]
enum Token {
    #[ofa(r"\d{1,3}+")]
    Digits,
}

fn main() {
    let _ = ofa::ofa!(r"\p{N}{1,3}+");
    let _ = ofa::ofa!(r"^https?+:");
    let _ = ofa::set![r"\d++,", r"\d++,\w*+s"];
    let _ = ofa::is_match!("^(?:a|ab)++$", "ab");
}

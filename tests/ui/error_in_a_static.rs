static WORD: &ofa::Regex = ofa::ofa!(r"\w+)");

fn main() {
    WORD.is_match("a");
}

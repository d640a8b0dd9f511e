fn main() {
    let _ = ofa::set![lines = include_str!("../patterns/doubtful_comment.txt")];
    let _ = ofa::set![lines = "a\n  # indented"];
}

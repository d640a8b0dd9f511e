fn main() {
    _ = ofa::regex!("^%{M}$", fragments = "M GET|POST\n  |PUT");
    _ = ofa::regex!("^%{D}$", fragments = "D (?x) \\d{4}\n  - \\d{2}");
    _ = ofa::regex!("^%{N}$", fragments = r"N \d+   # a number");
    _ = ofa::regex!("^%{W}$", fragments = "W [a-z]+ #a word");
    _ = ofa::regex!("^%{W}$", fragments = "W (?x) GET | HEAD |\n  POST | PUT");
    _ = ofa::regex!("[^%{SEP}]+", fragments = "SEP ,");
    _ = ofa::regex!("%{N}", fragments = r"N \d+ //digits");
}

fn main() {
    _ = ofa::set![lines = "// browsers\nEdg/"];
    _ = ofa::ofa!("%{N}", fragments = r"N = \d+");
    let _ = ofa::set![lines = include_str!("../patterns/doubtful_comment.txt")];
    let _ = ofa::set![lines = "a\n  # indented"];
    _ = ofa::set![lines = "Edg/(\\d+)  # Edge\nChrome"];
    _ = ofa::set![lines = "\n    GET\n    POST\n"];
    _ = ofa::set![include_str!("../patterns/rules.txt")];
    _ = ofa::set![lines = "GET\n    POST"];
    _ = ofa::ofa!("%{N}", fragments = r"N ::= \d+");
    _ = ofa::ofa!("%{N}", fragments = "N\t=\t[0-9]+");
    _ = ofa::ofa!("%{N}", fragments = "N => [0-9]+");
    _ = ofa::set![lines = "# * a bullet\n# ****\n# *include *<(.*)>"];
}

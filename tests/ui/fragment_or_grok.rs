fn main() {
    let _ = ofa::ofa!("%{A}", fragments = "A (?m)^#.*$");
    let _ = ofa::ofa!("%{A}", fragments = r"A \<cat\>");
    let _ = ofa::ofa!("%{A}", fragments = r"A \h+");
    let _ = ofa::ofa!("%{A}", fragments = "A [[:alpha:]]");
    let _ = ofa::ofa!("%{A}", fragments = "A {x}");
    let _ = ofa::ofa!("%{A}", fragments = "A a", grok = "B b");
    let _ = ofa::ofa!("%{WORD}", fragments = include_str!("../patterns/trailing_space.txt"));
}

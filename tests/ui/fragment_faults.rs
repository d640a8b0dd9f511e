fn main() {
    let _ = ofa::ofa!("%{WROD}", fragments = include_str!("../patterns/first.grok"));
    let _ = ofa::ofa!("%{A}", fragments = "A %{B}\nB x%{C}\nC %{B}");
    let _ = ofa::ofa!("x%{A}", fragments = "B b\nA [z-a]");
    let _ = ofa::ofa!("%{A:b", fragments = "A a");
}

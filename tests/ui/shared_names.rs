fn main() {
    let _ = ofa::ofa!("(?<a>x)(?<a>y)");
    let _ = ofa::ofa!("(?:(?<a>x)|(?<a>y))+");
    let _ = ofa::ofa!("%{A:a} %{B}", fragments = "A x\nB %{A:a}");
    let _ = ofa::ofa!(r"(?<X-Real-Host>\S+)");
}

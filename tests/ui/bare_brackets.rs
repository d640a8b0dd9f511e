fn main() {
    let _ = ofa::ofa!(r"^\d{2-4}$");
    let _ = ofa::ofa!(r"\d{1,3");
    let _ = ofa::ofa!(r"<({NAME})>");
    let _ = ofa::ofa!(r"^[a-z[0-9]+$");
    let _ = ofa::ofa!(r"%{IP:client}");
    let _ = ofa::ofa!(r"a[^]b");
    let _ = ofa::ofa!(r"[\w-.]");
    let _ = ofa::ofa!(r"(?=a)[[:letter:]]");
}

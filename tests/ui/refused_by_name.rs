fn main() {
    let _ = ofa::ofa!(r"(a)?(?(1)b|c)");
    let _ = ofa::ofa!(r"\((?:(?>[^()]+)|(?R))*\)");
    let _ = ofa::ofa!(r"(?<!\\)\((?:(?R)|[^()])*\)");
    let _ = ofa::ofa!(r"\((?:[^()]++|(?R))*\)(?!x)");
    let _ = ofa::ofa!(r"(a)(?1)");
    let _ = ofa::ofa!(r"(?<n>a)\g<n>");
    let _ = ofa::ofa!(r"a\Kb");
    let _ = ofa::ofa!(r"a(*SKIP)b");
    let _ = ofa::ofa!(r"(?|(a)|(b))");
}

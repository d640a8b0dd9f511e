fn main() {
    _ = ofa::ofa!("^(?:[a-z]*|-)+(?!0)");
    _ = ofa::ofa!("(?<=ab)(?:[a-z]*|-)+");
    _ = ofa::ofa!(r"(?<=\<)\w+");
    _ = ofa::ofa!(r"(?<=\<b\>)\w+");
    _ = ofa::ofa!(r"\w+(?=\</b>)");
    _ = ofa::ofa!(r"(?<=-\>)\w+");
    _ = ofa::ofa!(r"\101");
    let _ = ofa::ofa!(r"(?x) a [ \t]+ (?=b)");
    let _ = ofa::ofa!(r"(?x)[#a]");
    let _ = ofa::ofa!(r"(?x) a+ ? (?=b)");
    let _ = ofa::ofa!("(?x) a\u{A0}(?=b)");
    let _ = ofa::ofa!(r"a{1, 2}(?=b)");
    let _ = ofa::ofa!(r"a+?+(?=b)");
    _ = ofa::ofa!(r"\<(?!/)(\w+)\>");
    _ = ofa::ofa!(r"\<%{N:priority}\>", fragments = "N [0-9]+");
    _ = ofa::ofa!(r"(?<=: )[^\v]+");
    _ = ofa::ofa!(r"(?<=x)[+--]");
    _ = ofa::ofa!(r"(?<=x)[a-z&&]");
    _ = ofa::ofa!(r"^(?!.*[\s;&&||]).*$");
    _ = ofa::ofa!(r"\A(?P<id>[a-z]+)\Z");
}

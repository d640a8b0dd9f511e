fn main() {
    ofa::ofa!(r"é+\p{Klingon}").is_match("");
}

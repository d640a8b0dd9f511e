fn main() {
    ofa::ofa!(r"\w+(?=(:|;))").is_match("key:");
}

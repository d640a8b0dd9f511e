fn main() {
    ofa::ofa!(r"(?<=(\w+):)\d").is_match("key:1");
    ofa::ofa!(r"(?:(?=(a))|b?)*c").is_match("ac");
}

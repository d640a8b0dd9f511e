//! this pattern or set runs on an NFA of over 4,000 states

fn main() {
    _ = ofa::ofa!("[a-z]{4200}", budget = 1).is_match("a");
}

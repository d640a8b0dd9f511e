//! this pattern or set runs on an NFA of over 4,000 states

fn main() {
    _ = ofa::set!("[a-z]{2100}", "[0-9]{2100}", budget = 1).is_match("a");
}

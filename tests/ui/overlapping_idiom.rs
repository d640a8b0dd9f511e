fn main() {
    let _ = ofa::ofa!("(?=(ab+))");
}

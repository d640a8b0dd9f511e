const _: () = assert!(ofa::is_match!("^[A-Z]{3}$", "AB1"), "no code");

fn main() {
    let _ = ofa::is_match!("a.{30}b", "");
    let _ = ofa::is_match!("(?<=ab)c", "");
}

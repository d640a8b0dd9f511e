#[macro_export]
macro_rules! digits {
    () => {
        r"\d+"
    };
}

fn main() {
    ofa::ofa!(concat!("^", digits!())).is_match("1");
}

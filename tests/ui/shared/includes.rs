macro_rules! after_either {
    ($pattern:literal) => {
        ofa::regex!(concat!(include_str!("either.re"), $pattern))
    };
}

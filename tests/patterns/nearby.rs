//! Patterns and wrapper macros in another folder than their users.

pub static MONTH: &ofa::Regex = ofa::ofa!(include_str!("month.re"));

macro_rules! anchored {
    ($pattern:expr) => {
        ofa::ofa!(concat!("^", $pattern, "$"))
    };
}

macro_rules! from_file {
    ($path:literal) => {
        ofa::ofa!(include_str!($path))
    };
}

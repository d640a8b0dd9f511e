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

macro_rules! by_name {
    ($name:literal) => {
        ofa::ofa!(include_str!(concat!("patterns/", $name, ".re")))
    };
}

macro_rules! after_month {
    ($pattern:literal) => {
        [
            ofa::ofa!(concat!(include_str!("patterns/month.re"), $pattern)).as_str(),
            concat!(include_str!("patterns/month.re"), $pattern),
        ]
    };
}

macro_rules! own_month {
    () => {
        ofa::ofa!(include_str!("month.re"))
    };
}

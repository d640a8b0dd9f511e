/// Repeats a piece of pattern 16 times for each `x`.
macro_rules! repeated {
    ($p:expr;) => { ofa::ofa!($p) };
    ($p:expr; x $($rest:tt)*) => {
        repeated!(concat!($p, $p, $p, $p, $p, $p, $p, $p, $p, $p, $p, $p, $p, $p, $p, $p); $($rest)*)
    };
}

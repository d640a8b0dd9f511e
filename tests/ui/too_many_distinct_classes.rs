/// Makes four classes of each for each `x`.
macro_rules! classes {
    ($([$($letter:tt)*])*) => {
        ofa::ofa!(concat!($(r"[\w--", $($letter,)* "]"),*))
    };
    (x $($rest:ident)* $([$($letter:tt)*])*) => {
        classes!($($rest)* $([$($letter)* "a"] [$($letter)* "b"] [$($letter)* "c"] [$($letter)* "d"])*)
    };
}

fn main() {
    classes!(x x x x x x []).is_match("a");
}

/// A set with 4 times the patterns for each `x`, and then those after the semicolon.
macro_rules! many {
    ([$($pattern:tt)*]; $($last:tt)*) => { ofa::set![$($pattern,)* $($last)*] };
    ([$($pattern:tt)*] x $($rest:tt)*) => {
        many!([$($pattern)* $($pattern)* $($pattern)* $($pattern)*] $($rest)*)
    };
}

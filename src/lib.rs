#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod buffer;
pub mod bytes;
mod engine;
mod nfa;
mod pattern;
mod stream;
#[cfg(feature = "alloc")]
mod template;
mod text;
mod utf8;
mod vector;
mod words;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use crate::pattern::{Groups, Pattern};
pub use crate::text::api::public::*;

/// Compiles a pattern for `&str` into a [`&'static Regex`](Regex).
///
/// The pattern is a string literal, or `concat!` of literals, in the syntax of the `regex` crate.
/// A bad pattern is a compile error.
///
/// ```
/// use ofa::{Regex, ofa};
///
/// static WORD: &Regex = ofa!(r"\w+");
///
/// assert_eq!(WORD.find_iter("two words").count(), 2);
/// assert!(ofa!("benj.*min", lookahead = 4, simd = false).is_match("benjamin"));
/// ```
///
/// Options follow the pattern. None of them changes a result.
///
/// | Option | Meaning |
/// |---|---|
/// | `lookahead = N` | Each state looks at most `N` bytes ahead, from 1 to 64. Without it, ofa chooses for each state |
/// | `budget = N` | Most states in one automaton. A search that needs more runs on the NFA |
/// | `simd = false` | The scalar machine alone, with no vector code in front |
#[macro_export]
macro_rules! ofa {
    ($($arguments:tt)*) => { $crate::__private::compile!(($crate) text $($arguments)*) };
}

/// Compiles patterns for `&str` into a [`&'static RegexSet`](RegexSet).
///
/// The options of [`ofa!`] may follow the patterns.
///
/// ```
/// static RULES: &ofa::RegexSet = ofa::set!["GET /admin", r"\bpassword="];
///
/// assert!(RULES.matches("GET /?password=x").iter().eq([1]));
/// ```
#[macro_export]
macro_rules! set {
    ($($arguments:tt)*) => { $crate::__private::compile_set!(($crate) text $($arguments)*) };
}

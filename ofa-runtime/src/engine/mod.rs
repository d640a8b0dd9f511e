//! The engines. None knows another, and none chooses: each does what it is asked, and says how far
//! it got. A plan holds each as a trait object, so a program links only those that it uses.

pub mod bits;
mod dfa;
pub mod direct;
pub mod lazy_dfa;
#[cfg(feature = "derive")]
pub mod lexer;
pub mod ofa;
pub mod prefilter;
pub mod restarts;

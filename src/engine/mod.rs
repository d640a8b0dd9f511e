//! The engines. None knows another, and none chooses: each does what it is asked, and says how far
//! it got. A plan holds each as a trait object, so a program links only those that it uses.

pub(crate) mod bits;
pub(crate) mod dfa;
pub(crate) mod nfa;
pub(crate) mod ofa;
pub(crate) mod pairs;
pub(crate) mod prefilter;
pub(crate) mod restarts;

//! The engines. None knows another, and none chooses: each does what it is asked, and says how far
//! it got. Nothing here is generic over a pattern, so all patterns share this code.

pub(crate) mod backtrack;
pub(crate) mod bits;
pub(crate) mod gate;
pub(crate) mod machine;
pub(crate) mod openers;
pub(crate) mod sieve;
pub(crate) mod table;
pub(crate) mod threads;
pub(crate) mod word_nfa;

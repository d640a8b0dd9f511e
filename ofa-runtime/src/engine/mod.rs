//! The engines. None imports another, and none chooses a strategy: each does what it is asked, and says how
//! far it got. A plan holds each as a trait object, so a program links only those that it uses.
//!
//! | Module | Engine |
//! |---|---|
//! | `direct` | What direct code, the pattern as backtracking Rust, calls |
//! | `prefilter` | Vector kernels that skip to where a match could start |
//! | `ofa` | The paper's automaton, which finds ends and skips input |
//! | `bits` | Bit streams, which find dense ends |
//! | `dfa` | An anchored DFA in a table, forwards or backwards |
//! | `restarts` | A DFA that finds all the matches of a chunk at once |
//! | `lazy_dfa` | The lazy DFA, and the NFAs that stand in for it |
//! | `lexer` | A lexer's DFA in a table |

pub mod bits;
mod dfa;
pub mod direct;
pub mod lazy_dfa;
#[cfg(feature = "derive")]
pub mod lexer;
pub mod ofa;
pub mod prefilter;
pub mod restarts;

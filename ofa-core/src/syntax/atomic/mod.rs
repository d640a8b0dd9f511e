//! Turns atomic groups into look-ahead.
//!
//! An atomic group takes the first path through its body that reaches the body's end. So each choice
//! that is less preferred gets a *guard*: a look-ahead which forbids it wherever a more preferred one
//! would get there. With `k` for the rest of the body:
//!
//! | Part | Becomes |
//! |---|---|
//! | `x\|y` | `x\|(?!xk)y` |
//! | `x*` | `x*(?!xx*k)` |
//! | `x*?` | `(?:(?!k)x)*?` |
//!
//! Only one path is then left, whatever the priorities. Most guards come to little or nothing: `guards` cuts
//! each down to what decides it, and `prefixes` shows when the choice that it forbids would fail anyway. So
//! `\d++` is `\d+(?!\d)`, and `\d++,` is `\d+,`. The rules only hold if each pass of a loop reads something,
//! so `loops` first rebuilds the loops whose body can be empty.

mod guards;
mod loops;
mod prefixes;
mod rest;
mod rewriter;

pub use self::rewriter::{GuardSummary, Rewriter};

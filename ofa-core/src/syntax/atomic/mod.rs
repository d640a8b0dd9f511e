//! Turns atomic groups into look-ahead.
//!
//! An atomic group takes the first way through its body that reaches the body's end. So each choice
//! that is less preferred gets a *guard*: a look-ahead which forbids it wherever a more preferred one
//! would get there. With `k` for the rest of the body:
//!
//! | Part | Becomes |
//! |---|---|
//! | `x\|y` | `x\|(?!xk)y` |
//! | `x*` | `x*(?!xx*k)` |
//! | `x*?` | `(?:(?!k)x)*?` |
//!
//! Only one way is then left, whatever the priorities. Most guards come to little or nothing: `guards`
//! cuts each down to what decides it, and `starts` shows when the way that it forbids would fail anyway.
//! So `\d++` is `\d+(?!\d)`, and `\d++,` is `\d+,`. The rule needs loops that advance, which `loops` sees to.

mod guards;
mod loops;
mod parts;
mod rewriter;
mod starts;

pub use self::rewriter::{Guards, Rewriter};

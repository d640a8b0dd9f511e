//! Spells a pattern that `regex` refuses in the syntax of `regex`, with look-around and atomic groups.
//!
//! The result has no fragments, comments, names or possessive repeats. So it means the same wherever
//! it stands, and the derive can join several. Each piece of it knows its place, for errors.
//!
//! | Module | Job |
//! |---|---|
//! | `reader` | Moves through the pattern or a fragment |
//! | `output` | The new text, and the way back to the old |
//! | `speller` | Sequences and branches |
//! | `group`, `repeat`, `class`, `escape`, `reference` | One construct each |

mod class;
mod escape;
mod group;
mod output;
mod reader;
mod reference;
mod repeat;
mod speller;
#[cfg(test)]
mod tests;

pub use self::output::{Kind, Opener, Respelt};
pub use self::speller::{Plus, TOO_DEEP_HELP, respell, too_deep_fault};

//! From a pattern's text to its expression tree.
//!
//! There are two parsers. regex-syntax reads every pattern that `regex` takes, so that ofa gives the same
//! answers. ofa's own reads the rest: look-around, atomic groups, references to a library, and grok.
//!
//! | Modules | Job |
//! |---|---|
//! | `parse` | Picks the parser |
//! | `regex_tree`, `translate` | Build the tree through regex-syntax |
//! | `parser` | ofa's own parser |
//! | `classes`, `flags`, `leaf`, `ruby` | Characters, classes and assertions, for both parsers |
//! | `tree`, `expr`, `sets`, `look`, `around`, `width` | The tree, and what can be read off it |
//! | `atomic`, `factor`, `utf8`, `branches` | Rewrite the tree |

mod around;
mod atomic;
#[cfg(feature = "derive")]
mod branches;
mod classes;
mod comment;
mod expr;
mod factor;
mod flags;
mod leaf;
mod look;
mod parse;
mod parser;
mod regex_tree;
mod ruby;
mod sets;
mod source;
mod span;
mod translate;
mod tree;
mod utf8;
mod width;

pub use self::around::{context, nesting as around_nesting};
#[cfg(feature = "derive")]
pub use self::branches::branches;
pub use self::comment::ends_in_comment;
pub use self::expr::{Around, Expr, Greed, Repeat, TakenMatch};
pub use self::look::{Look, View};
#[cfg(any(test, feature = "derive"))]
pub use self::parse::parse_as_written;
pub use self::parse::{Shared, parse, parse_possessive, with_backtracking_loops};
pub use self::parser::OR_GROK;
#[cfg(feature = "derive")]
pub use self::parser::Parsed;
pub use self::sets::{CharSet, Set, Sets};
pub use self::source::Source;
#[cfg(feature = "inspect")]
pub use self::tree::Construct;
pub use self::tree::{Groups, RepeatWithPlus, Syntax, too_large};
pub use self::utf8::Lowering;
pub use self::width::Width;

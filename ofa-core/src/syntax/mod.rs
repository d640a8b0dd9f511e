//! From a pattern's text to its expression tree.

mod around;
mod atomic;
mod classes;
mod convert;
mod expr;
mod factor;
mod flags;
mod look;
mod parse;
mod respell;
mod sets;
mod source;
mod span;
mod translate;
mod utf8;
mod width;

pub use self::convert::{Syntax, parse, parse_member, too_large};
pub use self::expr::{Around, Expr, Greed, Repeat};
pub use self::look::{Look, View};
pub use self::parse::{Shared, portable};
pub use self::respell::Kind;
pub use self::sets::{CharSet, Set, Sets};
pub use self::source::Source;
pub use self::utf8::Lowering;
pub use self::width::Width;

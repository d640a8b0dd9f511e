//! From a pattern's text to its expression tree.

mod around;
mod classes;
mod convert;
mod expr;
mod factor;
mod flags;
mod labels;
mod look;
mod parse;
mod sets;
mod span;
mod translate;
mod utf8;
mod width;

pub use self::convert::{Syntax, parse, parse_member, too_large};
pub use self::expr::{Around, Expr, Greed, Repeat};
pub use self::labels::labels;
pub use self::look::{Look, View};
pub use self::parse::Shared;
pub use self::sets::{CharSet, Set, Sets};
pub use self::utf8::Lowering;
pub use self::width::Width;

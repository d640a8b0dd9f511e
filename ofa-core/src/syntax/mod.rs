//! From a pattern's text to its expression tree.

mod around;
mod convert;
mod expr;
mod factor;
mod labels;
mod look;
mod loosen;
mod parse;
mod sets;
mod utf8;
mod width;

pub use self::convert::{Syntax, parse, too_large};
pub use self::expr::{Around, Expr, Greed, Repeat};
pub use self::labels::labels;
pub use self::look::{Look, View};
pub use self::sets::{CharSet, Set, Sets};
pub use self::utf8::Lowering;
pub use self::width::Width;

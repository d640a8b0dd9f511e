//! Runs a lexer's DFA from a table.

mod shadows;
mod table;

pub use self::shadows::{Shadow, ShadowRoom, Shadows};
pub use self::table::{LexTable, Lexeme};

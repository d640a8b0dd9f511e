//! Runs a lexer's DFA from a table.

mod shadows;
mod table;
mod trie;

pub use self::shadows::{Shadow, ShadowRoom, Shadows};
pub use self::table::{LexTable, Lexeme, OpenWalk};
pub use self::trie::Trie;

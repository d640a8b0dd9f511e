//! Runs a lexer's DFA from a table.
//!
//! A *walk* is one run of the DFA from a start, for the longest match there. A *member* is one of the
//! lexer's patterns. A match that waits for a look-ahead keeps its end in a *register* until that is
//! decided.

mod shadows;
mod table;
mod trie;

pub use self::shadows::{Shadow, ShadowRoom, Shadows};
pub use self::table::{LexTable, Lexeme, OpenWalk};
pub use self::trie::Trie;

//! Runs the offsetting finite automaton (OFA) of Kearns's paper, which finds the ends of matches.
//!
//! Each state has a trie that reads a *window* of input from its last byte backwards, and stops once the
//! earlier bytes cannot matter. The length of the window is the state's *lookahead*. The OFA's *body* is
//! generated code, a table for one cursor, or a table that several speculative cursors step.

mod cursors;
mod scan;
mod table;

pub use self::cursors::{Cursors, Reporting, scan_cursors};
pub use self::scan::{ExactOfa, Ofa, OfaBody, Scan, cell};
pub use self::table::{ForwardTable, SkippingTable};

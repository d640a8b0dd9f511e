//! The paper's machine. Its body is generated code, a table, or a table that several cursors step.

mod cursors;
mod scan;
mod table;

pub use self::cursors::{Cursors, Reporting, scan_cursors};
pub use self::scan::{ExactOfa, Ofa, OfaBody, Scan, cell};
pub use self::table::{ForwardTable, SkippingTable};

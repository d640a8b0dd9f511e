//! What every stage uses: errors, options, limits, index types and small containers.

pub mod byte_set;
#[cfg(any(feature = "derive", feature = "inspect"))]
pub mod class_text;
pub mod error;
pub mod ids;
pub mod library;
pub mod limits;
pub mod lines;
pub mod options;
pub mod part;
pub mod sort;

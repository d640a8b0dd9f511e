//! What the engines are made of: vector kernels, text, tables and memory.

pub(crate) mod account;
pub mod alphabet;
pub mod anchored;
pub mod buffer;
pub mod chars;
pub mod class;
pub(crate) mod cursors;
pub(crate) mod equal;
pub mod fuel;
pub mod history;
pub(crate) mod look;
pub(crate) mod lookup;
pub mod marks;
pub mod packed;
pub mod pool;
pub mod scan;
pub mod shared;
pub mod simd;
pub mod table;
pub(crate) mod translate;
pub mod utf8;
pub mod work;

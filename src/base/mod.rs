//! What the engines are made of: vector kernels, text, tables and memory.

pub(crate) mod account;
pub(crate) mod alphabet;
pub(crate) mod anchored;
pub(crate) mod buffer;
pub(crate) mod chars;
pub(crate) mod class;
pub(crate) mod equal;
pub(crate) mod gathered;
pub(crate) mod grams;
pub(crate) mod look;
pub(crate) mod lookup;
pub(crate) mod marks;
pub(crate) mod probes;
pub(crate) mod scan;
pub(crate) mod shared;
pub(crate) mod simd;
pub(crate) mod translate;
pub(crate) mod utf8;
pub(crate) mod words;
pub(crate) mod work;

//! What the engines are made of: vector kernels, text, tables and memory.
//!
//! | Subject | Modules |
//! |---|---|
//! | The traits between searches and engines | `anchored`, `scan` |
//! | Text and symbols | `utf8`, `chars`, `alphabet`, `translate`, `look` |
//! | Automata in tables | `packed`, `table`, `cursors` |
//! | Vectors | `simd`, `class`, `equal`, `lookup` |
//! | Memory | `buffer`, `shared`, `pool`, `history`, `marks` |
//! | Bounds on work | `fuel`, `account`, `work` |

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

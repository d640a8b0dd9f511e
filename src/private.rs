//! What generated code uses. It is no part of the API, and changes in step with the macros.

pub use core::option::Option::{self, None, Some};
pub use core::prelude::v1::{Clone, Copy, Debug, Eq, Hash, PartialEq, derive};

#[cfg(feature = "simd")]
pub use ofa_macros::{compile, compile_set};
#[cfg(not(feature = "simd"))]
pub use ofa_macros::{compile_scalar as compile, compile_set_scalar as compile_set};

pub use crate::buffer::Scratch;
pub use crate::engine::alphabet::{Alphabet, Chars};
pub use crate::engine::ends::Ends;
pub use crate::engine::gate::Gate;
pub use crate::engine::machine::{Machine, Scan, Stop, Timing, byte_at, cell};
pub use crate::engine::program::{Anchor, Program, Seek};
pub use crate::engine::reverse::Reverse;
pub use crate::engine::runs::{run_ascii_until, run_until, run_while};
pub use crate::engine::scan_table::scan_table;
pub use crate::engine::set::{SetProgram, Share};
pub use crate::engine::walker::{GAVE_UP, UNSET, Walk, WalkTable, Walker, save};
pub use crate::nfa::Nfa;
#[cfg(feature = "derive")]
pub use crate::parse::for_derive;
pub use crate::pattern::{Groups, NoFields, Pattern, group, optional_group};
pub use crate::utf8::char_end;
pub use crate::vector::bits::{Bits, EVERYWHERE, Masks, each_block, fixed_point};
pub use crate::vector::filter::{Filter, Finder, Run};
pub use crate::vector::level::{VectorLevel, limit_vector_level};
pub use crate::vector::lookup::Method;
pub use crate::words::{Table, Words};

pub mod for_text {
    pub use crate::text::api::constructors::*;
}

pub mod for_bytes {
    pub use crate::bytes::api::constructors::*;
}

//! What generated code uses. It is no part of the API, and changes in step with the macros.

pub use core::option::Option::{self, None, Some};
pub use core::prelude::v1::{Clone, Copy, Debug, Eq, Hash, PartialEq, derive};
pub use core::primitive::{str, u8, u64, usize};

pub use ofa_format::filter::{Method, Unit};
pub use ofa_format::nfa::{Around, Origin, Room, Toward, Wanted};
pub use ofa_format::plan::Lengths;
pub use ofa_format::table::Timing;

pub use crate::base::alphabet::{Alphabet, Chars};
pub use crate::base::buffer::Scratch;
pub use crate::base::chars::{COMMON, CharTable};
pub use crate::base::class::{run_over, run_while};
pub use crate::base::grams::Grams;
pub use crate::base::probes::{Literal, Probes};
pub use crate::base::scan::Stop;
pub use crate::base::simd::{VectorLevel, compile, compile_set, limit_vector_level};
pub use crate::base::utf8::char_end;
pub use crate::base::walk::{
    Goal, Slot, UNSET, Walk, WalkCode, byte_at, finish, skip, skip_members,
};
pub use crate::base::words::Words;
#[cfg(feature = "__count")]
pub use crate::base::work::{Strategy, take_work};
pub use crate::engine::backtrack::Backtracker;
pub use crate::engine::bits::{
    Bits, BitsCode, Carries, EVERYWHERE, Masks, each_block, fixed_point,
};
pub use crate::engine::gate::Gate;
pub use crate::engine::machine::{Body, Leftmost, Machine, Scan, ScanCode, cell};
pub use crate::engine::openers::Openers;
pub use crate::engine::sieve::{Filter, Finder, Run, Sieve};
pub use crate::engine::table::Table;
pub use crate::engine::threads::ThreadNfa;
pub use crate::engine::word_nfa::{WordNfa, WordTables};
#[cfg(feature = "derive")]
pub use crate::parse::for_derive;
pub use crate::pattern::{Groups, Pattern, Unnamed, Unstreamable, group, optional_group};
pub use crate::search::about::About;
pub use crate::search::parts::{
    Captures, Ends, EveryEnd, FirstEnd, Matcher, Nfa, Reader, Seek, Span, Sweep, Test, Tries,
    Whole, checked, scanning,
};
pub use crate::search::program::Program;
pub use crate::search::set::{Reporter, SetProgram, Share};

pub mod for_text {
    pub use crate::text::api::constructors::*;
}

pub mod for_bytes {
    pub use crate::bytes::api::constructors::*;
}

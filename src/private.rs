//! What generated code uses. It is no part of the API, and changes in step with the macros.

pub use core::option::Option::{self, None, Some};
pub use core::prelude::v1::{Clone, Copy, Debug, Eq, Hash, PartialEq, derive};
pub use core::primitive::{str, u8, u64, usize};

pub use ofa_format::cost::Cost;
pub use ofa_format::filter::{Method, Unit};
pub use ofa_format::nfa::{Layout, Marking, Origin, Room, Shape, Toward, Wanted, Window};
pub use ofa_format::plan::Lengths;
pub use ofa_format::table::Timing;

pub use crate::base::alphabet::{Alphabet, Chars};
pub use crate::base::anchored::{
    Anchored, Goal, Reverse, Slot, UNSET, Walk, byte_at, finish, skip, skip_members,
};
pub use crate::base::buffer::Scratch;
pub use crate::base::chars::{COMMON, CharTable};
pub use crate::base::class::{run_over, run_while};
pub use crate::base::grams::Grams;
pub use crate::base::probes::{Literal, Probes};
pub use crate::base::scan::{EndScanner, SpanScanner, Stop};
pub use crate::base::shared::{Shared, Word, Zeroed, by_default};
pub use crate::base::simd::{VectorLevel, compile, compile_set, limit_vector_level};
pub use crate::base::utf8::char_end;
pub use crate::base::words::Words;
#[cfg(feature = "__count")]
pub use crate::base::work::{Strategy, preempt, take_visits, take_work};
pub use crate::engine::bits::{
    Bits, BitsCode, Carries, EVERYWHERE, Masks, each_block, fixed_point,
};
pub use crate::engine::dfa::DfaTable;
pub use crate::engine::nfa::{Around, LazyDfa, Nfa, WordNfa, WordSearches, WordTables};
pub use crate::engine::ofa::{
    Cursors, ExactOfa, ForwardTable, Ofa, OfaBody, Scan, SkippingTable, cell, scan_cursors,
};
pub use crate::engine::pairs::PairFilter;
pub use crate::engine::prefilter::{Filter, Finder, Prefilter, Run};
pub use crate::engine::restarts::Restarts;
#[cfg(feature = "derive")]
pub use crate::parse::for_derive;
pub use crate::pattern::{Groups, Pattern, Unnamed, Unstreamable, group, optional_group};
pub use crate::search::about::About;
pub use crate::search::anchored::{AtEnd, AtStart, Screened, ThenGroups};
pub use crate::search::bulk::Bulk;
pub use crate::search::dense::{Batches, Dense};
pub use crate::search::ends::{Ends, EveryEnd};
pub use crate::search::floating::{Direct, Floating};
pub use crate::search::program::{Program, Streaming};
pub use crate::search::request::Search;
pub use crate::search::scanners::{FirstEnd, FirstEnds, FixedLength, LastEnd};
pub use crate::search::set::{Reporter, SetProgram, Share};
pub use crate::search::skipping::Skip;

pub mod for_text {
    pub use crate::text::api::constructors::*;
}

pub mod for_bytes {
    pub use crate::bytes::api::constructors::*;
}

//! What generated code uses. It is no part of the API, and changes in step with the macros.

pub use core::cmp::min;
pub use core::ops::Range;
pub use core::option::Option::{self, None, Some};
pub use core::prelude::v1::{Clone, Copy, Debug, Eq, Hash, PartialEq, derive};
pub use core::primitive::{str, u8, u16, u64, usize};
pub use core::result::Result::{self, Err, Ok};

pub use ofa_common::cost::{Cost, Price};
pub use ofa_common::filter::{Method, Unit};
pub use ofa_common::keys::List;
pub use ofa_common::nfa::{
    InnerTags, Layout, Marking, NfaSummary, Origin, Room, Toward, Wanted, Window,
};
pub use ofa_common::plan::{Context, Lengths};
pub use ofa_common::table::Timing;

pub use crate::pattern::{Groups, Pattern, Unnamed, Unstreamable, group, optional_group};
pub use ofa_macros::check;
pub use ofa_runtime::base::alphabet::{Alphabet, Chars};
pub use ofa_runtime::base::anchored::{
    Anchored, Goal, Reverse, Slot, UNSET, Walk, byte_at, skip, skip_members,
};
pub use ofa_runtime::base::buffer::Scratch;
pub use ofa_runtime::base::chars::CharTable;
pub use ofa_runtime::base::class::run_while;
pub use ofa_runtime::base::fuel::Fuel;
pub use ofa_runtime::base::packed::Packed;
pub use ofa_runtime::base::pool::Lease;
pub use ofa_runtime::base::scan::{EndScanner, Outcome, SpanScanner, Stop};
pub use ofa_runtime::base::shared::{Region, Shared, Word, Zeroed};
pub use ofa_runtime::base::simd::{Baseline, Chunk, Compares, VectorLevel, limit_vector_level};
pub use ofa_runtime::base::table::{DfaTable, Table};
pub use ofa_runtime::base::utf8::{char_end, is_inside_char};
#[cfg(feature = "__count")]
pub use ofa_runtime::base::work::{Strategy, preempt, ration_fuel, take_visits, take_work};
pub use ofa_runtime::engine::bits::{
    Bits, BitsCode, Carries, EVERYWHERE, Masks, each_block, fixed_point,
};
pub use ofa_runtime::engine::direct::{
    And, At, Between, BrokenRun, ByteClass, Class, Either, Failed, Fixed, GreedyGap, Is, LazyGap,
    Letters, LineProbes, Locals, Not, Or, Required, Scalar, UNBOUNDED, Unicode, Wide, behind,
    caseless, caseless_or_wide, holds, literal, rest, restore, run_end, run_start, save,
    uses_vectors, within,
};
pub use ofa_runtime::engine::lazy_dfa::{
    Around, BitParallelNfa, BitParallelSearches, BitParallelTables, LazyDfa, Nfa,
};
pub use ofa_runtime::engine::ofa::{
    Cursors, ExactOfa, ForwardTable, Ofa, OfaBody, Reporting, Scan, SkippingTable, cell,
    scan_cursors,
};
pub use ofa_runtime::engine::prefilter::probes::{Eager, Literal, Probes};
pub use ofa_runtime::engine::prefilter::shift_or::ShiftOr;
pub use ofa_runtime::engine::prefilter::{Filter, Finder, Prefilter, Run};
pub use ofa_runtime::engine::restarts::Restarts;
pub use ofa_runtime::search::about::{About, GroupNames};
pub use ofa_runtime::search::anchored::{AtEnd, AtStart, ThenGroups};
pub use ofa_runtime::search::bulk::Bulk;
pub use ofa_runtime::search::dense::{Batches, Dense};
pub use ofa_runtime::search::direct::{AtOneStart, Direct, Feed, Tried};
pub use ofa_runtime::search::ends::{Ends, EveryEnd};
pub use ofa_runtime::search::overrun::OverrunNfa;
pub use ofa_runtime::search::program::{MatchStreaming, Program, Streaming};
pub use ofa_runtime::search::request::Search;
pub use ofa_runtime::search::route::Route;
pub use ofa_runtime::search::scanners::{FirstEnd, FirstEnds, FixedLength, LastEnd};
pub use ofa_runtime::search::set::{
    Alternation, AnyMatch, First, Index, Joint, Keys, LooseClass, Member, MemberEngine, Naming,
    Reach, SetEnds, SetProgram, Which,
};
pub use ofa_runtime::search::shards::{Shard0, Shard1, Shard2, Shard3, Shard4, Shard5};
pub use ofa_runtime::search::skipping::Skip;
pub use ofa_runtime::search::unanchored::{DirectTries, Unanchored};
#[cfg(feature = "derive")]
pub use ofa_runtime::{
    base::{history::History, marks::Marks},
    engine::lexer::{LexTable, Lexeme, Shadow, Trie},
    search::expected::{Expectation, Expectations},
    search::span_groups::{Lists, Offset, SpanGroups},
    search::tokens::{Complete, Extent, Machine, Progress, Scanner},
};

// Without vectors, patterns are compiled as with `simd = false`, so that the skipping machine does all the work.
ofa_runtime::by_vectors! {
    pub use ofa_macros::{compile, compile_set};
    pub use ofa_macros::{compile_scalar as compile, compile_set_scalar as compile_set};
}

#[cfg(feature = "derive")]
ofa_runtime::by_vectors! {
    pub use ofa_macros::compile_variants;
    pub use ofa_macros::compile_variants_scalar as compile_variants;
}

/// The table of the classes that most patterns make do with. It comes from the same Unicode data
/// as the patterns do.
pub static COMMON: CharTable = ofa_macros::common_chars!();

pub mod for_text {
    pub use crate::text::api::constructors::*;
}

pub mod for_bytes {
    pub use crate::bytes::api::constructors::*;
}

/// What the derive's code uses.
#[cfg(feature = "derive")]
pub mod for_derive {
    pub use core::default::Default;
    pub use core::fmt::Display;
    pub use core::marker::PhantomData;
    pub use core::ops::Range;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{str, u8, u16, usize};
    pub use core::result::Result::{self, Err, Ok};
    pub use core::str::FromStr;
    pub use core::unreachable;

    pub use crate::bytes::reader::bytes_reader;
    pub use crate::parse::error::Site;
    pub use crate::parse::found::{EmptyItems, Found};
    pub use crate::parse::options::{Integer, call, explainer, in_radix};
    pub use crate::parse::probe::{NoInteger, Opaque, Otherwise, Probe, Unless};
    pub use crate::parse::reader::reader;
    pub use crate::parse::target::Target;
    pub use crate::parse::token::{apart, pick, with_groups, with_lists};
    pub use ofa_runtime::base::anchored::Slot;
    pub use ofa_runtime::search::span_groups::Lists;

    /// Takes the place of the module of this name, in the code of a type's patterns.
    pub mod for_text {
        pub use crate::Regex;
        pub use crate::parse::{lex::DerivedLex, typed::DerivedParse};
        pub use crate::text::api::constructors::regex_without_captures as regex;
    }

    /// Takes the place of the module for bytes in the same way.
    pub mod for_bytes {
        pub use crate::bytes::api::constructors::{Regex, regex_without_captures as regex};
        pub use crate::bytes::{lex::DerivedLex, parse::DerivedParse};
    }
}

//! Loads the runtime's types.
//!
//! Most take one line in the list for their form: `structs!`, `enums!` or `calls!`. A type that stands behind
//! a trait object is also named in `objects!`. The few that need more have their own `impl` below.

#[allow(clippy::wildcard_imports, reason = "generated code has the same names in scope")]
use ofa::__private::*;
use ofa_common::nfa::POOLED_CACHE_BYTES;

use crate::module::{Load, Value};
use crate::value::leak;
use crate::{code, reads};

/// The type of every loaded pattern.
pub struct Loaded(pub &'static Program);

impl Pattern for Loaded {
    fn program(&self) -> &'static Program {
        self.0
    }
}

/// Loads structs by the names of their fields.
macro_rules! structs {
    ($($name:ident { $($field:ident),* })*) => {$(
        impl Load for $name {
            fn load(value: Value<'_>) -> Self {
                Self { $($field: value.field(stringify!($field)).load()),* }
            }
        }
    )*};
}

/// Loads enums. Each variant comes with the indices of its fields.
macro_rules! enums {
    ($($name:ident { $($variant:ident $(($($index:literal),*))?),* })*) => {$(
        impl Load for $name {
            fn load(value: Value<'_>) -> Self {
                match value.name().as_str() {
                    $(stringify!($variant) => Self::$variant $(($(value.at($index).load()),*))?,)*
                    _ => value.unknown(),
                }
            }
        }
    )*};
}

/// Loads values that one call makes, given the function and the indices of its arguments.
macro_rules! calls {
    ($($name:ident = $function:path [$($index:literal),*];)*) => {$(
        impl Load for $name {
            fn load(value: Value<'_>) -> Self {
                $function($(value.at($index).load()),*)
            }
        }
    )*};
}

/// Loads trait objects by the name of their type. A function after `else` loads any other expression.
macro_rules! objects {
    (@other $value:ident) => { $value.unknown() };
    (@other $value:ident $other:path) => { $other($value) };
    ($($name:ident { $($type_name:ident),* } $(else $other:path)?;)*) => {$(
        impl Load for &'static dyn $name {
            fn load(value: Value<'_>) -> Self {
                match value.pointee().name().as_str() {
                    $(stringify!($type_name) => value.load::<&$type_name>(),)*
                    _ => objects!(@other value $($other)?),
                }
            }
        }
    )*};
}

structs! {
    About { source, groups, lengths }
    Alphabet { symbols, end, chars }
    Alternation { route, overrun_nfa, tags, has_code, price, needs_heap }
    Price { retry, byte }
    Around { wanted, guard, outward, inward, marking, has_groups, tags }
    InnerTags { first, end, keep_earlier }
    Bits { classes, code }
    Chars { table, symbols, invalid, trailing }
    Dense { restarts, anchored, gap, scanned_gap }
    DfaTable { alphabet, starts, table }
    Table { cells, shift }
    AtOneStart { code, linear }
    Route { code, longest, advance, search }
    DirectTries { code, false_candidate_cost }
    Eager { count, method }
    Ends { skip, scanner, bulk }
    Filter { finder, span, short, behind, lead, reach }
    FirstEnd { ends, reverse, forward, groups }
    FirstEnds { ofa, bits }
    FixedLength { ends, len, groups }
    Unanchored { skip, tries, scanner }
    GroupNames { names, static_groups }
    Index {
        members, anywhere, skip, at_start, start_buckets, tests, entries, keyless, near, far, longest_verbatim, first_unanchored,
        first_with_late_keys
    }
    Joint { ends, naming, members }
    Keys { finder, keys }
    List { start, end }
    LastEnd { ofa, reverse, groups }
    Context { behind, ahead }
    Lengths { min, max, tail, head }
    LexTable { dfa, actions, moves, far }
    Literal { text, offset, others, is_longer }
    Member { engine, reach, is_anchored }
    LooseClass { class, others }
    Nfa { states, epsilons, data, layout, toward, summary, arounds, contexts, first_kind }
    Ofa { alphabet, starts, timing, idle_lookahead, body }
    Prefilter { first, second }
    Program { about, is_match, shortest_match, is_full_match, find, captures, dense, overrun_nfa, overlapping, end_positions, stream, match_stream }
    MatchStreaming { nfa, idle, skip, context, reach }
    Room { windows, stamps, words }
    SetProgram { patterns, groups, index, is_match, matches, first, find, ends, match_stream }
    NfaSummary { states, depth, threads, names }
    Reach { min, max, class }
    ShiftOr { pairs, sieves, masks, slots, slot_bits, windows }
    Skip { prefilter, byte_cost }
    Window { block, margin, longest }
    BitParallelTables { alphabet, origin, sets, sides, jumps, first_jumps }
}

enums! {
    EveryEnd { AtEnd(0), Scan(0) }
    Layout { Flat, Thompson }
    Marking { Window(0, 1), Whole(0) }
    MemberEngine { Verbatim(0), Lazy(0), Compiled(0, 1, 2) }
    Naming { Lone, Reports(0), Threads }
    AnyMatch { Alternation(0), Index(0) }
    First { Each(0), Index(0) }
    Which { Each(0), Joint(0), Index(0, 1, 2) }
    Method { Byte, Folded, Set, Bucket }
    Offset { FromStart(0), FromEnd(0) }
    Origin { Start, Chars, Bytes }
    Reporting { Ends, Members }
    Wide { All, AllOfText, Common(0, 1), Listed(0, 1) }
    Timing { Prompt, Delayed }
    SpanGroups { Fixed(0), Searched(0, 1, 2) }
    Toward { Ahead, Behind }
    Unit { Byte, Char }
    Wanted { Match, NoMatch }
}

calls! {
    AtEnd = AtEnd[0];
    AtStart = AtStart[0];
    Cost = Cost[0];
    ExactOfa = ExactOfa[0];
    Probes = Probes::new[0, 1, 2, 3, 4, 5];
    Restarts = Restarts[0];
    Run = Run[0, 1, 2];
    ThenGroups = ThenGroups[0, 1];
    Packed = Packed[0];
}

objects! {
    Anchored { AtOneStart, DfaTable, LazyDfa };
    Batches { Dense };
    EndScanner { Bits, LazyDfa, Ofa } else scanning;
    OverrunNfa { LazyDfa };
    Reverse { DfaTable, LazyDfa };
    Search { AtEnd, AtStart, Ends, Unanchored, ThenGroups };
    SpanScanner { FirstEnd, FixedLength, LastEnd, LazyDfa };
}

/// The constructors of `Bulk` return an `Option`, so it is only ever loaded as one.
impl Load for Bulk {
    fn load(value: Value<'_>) -> Self {
        value.unknown()
    }

    fn load_option(call: Value<'_>) -> Option<Self> {
        let scanner = call.items().next()?.load();
        if call.name() == "bits" { Self::bits(scanner) } else { Self::cursors(scanner) }
    }
}

impl Load for &'static dyn Direct {
    fn load(value: Value<'_>) -> Self {
        code::direct(value)
    }
}

/// Loads `LazyDfa::scanning(..)`.
fn scanning(call: Value<'_>) -> &'static dyn EndScanner {
    LazyDfa::scanning(call.at(0).load())
}

impl Load for &'static dyn Finder {
    fn load(value: Value<'_>) -> Self {
        if value.pointee().name() == "ShiftOr" {
            value.load::<&ShiftOr>()
        } else {
            value.load::<&Probes>()
        }
    }
}

impl Load for &'static dyn OfaBody {
    fn load(value: Value<'_>) -> Self {
        let body = value.pointee();
        match body.name().as_str() {
            "ForwardTable" if !value.module.is_traced => leak(ForwardTable(body.at(0).load())),
            // A skipping table reads through a function, which can note the reads for a trace.
            "ForwardTable" | "SkippingTable" => {
                leak(SkippingTable(body.at(0).load(), reads::byte_at))
            }
            "Cursors" => leak(Cursors {
                table: body.field("table").load(),
                forward: body.field("forward").load(),
                reports: body.field("reports").load(),
                scan: scan_cursors,
            }),
            _ => code::scan(value),
        }
    }
}

impl Load for CharTable {
    fn load(value: Value<'_>) -> Self {
        if value.name() == "COMMON" {
            return Self { ..COMMON };
        }
        Self {
            two_byte: value.field("two_byte").load(),
            index: value.field("index").load(),
            blocks: value.field("blocks").load(),
            runs: value.field("runs").load(),
        }
    }
}

impl Load for &'static dyn BitParallelSearches {
    fn load(value: Value<'_>) -> Self {
        let tables = value.pointee().at(0).load();
        match value.pointee().const_argument().load::<usize>() {
            1 => leak(BitParallelNfa::<1>(tables)),
            2 => leak(BitParallelNfa::<2>(tables)),
            4 => leak(BitParallelNfa::<4>(tables)),
            8 => leak(BitParallelNfa::<8>(tables)),
            _ => leak(BitParallelNfa::<16>(tables)),
        }
    }
}

impl Load for SetEnds {
    fn load(call: Value<'_>) -> Self {
        let at = |index| call.at(index);
        if call.name() == "joint" {
            Self::joint(at(0).load(), at(1).load(), at(2).load())
        } else {
            Self::keyed(at(0).load(), at(1).load(), at(2).load(), at(3).load(), at(4).load())
        }
    }
}

impl Load for Streaming {
    fn load(call: Value<'_>) -> Self {
        Self::new(call.at(0).load(), call.at(1).load(), call.at(2).load())
    }
}

/// The memory of a cache whose size is not known until now.
struct OwnCache(Vec<Word>);

impl Shared for OwnCache {
    fn region(&self, kinds: usize) -> Region<'_> {
        Region::own(&self.0, kinds)
    }
}

/// A cache of the default size, whose memory comes from the runtime's pool.
struct Leased<const BYTES: usize>(Lease<BYTES>);

impl<const BYTES: usize> Shared for Leased<BYTES> {
    fn region(&self, kinds: usize) -> Region<'_> {
        self.0.region(kinds)
    }
}

/// All the lazy DFAs that name a cache get the same one.
impl Load for &'static dyn Shared {
    fn load(value: Value<'_>) -> Self {
        const SIZES: [usize; 4] = POOLED_CACHE_BYTES;
        let memory = value.pointee().name().replace("Cache", "MEMORY");
        let (type_name, size) = value.module.generic_type(&memory);
        *value.module.once(&memory, || -> Self {
            match size.load::<usize>() {
                words if type_name == "Zeroed" => {
                    leak(OwnCache((0..words).map(|_| Word::new(0)).collect()))
                }
                bytes if bytes == SIZES[0] => leak(Leased::<{ SIZES[0] }>(Lease::new())),
                bytes if bytes == SIZES[1] => leak(Leased::<{ SIZES[1] }>(Lease::new())),
                bytes if bytes == SIZES[2] => leak(Leased::<{ SIZES[2] }>(Lease::new())),
                _ => leak(Leased::<{ SIZES[3] }>(Lease::new())),
            }
        })
    }
}

impl Load for LazyDfa {
    fn load(call: Value<'_>) -> Self {
        let field = |name| call.receiver().field(name);
        Self {
            nfa: field("nfa").load(),
            alphabet: field("alphabet").load(),
            common: field("common").load(),
            origin: field("origin").load(),
            longest: field("longest").load(),
            has_vectors: field("has_vectors").load(),
            cache: field("cache").load(),
            kinds: field("kinds").load(),
            bit_parallel_nfa: field("bit_parallel_nfa").load(),
            slots: field("slots").load(),
            unbounded: field("unbounded").load(),
            room: field("room").load(),
            // A size that is not known until now has to come from the heap.
            scratch: Scratch::large::<0>(),
        }
        .checked()
    }
}

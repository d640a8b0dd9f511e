//! How each search runs, as plain data.
//!
//! Each type stands for the runtime's type of the same name. The argument that a strategy gives the
//! leftmost-first match is written there.
//!
//! # Adding a strategy
//!
//! 1. Write its type in `ofa-runtime/src/search/`, with public fields. Implement the trait of the place that it
//!    takes, such as `Search` or `SpanScanner`, and export it from `src/private.rs`.
//! 2. Declare it here with [`strategy!`], with the same name and fields. List the fields in the order in which
//!    they run, and give each engine its words for `ofa explain`, as [`LastEnd`] does. Add it to the enum for
//!    its trait, such as [`SpanScanner`], whose `describe` hands on to it in one line.
//! 3. Choose it in `choose.rs`. If no [`Reason`](super::reason::Reason) says why, add one.
//! 4. Name it in `structs!` and `objects!` in `ofa-loader/src/runtime.rs`, so that the tests can run it. Test
//!    that it is chosen and runs in `tests/conformance/tests/strategies.rs`.
//!
//! The emitter and the inspector work from the [description](super::describe), and need no change. Only a new
//! kind of engine has to be taught to them.

use ofa_common::cost::Cost;
use ofa_common::filter::Unit;
use ofa_common::plan::Context;

use super::describe::{Describe, Placement, Value, strategy};
use super::engines::{AnchoredDfa, CompiledOfa};
use super::reason::Choice;
use crate::base::byte_set::ByteSet;
use crate::base::part::Part;
use crate::dfa::Restarts;
use crate::direct::Code;
use crate::nfa::LazyDfa;
use crate::vector::bits::Bits;
use crate::vector::{Prefilter, Run};

// The jobs that engines have in several strategies.
pub const TAKES_OVER: &str = "takes over if that runs out of fuel";
pub const MATCHES_FROM_START: &str = "matches from the start";
const GOES_BACK: &str = "goes from that end back to the start";
const FINDS_GROUPS: &str = "reads the match again for its groups";
const FINDS_ENDS_BY_BITS: &str = "find the ends in long input, 64 bytes at a time";

/// The searches that a regex and a set both have.
pub struct Searches {
    pub is_match: Choice<Route>,
    pub find: Choice<Route>,
    /// The NFA that keeps iterators linear, if a search can overrun its match without bound.
    pub overrun_nfa: Option<Part<LazyDfa>>,
    pub end_positions: Choice<EveryEnd>,
    /// The stream of ends. Only a pattern for bytes has one.
    pub stream: Option<Streaming>,
    /// The stream of matches. Only a pattern for bytes has one.
    pub match_stream: Option<MatchStreaming>,
}

strategy! {
    /// How one method runs: direct code first, and a search behind it that takes linear time.
    pub struct Route: Reference {
        pub code: Option<Part<Code>>,
        /// The longest input on which `code` runs first, or `usize::MAX`.
        pub longest: usize,
        /// The fuel that `code` gets in advance for each byte of a line.
        pub advance: u32,
        /// The search for longer input, and for when the fuel is out. It is absent if `code` needs neither.
        pub search: Option<Search>,
    }
}

impl From<Search> for Route {
    fn from(search: Search) -> Self {
        Self { code: None, longest: usize::MAX, advance: 0, search: Some(search) }
    }
}

/// A strategy that finds one match.
#[derive(Clone)]
pub enum Search {
    /// Reads forwards from the start of the input.
    AtStart(Anchored),
    /// Reads backwards from the end of the input.
    AtEnd(Anchored),
    /// Finds the span, and then reads it again for the groups.
    ThenGroups(Box<Search>, Anchored),
    Unanchored(Unanchored),
    Ends(Ends),
}

impl Describe for Search {
    fn describe(&self) -> Value {
        let tuple = |name, fields| Value::call(name, Placement::Reference, fields);
        match self {
            Self::AtStart(engine) => {
                tuple("AtStart", vec![engine.describe().doing(MATCHES_FROM_START)])
            }
            Self::AtEnd(engine) => tuple(
                "AtEnd",
                vec![engine.describe().doing("reads from the end back to the start")],
            ),
            Self::ThenGroups(span, engine) => {
                tuple("ThenGroups", vec![span.describe(), engine.describe().doing(FINDS_GROUPS)])
            }
            Self::Unanchored(search) => search.describe(),
            Self::Ends(search) => search.describe(),
        }
    }
}

/// An engine that reads from a known position, forwards or backwards.
#[derive(Clone)]
pub enum Anchored {
    Compiled(Part<AnchoredDfa>),
    Lazy(Part<LazyDfa>),
    Direct(AtOneStart),
}

impl Describe for Anchored {
    fn describe(&self) -> Value {
        match self {
            Self::Compiled(dfa) => dfa.describe(),
            Self::Lazy(lazy) => lazy.describe(),
            Self::Direct(direct) => direct.describe(),
        }
    }
}

strategy! {
    /// Direct code at one start.
    pub struct AtOneStart: Reference {
        pub code: Part<Code>,
        /// There is none if the code needs no fuel.
        pub linear: Option<Box<Anchored>> => TAKES_OVER,
    }
}

strategy! {
    /// The search for a match that may start anywhere.
    pub struct Unanchored: Static {
        pub skip: Skip,
        pub tries: Option<DirectTries>,
        pub scanner: SpanScanner,
    }
}

strategy! {
    /// How a search skips to where a match could start.
    pub struct Skip: Inline {
        pub prefilter: Option<Part<Prefilter>> => "skips to where a match could start",
        /// What a byte costs that the prefilter does not skip.
        pub byte_cost: Cost,
    }
}

strategy! {
    /// Direct code that is tried at each candidate.
    pub struct DirectTries: Inline {
        pub code: Part<Code> => "tries each start, while its fuel lasts",
        /// The fuel that a false candidate costs.
        pub false_candidate_cost: u32,
    }
}

/// A scan in linear time for the span of the leftmost-first match.
///
/// A scanner has an engine in `groups` if groups are wanted, and none of its other engines gives them.
#[derive(Clone)]
pub enum SpanScanner {
    FixedLength(FixedLength),
    FirstEnd(FirstEnd),
    LastEnd(LastEnd),
    Lazy(Part<LazyDfa>),
}

impl Describe for SpanScanner {
    fn describe(&self) -> Value {
        match self {
            Self::FixedLength(scanner) => scanner.describe(),
            Self::FirstEnd(scanner) => scanner.describe(),
            Self::LastEnd(scanner) => scanner.describe(),
            Self::Lazy(lazy) => lazy.describe().doing("scans for the match"),
        }
    }
}

strategy! {
    /// The scanner for a pattern whose matches all have one length, so that the first end gives the start.
    pub struct FixedLength: Reference {
        pub ends: FirstEnds,
        pub len: usize,
        pub groups: Option<Anchored> => FINDS_GROUPS,
    }
}

strategy! {
    /// The scanner for a pattern whose match that ends first also starts first.
    pub struct FirstEnd: Reference {
        pub ends: FirstEnds,
        pub reverse: Part<AnchoredDfa> => GOES_BACK,
        pub forward: Anchored => "finds the preferred end from there",
        pub groups: Option<Anchored> => FINDS_GROUPS,
    }
}

strategy! {
    /// The scanner whose OFA keeps the order of preference, so that its last report is the end of the match.
    pub struct LastEnd: Reference {
        pub ofa: ExactOfa => "scans for the end of the match",
        pub reverse: Part<AnchoredDfa> => GOES_BACK,
        pub groups: Option<Anchored> => FINDS_GROUPS,
    }
}

strategy! {
    /// The engines that find the first end.
    pub struct FirstEnds: Inline {
        pub bits: Option<Part<Bits>> => FINDS_ENDS_BY_BITS,
        pub ofa: ExactOfa => "scans for the first end",
    }
}

/// An OFA in which minimization has merged no idle state with a busy one.
#[derive(Clone)]
pub struct ExactOfa(pub Part<CompiledOfa>);

impl Describe for ExactOfa {
    fn describe(&self) -> Value {
        Value::call("ExactOfa", Placement::Inline, vec![self.0.describe()])
    }
}

strategy! {
    /// The search for the positions at which matches end.
    pub struct Ends: Static {
        pub skip: Skip,
        pub bulk: Option<Bulk>,
        pub scanner: EndScanner => "scans for ends",
    }
}

/// What takes the place of the scanner for ends on long input.
#[derive(Clone)]
pub enum Bulk {
    Bits(Part<Bits>),
    Cursors(Part<CompiledOfa>),
}

/// The runtime's constructors return the `Option`, since a small target goes without cursors.
impl Describe for Option<Bulk> {
    fn describe(&self) -> Value {
        let call = |name, engine| Value::call(name, Placement::Inline, vec![engine]);
        match self {
            Some(Bulk::Bits(bits)) => call("Bulk::bits", bits.describe()).doing(FINDS_ENDS_BY_BITS),
            Some(Bulk::Cursors(ofa)) => call("Bulk::cursors", ofa.describe())
                .doing("step the OFA over several slices of long input at once"),
            None => Value::Optional(None),
        }
    }
}

/// The engine that scans for ends.
#[derive(Clone)]
pub enum EndScanner {
    Ofa(Part<CompiledOfa>),
    Lazy(Part<LazyDfa>),
}

impl Describe for EndScanner {
    fn describe(&self) -> Value {
        match self {
            Self::Ofa(ofa) => ofa.describe(),
            // The call checks at compile time that the scan has room for its threads.
            Self::Lazy(lazy) => {
                Value::call("LazyDfa::scanning", Placement::Inline, vec![lazy.describe()])
            }
        }
    }
}

strategy! {
    /// How an iterator finds all the matches of a chunk at once, where they are close together.
    pub struct Dense: Reference {
        pub restarts: Part<Restarts>
            => "finds a chunk's matches at once for an iterator, where they are dense",
        /// Settles the stretches in which a search would have to go back.
        pub anchored: Part<AnchoredDfa>,
        /// Matches that are on average further apart than this, in bytes, are found one by one.
        pub gap: usize,
        /// The value of `gap` while the prefilter is suspended.
        pub scanned_gap: usize,
    }
}

/// How `end_positions` runs.
pub enum EveryEnd {
    /// A match can only end with the input, so the route of `is_match` answers.
    AtEnd(Route),
    Scan(Ends),
}

impl Describe for EveryEnd {
    fn describe(&self) -> Value {
        let variant = |name, field| Value::call(name, Placement::Inline, vec![field]);
        match self {
            Self::AtEnd(route) => variant("EveryEnd::AtEnd", route.describe()),
            Self::Scan(ends) => variant("EveryEnd::Scan", ends.describe()),
        }
    }
}

/// The scan for ends in input that arrives in chunks.
pub struct Streaming {
    pub ends: Ends,
    /// What the scanner has to see whole.
    pub unit: Unit,
    pub context: Context,
}

/// What a stream of matches needs beside the searches of an iterator.
pub struct MatchStreaming {
    /// The lazy DFA that finds the starts to which more input could still make a difference.
    pub nfa: Part<LazyDfa>,
    /// The bytes that begin no match.
    pub idle: ByteSet,
    pub skip: Skip,
    pub context: Context,
    /// If a look-behind has no bound, what all of them together can read, nearest first.
    pub reach: Vec<Run>,
}

impl CompiledOfa {
    /// What a byte costs this OFA while no match is under way.
    pub(super) fn byte_cost(&self) -> Cost {
        let skips = self.ofa.roots().any(|root| root.idle && root.lookahead > 1);
        if skips { Cost::SKIPPED_BYTE } else { Cost::BYTE }
    }
}

impl Ends {
    pub(super) fn new(
        prefilter: Option<Part<Prefilter>>,
        scanner: EndScanner,
        bulk: Option<Bulk>,
    ) -> Self {
        let byte_cost = match &scanner {
            EndScanner::Ofa(ofa) => ofa.byte_cost(),
            EndScanner::Lazy(_) => Cost::LAZY_BYTE,
        };
        Self { skip: Skip { prefilter, byte_cost }, scanner, bulk }
    }

    /// What a stream has to hand the scanner whole. `of_alphabet` is what a symbol of the alphabet stands for.
    pub(super) fn unit(&self, of_alphabet: Unit) -> Unit {
        match &self.scanner {
            EndScanner::Lazy(lazy) if lazy.symbols.is_none() || !lazy.arounds.is_empty() => {
                Unit::Char
            }
            _ => of_alphabet,
        }
    }
}

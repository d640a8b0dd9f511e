//! How each search runs, as plain data.
//!
//! Each type stands for the runtime's type of the same name. The argument that a strategy gives the
//! leftmost-first match is written there.

use ofa_common::cost::Cost;
use ofa_common::filter::Unit;
use ofa_common::plan::Context;

use super::engines::{AnchoredDfa, CompiledOfa};
use crate::base::byte_set::ByteSet;
use crate::base::part::Part;
use crate::dfa::Restarts;
use crate::direct::Code;
use crate::nfa::LazyDfa;
use crate::vector::bits::Bits;
use crate::vector::{Prefilter, Run};

/// The searches that a regex and a set both have.
pub struct Searches {
    pub is_match: Choice<Route>,
    pub find: Choice<Route>,
    /// The NFA that keeps iterators linear, if a search can overrun its match without bound.
    pub slow_way: Option<Part<LazyDfa>>,
    pub end_positions: Choice<EveryEnd>,
    /// The stream of ends. Only a pattern for bytes has one.
    pub stream: Option<Streaming>,
    /// The stream of matches. Only a pattern for bytes has one.
    pub match_stream: Option<MatchStreaming>,
}

/// The plan of one search, and why it was chosen.
#[derive(Clone)]
pub struct Choice<T> {
    pub plan: T,
    #[cfg_attr(not(feature = "inspect"), allow(dead_code))]
    pub reason: Reason,
}

/// The fact about a pattern that decided a choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// Every match starts at the start of the input.
    StartsWithInput,
    /// Every match ends at the end of the input.
    EndsWithInput,
    /// All matches have one length.
    FixedLength,
    /// The match that ends first also starts first.
    FirstEndLeads,
    /// The first end does not tell which match is the leftmost.
    EndsAreNotEnough,
    /// A DFA that the search would need was not built.
    NoDfa,
    /// Any end of a match answers the search.
    AnyEnd,
    /// A try at a candidate answers the search sooner than a scan would.
    HasCandidates,
    /// Any match in input of the right length spans that input.
    AnyMatchIsWhole,
    /// The match has to span the input, so it can be read from the end.
    BothEndsKnown,
    /// The engines that find the span give the groups, if there are any.
    GroupsOnTheWay,
    /// Another engine reads the match again for its groups.
    GroupsAfterwards,
    /// The search wants every end, also of matches that overlap.
    EveryEnd,
}

/// How one method runs: direct code first, and a search behind it that takes linear time.
#[derive(Clone, PartialEq)]
pub struct Route {
    pub code: Option<Part<Code>>,
    /// The longest input on which `code` runs first, if there is a bound.
    pub longest: Option<usize>,
    /// The fuel that `code` gets in advance for each byte of a line.
    pub advance: u32,
    /// The search for longer input, and for when the fuel is out. It is absent if `code` needs neither.
    pub search: Option<Search>,
}

impl From<Search> for Route {
    fn from(search: Search) -> Self {
        Self { code: None, longest: None, advance: 0, search: Some(search) }
    }
}

/// A strategy that finds one match.
#[derive(Clone, PartialEq)]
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

/// An engine that reads from a known position, forwards or backwards.
#[derive(Clone, PartialEq)]
pub enum Anchored {
    Compiled(Part<AnchoredDfa>),
    Lazy(Part<LazyDfa>),
    /// Direct code, and the engine that takes over if the code needs fuel and runs out.
    Direct {
        code: Part<Code>,
        linear: Option<Box<Anchored>>,
    },
}

/// The search for a match that may start anywhere.
#[derive(Clone, PartialEq)]
pub struct Unanchored {
    pub skip: Skip,
    pub tries: Option<Tries>,
    pub scanner: SpanScanner,
}

/// Direct code that is tried at each candidate.
#[derive(Clone, PartialEq)]
pub struct Tries {
    pub code: Part<Code>,
    /// The fuel that a false candidate costs.
    pub toll: u32,
}

/// How a search skips to where a match could start.
#[derive(Clone, PartialEq)]
pub struct Skip {
    pub prefilter: Option<Part<Prefilter>>,
    /// What a byte costs that the prefilter does not skip.
    pub pace: Cost,
}

/// A scan in linear time for the span of the leftmost-first match.
///
/// `groups` is the engine that reads the match again, if groups are wanted and no other engine gives them.
#[derive(Clone, PartialEq)]
pub enum SpanScanner {
    /// All matches have one length, so the first end gives the start.
    FixedLength {
        ends: FirstEnds,
        len: usize,
        groups: Option<Anchored>,
    },
    /// The match that ends first also starts first. `reverse` finds that start, and `forward` its preferred end.
    FirstEnd {
        ends: FirstEnds,
        reverse: Part<AnchoredDfa>,
        forward: Anchored,
        groups: Option<Anchored>,
    },
    /// An OFA that keeps the order of preference finds the end of the match, and `reverse` its start.
    LastEnd {
        ofa: Part<CompiledOfa>,
        reverse: Part<AnchoredDfa>,
        groups: Option<Anchored>,
    },
    Lazy(Part<LazyDfa>),
}

/// The engines that find the first end. Bit streams stand in for the OFA on long input.
#[derive(Clone, PartialEq)]
pub struct FirstEnds {
    pub ofa: Part<CompiledOfa>,
    pub bits: Option<Part<Bits>>,
}

/// The search for the positions at which matches end.
#[derive(Clone, PartialEq)]
pub struct Ends {
    pub skip: Skip,
    pub scanner: EndScanner,
    pub bulk: Option<Bulk>,
}

/// What takes the place of the scanner for ends on long input.
#[derive(Clone, PartialEq)]
pub enum Bulk {
    Bits(Part<Bits>),
    Cursors(Part<CompiledOfa>),
}

/// The engine that scans for ends.
#[derive(Clone, PartialEq)]
pub enum EndScanner {
    Ofa(Part<CompiledOfa>),
    Lazy(Part<LazyDfa>),
}

/// How an iterator finds all the matches of a chunk at once, where they are close together.
pub struct Dense {
    pub restarts: Restarts,
    pub anchored: Part<AnchoredDfa>,
    /// Matches that are on average further apart than this, in bytes, are found one by one.
    pub gap: usize,
    /// The value of `gap` while the prefilter is suspended.
    pub scanned_gap: usize,
}

/// How `end_positions` runs.
pub enum EveryEnd {
    /// A match can only end with the input, so the route of `is_match` answers.
    AtEnd(Route),
    Scan(Ends),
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
    pub(super) fn pace(&self) -> Cost {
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
        let pace = match &scanner {
            EndScanner::Ofa(ofa) => ofa.pace(),
            EndScanner::Lazy(_) => Cost::LAZY_BYTE,
        };
        Self { skip: Skip { prefilter, pace }, scanner, bulk }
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

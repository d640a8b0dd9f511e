//! How each search runs, as data. Each type stands for the runtime's of the same name, beside which
//! is the argument that it gives the leftmost-first match.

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
    /// The NFA for iterators, if a search can overrun its match without bound.
    pub slow_way: Option<Part<LazyDfa>>,
    pub end_positions: Choice<EveryEnd>,
    /// Only patterns for bytes have the two kinds of stream.
    pub stream: Option<Streaming>,
    pub match_stream: Option<MatchStreaming>,
}

#[derive(Clone)]
pub struct Choice<T> {
    pub plan: T,
    #[cfg_attr(not(feature = "inspect"), allow(dead_code))]
    pub reason: Reason,
}

/// The fact about a pattern that decided a choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    StartsWithInput,
    EndsWithInput,
    FixedLength,
    FirstEndLeads,
    EndsAreNotEnough,
    /// A DFA that the search would need was not built.
    NoDfa,
    /// Any end answers it.
    AnyEnd,
    /// A try at a candidate answers it sooner than a scan would.
    HasCandidates,
    /// Any match in input of the right length spans it.
    AnyMatchIsWhole,
    BothEndsKnown,
    /// The engines that find the span give the groups, if there are any.
    GroupsOnTheWay,
    /// They do not.
    GroupsAfterwards,
    EveryEnd,
}

#[derive(Clone, PartialEq)]
pub struct Route {
    pub code: Option<Part<Code>>,
    /// The longest input on which the code runs first, if there is a bound.
    pub longest: Option<usize>,
    pub advance: u32,
    pub search: Option<Search>,
}

impl From<Search> for Route {
    fn from(search: Search) -> Self {
        Self { code: None, longest: None, advance: 0, search: Some(search) }
    }
}

#[derive(Clone, PartialEq)]
pub enum Search {
    AtStart(Anchored),
    AtEnd(Anchored),
    ThenGroups(Box<Search>, Anchored),
    Unanchored(Unanchored),
    Ends(Ends),
}

/// An engine that reads from a known position, forwards or backwards.
#[derive(Clone, PartialEq)]
pub enum Anchored {
    Compiled(Part<AnchoredDfa>),
    Lazy(Part<LazyDfa>),
    /// Direct code, and what takes over if it needs fuel and runs out.
    Direct {
        code: Part<Code>,
        linear: Option<Box<Anchored>>,
    },
}

#[derive(Clone, PartialEq)]
pub struct Unanchored {
    pub skip: Skip,
    pub tries: Option<Tries>,
    pub scanner: SpanScanner,
}

#[derive(Clone, PartialEq)]
pub struct Tries {
    pub code: Part<Code>,
    pub toll: u32,
}

#[derive(Clone, PartialEq)]
pub struct Skip {
    pub prefilter: Option<Part<Prefilter>>,
    pub pace: Cost,
}

#[derive(Clone, PartialEq)]
pub enum SpanScanner {
    FixedLength {
        ends: FirstEnds,
        len: usize,
        groups: Option<Anchored>,
    },
    FirstEnd {
        ends: FirstEnds,
        reverse: Part<AnchoredDfa>,
        forward: Anchored,
        groups: Option<Anchored>,
    },
    LastEnd {
        ofa: Part<CompiledOfa>,
        reverse: Part<AnchoredDfa>,
        groups: Option<Anchored>,
    },
    Lazy(Part<LazyDfa>),
}

#[derive(Clone, PartialEq)]
pub struct FirstEnds {
    pub ofa: Part<CompiledOfa>,
    pub bits: Option<Part<Bits>>,
}

#[derive(Clone, PartialEq)]
pub struct Ends {
    pub skip: Skip,
    pub scanner: EndScanner,
    pub bulk: Option<Bulk>,
}

#[derive(Clone, PartialEq)]
pub enum Bulk {
    Bits(Part<Bits>),
    Cursors(Part<CompiledOfa>),
}

#[derive(Clone, PartialEq)]
pub enum EndScanner {
    Ofa(Part<CompiledOfa>),
    Lazy(Part<LazyDfa>),
}

pub struct Dense {
    pub restarts: Restarts,
    pub anchored: Part<AnchoredDfa>,
    pub gap: usize,
    pub scanned_gap: usize,
}

pub enum EveryEnd {
    AtEnd(Route),
    Scan(Ends),
}

/// The scan for ends in input that arrives in chunks.
pub struct Streaming {
    pub ends: Ends,
    /// What its scanner has to see whole.
    pub unit: Unit,
    pub context: Context,
}

pub struct MatchStreaming {
    pub nfa: Part<LazyDfa>,
    pub idle: ByteSet,
    pub skip: Skip,
    pub context: Context,
    pub reach: Vec<Run>,
}

impl CompiledOfa {
    /// What a byte costs it while no match is under way.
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

    /// What a stream has to hand it whole, if its alphabet's symbols are such units.
    pub(super) fn unit(&self, of_alphabet: Unit) -> Unit {
        match &self.scanner {
            EndScanner::Lazy(lazy) if lazy.symbols.is_none() || !lazy.arounds.is_empty() => {
                Unit::Char
            }
            _ => of_alphabet,
        }
    }
}

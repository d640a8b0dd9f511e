//! All that a lazy DFA needs at run time: its NFAs, the engine that runs where the cache does not serve, and
//! the size of its scratch memory.

use ofa_common::nfa::{
    ASCII_COLUMNS, Layout, Origin, POOLED_CACHE_BYTES, Room, STACK_WORDS, SWEEP_WORDS, Toward,
};

use super::arounds::{AroundTables, Builder};
use super::bit_parallel::BitParallelNfa;
use super::graph::Tags;
use super::tables::{NfaTables, Units};
use crate::base::limits;
use crate::base::options::Settings;
use crate::syntax::{Expr, around_nesting};

/// The size of the header of a row in the cache, in cells.
const ROW_HEAD: usize = 8;

/// A lazy DFA as data. The runtime's `LazyDfa` says how each field is used.
pub struct LazyDfa {
    pub nfa: NfaTables,
    /// The look-arounds. Each comes after those that it holds.
    pub arounds: Vec<AroundTables>,
    /// How many symbols the alphabet has, with the edge of the input. It is `None` without an alphabet.
    pub symbols: Option<usize>,
    pub origin: Origin,
    /// Most bytes in a match.
    pub longest: Option<usize>,
    /// How many kinds of state it has in the cache.
    pub kinds: usize,
    /// The engine that runs where the cache does not serve. Without it, the `PikeVM` does.
    pub bit_parallel: Option<BitParallelNfa>,
    /// How many positions each thread of the `PikeVM` carries.
    pub slots: usize,
    /// How many look-arounds have no bound on their length.
    pub unbounded: usize,
    pub room: Room,
    pub scratch: Scratch,
}

/// Where a search's working memory is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scratch {
    Stack,
    /// On the heap, or on the stack where the target has no heap.
    Heap,
}

/// What a lazy DFA is built for. The number in a variant is how many tags the pattern has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Every forward search of a pattern.
    Pattern(usize),
    /// The forward searches of a pattern that seldom runs, such as a member of a set. It gets no bit-parallel
    /// NFA if the `PikeVM` fits on the stack.
    SeldomRun(usize),
    /// The groups of a known span, which only the `PikeVM` can find.
    #[cfg_attr(not(feature = "derive"), allow(dead_code))]
    Span(usize),
    /// The forward searches of a set's alternation. It gets no bit-parallel NFA, which could not name the
    /// member.
    Alternation(usize),
    /// The ends of the members of a set.
    Set,
    /// From the end of a match back to its start.
    Reverse,
}

impl Purpose {
    /// The purpose for a pattern that seldom runs. It is only `SeldomRun` if the cache can be relied on. A target
    /// without vectors mostly has no cache, and a cache whose size is given may be too small.
    pub fn seldom_run(tags: usize, settings: &Settings) -> Self {
        let is_cached = settings.simd && settings.cache.is_none();
        if is_cached { Self::SeldomRun(tags) } else { Self::Pattern(tags) }
    }

    /// How many tags the searches find, if they find spans at all.
    fn tags(self) -> Option<usize> {
        match self {
            Self::Pattern(tags)
            | Self::SeldomRun(tags)
            | Self::Span(tags)
            | Self::Alternation(tags) => Some(tags),
            Self::Set | Self::Reverse => None,
        }
    }
}

impl LazyDfa {
    pub fn new(
        expr: &Expr,
        units: Units<'_>,
        origin: Origin,
        longest: Option<usize>,
        purpose: Purpose,
    ) -> Self {
        let toward = if purpose == Purpose::Reverse { Toward::Behind } else { Toward::Ahead };
        let tags = if purpose.tags().is_some() { Tags::Kept } else { Tags::Dropped };
        let mut builder = Builder::new(units);
        let (graph, mut nfa) = builder.nfa(expr, toward, tags, None);
        nfa.summary.names = if toward == Toward::Ahead { expr.names() } else { 0 };
        let Builder { arounds, kinds, windows, unbounded, .. } = builder;
        let alphabet = if let Units::Symbols(alphabet) = units { Some(alphabet) } else { None };
        let is_plain = nfa.layout == Layout::Flat && arounds.is_empty();
        let room = |slots| Room { windows, ..room(&nfa, &arounds, slots) };
        let allowance = stack_allowance(expr);
        let wants_bit_parallel = match purpose {
            Purpose::Pattern(_) | Purpose::Set => true,
            Purpose::SeldomRun(_) => room(1).total() > allowance,
            Purpose::Span(_) | Purpose::Alternation(_) | Purpose::Reverse => false,
        };
        let bit_parallel = alphabet
            .filter(|_| is_plain && wants_bit_parallel)
            .and_then(|alphabet| BitParallelNfa::new(&graph, alphabet));

        // A thread of the `PikeVM` carries its start and as many tags as fit on the stack. If not even one
        // slot fits, the memory is on the heap anyway, and a thread carries the most.
        let slots = match purpose.tags() {
            Some(tags) if bit_parallel.is_none() => {
                let most = (1 + tags).min(limits::TAGS_PER_PASS);
                (1..=most).rev().find(|&slots| room(slots).total() <= allowance).unwrap_or(most)
            }
            _ => 0,
        };
        // A flat NFA whose threads carry nothing is at most a little over the allowance.
        let fits = room(slots).total() <= allowance || (is_plain && slots == 0);
        Self {
            symbols: alphabet.map(|alphabet| alphabet.end() + 1),
            origin,
            longest,
            kinds,
            bit_parallel,
            slots,
            unbounded,
            room: room(slots),
            scratch: if fits { Scratch::Stack } else { Scratch::Heap },
            nfa,
            arounds,
        }
    }

    /// The number of NFA states, with those of the look-arounds' bodies.
    pub fn states(&self) -> usize {
        self.nfa.summary.states
            + self.arounds.iter().map(|around| around.outward.summary.states).sum::<usize>()
    }

    /// The size of the cache that these lazy DFAs share, unless the options give one.
    pub fn default_cache_bytes(users: &[&Self]) -> usize {
        let cells = |it: &&Self| it.states() * (it.symbols.unwrap_or(ASCII_COLUMNS) + ROW_HEAD);
        let cells: usize = users.iter().map(cells).sum();
        let size = |(per_cell, most): (usize, usize)| cells.saturating_mul(per_cell).min(most);
        let wanted = limits::CACHE_BYTES_PER_CELL.map(size).into_iter().fold(0, usize::max);
        let [.., largest] = POOLED_CACHE_BYTES;
        POOLED_CACHE_BYTES.into_iter().find(|&bytes| bytes >= wanted).unwrap_or(largest)
    }
}

/// How many words of scratch memory may be on the stack, beside the frames of nested look-arounds.
fn stack_allowance(expr: &Expr) -> usize {
    let deepest = around_nesting(expr);
    STACK_WORDS.saturating_sub(deepest.saturating_sub(1) * limits::AROUND_FRAME_WORDS)
}

/// The scratch memory of an NFA whose threads have `slots`, apart from the windows.
fn room(nfa: &NfaTables, arounds: &[AroundTables], slots: usize) -> Room {
    // The room of each look-around, which comes after those that it holds.
    let mut inner = Vec::new();
    for around in arounds {
        let outward = room_of_steps(&around.outward, 0, &inner);
        let inward = room_of_steps(&around.inward, 0, &inner);
        let forward =
            if around.outward.toward == Toward::Ahead { &around.outward } else { &around.inward };
        let sweep = if around.tags.is_some() { sweep_words(forward) } else { 0 };
        inner.push(Room {
            windows: 0,
            stamps: outward.stamps.max(inward.stamps),
            words: outward.words.max(inward.words) + sweep,
        });
    }
    let mut room = room_of_steps(nfa, slots, &inner);
    let keeps_earlier = |&index: &usize| arounds[index].tags.is_some_and(|tags| tags.keep_earlier);
    if nfa.arounds.iter().any(keeps_earlier) {
        room.words += sweep_words(nfa);
    }
    room
}

/// The memory for an NFA's own steps, plus that of whichever of its look-arounds needs the most. Those run
/// one at a time, and `inner` has the room of each.
fn room_of_steps(nfa: &NfaTables, slots: usize, inner: &[Room]) -> Room {
    let most = |part: fn(&Room) -> usize| {
        nfa.arounds.iter().map(|&index| part(&inner[index])).max().unwrap_or(0)
    };
    Room {
        windows: 0,
        stamps: nfa.summary.stamps(nfa.arounds.len()) + most(|room| room.stamps),
        words: nfa.summary.words(nfa.arounds.len(), slots) + most(|room| room.words),
    }
}

/// The memory for the pass backwards over an NFA that finds the groups in a look-around.
fn sweep_words(nfa: &NfaTables) -> usize {
    SWEEP_WORDS * nfa.summary.states
}

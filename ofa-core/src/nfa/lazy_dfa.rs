//! All that a lazy DFA needs at run time: its NFA, those of its look-arounds, and their memory.

use std::ops::Range;

use ofa_common::nfa::{
    ASCII_COLUMNS, InnerTags, Layout, MODES, Marking, Origin, POOLED_CACHE_BYTES, Room,
    STACK_WORDS, SWEEP_WORDS, Toward, Wanted, Window,
};
use ofa_common::text::Side;
use rustc_hash::{FxHashMap, FxHashSet};

use super::bit_parallel::BitParallelNfa;
use super::graph::{Graph, Tags};
use super::tables::{self, NfaTables, Units};
use super::thompson::{Direction, Nfa, State};
use crate::base::ids::{Interner, Member, to_u32};
use crate::base::limits;
use crate::base::options::Settings;
use crate::syntax::{Around, Expr, Repeat, around_nesting};

/// Marking a shorter block would mostly be starting and stopping.
const SHORTEST_BLOCK: usize = 256;
/// A window's pass starts at a boundary of characters, which may be so much further out.
const CHAR_BYTES: usize = 4;
/// What a row of the cache has beside its cells, in cells.
const ROW_HEAD: usize = 8;

/// The runtime's `LazyDfa` says what these are.
pub struct LazyDfa {
    pub nfa: NfaTables,
    /// Each comes after those that it holds.
    pub arounds: Vec<AroundTables>,
    /// The symbols of its alphabet with the edge of the input, if it has one.
    pub symbols: Option<usize>,
    pub origin: Origin,
    pub longest: Option<usize>,
    pub kinds: usize,
    pub words: Option<BitParallelNfa>,
    pub slots: usize,
    pub unbounded: usize,
    pub room: Room,
    pub scratch: Scratch,
}

pub struct AroundTables {
    pub wanted: Wanted,
    pub guard: Option<Vec<u32>>,
    pub outward: NfaTables,
    pub inward: NfaTables,
    pub marking: Marking,
    pub has_groups: bool,
    pub tags: Option<InnerTags>,
}

/// Where a search's working memory is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scratch {
    Stack,
    /// The stack takes its place where there is none.
    Heap,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Every search forwards of a pattern with so many tags.
    Pattern(usize),
    /// The same for one that seldom runs, such as a member of a set. It does without a bit-parallel NFA if its stack allows.
    Spare(usize),
    /// The groups of a known span, which only the `PikeVM` can find.
    #[cfg_attr(not(feature = "derive"), allow(dead_code))]
    Span(usize),
    /// The same for the alternation of a set. A bit-parallel NFA could not name the member.
    Alternation(usize),
    /// The ends of the members of a set.
    Set,
    /// From the end of a match back to its start.
    Reverse,
}

impl Purpose {
    /// A target without vectors mostly has no cache, and one whose size is given may be too small.
    pub fn seldom_run(tags: usize, settings: &Settings) -> Self {
        let is_cached = settings.simd && settings.cache.is_none();
        if is_cached { Self::Spare(tags) } else { Self::Pattern(tags) }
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
        let mut builder = Builder {
            units,
            arounds: Vec::new(),
            known: FxHashMap::default(),
            kinds: 0,
            windows: 0,
            unbounded: 0,
        };
        let (toward, tags) = match purpose {
            Purpose::Pattern(_)
            | Purpose::Spare(_)
            | Purpose::Span(_)
            | Purpose::Alternation(_) => (Toward::Ahead, Tags::Kept),
            Purpose::Set => (Toward::Ahead, Tags::Dropped),
            Purpose::Reverse => (Toward::Behind, Tags::Dropped),
        };
        let (graph, mut nfa) = builder.nfa(expr, (toward, tags), None);
        nfa.summary.names = if toward == Toward::Ahead { expr.names() } else { 0 };
        let Builder { arounds, kinds, windows, unbounded, .. } = builder;
        let alphabet = if let Units::Symbols(alphabet) = units { Some(alphabet) } else { None };
        let is_plain = nfa.layout == Layout::Flat && arounds.is_empty();
        let room = |slots| Room { windows, ..room(&nfa, &arounds, slots) };
        let allowance = stack_allowance(expr);
        let is_spare = matches!(purpose, Purpose::Spare(_)) && room(1).total() <= allowance;
        let is_wanted = !is_spare
            && !matches!(purpose, Purpose::Reverse | Purpose::Span(_) | Purpose::Alternation(_));
        let words = alphabet.filter(|_| is_plain && is_wanted);
        let words = words.and_then(|alphabet| BitParallelNfa::new(&graph, alphabet));

        let slots = match purpose {
            Purpose::Pattern(tags)
            | Purpose::Spare(tags)
            | Purpose::Span(tags)
            | Purpose::Alternation(tags)
                if words.is_none() =>
            {
                let most = (1 + tags).min(limits::TAGS_PER_PASS);
                (1..=most).rev().find(|&slots| room(slots).total() <= allowance).unwrap_or(most)
            }
            _ => 0,
        };
        // A flat NFA whose threads carry nothing is at most a little over.
        let fits = room(slots).total() <= allowance || (is_plain && slots == 0);
        Self {
            symbols: alphabet.map(|alphabet| alphabet.end() + 1),
            origin,
            longest,
            kinds,
            words,
            slots,
            unbounded,
            room: room(slots),
            scratch: if fits { Scratch::Stack } else { Scratch::Heap },
            nfa,
            arounds,
        }
    }

    /// Its own, and those of its look-arounds' bodies.
    pub fn states(&self) -> usize {
        self.nfa.summary.states
            + self.arounds.iter().map(|around| around.outward.summary.states).sum::<usize>()
    }

    /// The size of the cache that these lease together, if none is given.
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

/// An NFA's own memory, and then that of whichever look-around needs the most.
fn room(nfa: &NfaTables, arounds: &[AroundTables], slots: usize) -> Room {
    let own = |nfa: &NfaTables, slots, inner: &[Room]| {
        let most = |part: fn(&Room) -> usize| {
            nfa.arounds.iter().map(|&index| part(&inner[index])).max().unwrap_or(0)
        };
        Room {
            windows: 0,
            stamps: nfa.summary.stamps(nfa.arounds.len()) + most(|room| room.stamps),
            words: nfa.summary.words(nfa.arounds.len(), slots) + most(|room| room.words),
        }
    };
    let sweep =
        |nfa: &NfaTables, is_swept| if is_swept { SWEEP_WORDS * nfa.summary.states } else { 0 };
    let mut inner = Vec::new();
    for around in arounds {
        let [a, b] = [&around.outward, &around.inward].map(|body| own(body, 0, &inner));
        inner.push(Room {
            windows: 0,
            stamps: a.stamps.max(b.stamps),
            words: a.words.max(b.words)
                + sweep(
                    if around.outward.toward == Toward::Ahead {
                        &around.outward
                    } else {
                        &around.inward
                    },
                    around.tags.is_some(),
                ),
        });
    }
    let room = own(nfa, slots, &inner);
    let keep_earlier = |&index: &usize| arounds[index].tags.is_some_and(|tags| tags.keep_earlier);
    Room { words: room.words + sweep(nfa, nfa.arounds.iter().any(keep_earlier)), ..room }
}

struct Builder<'a> {
    units: Units<'a>,
    arounds: Vec<AroundTables>,
    /// The index of each look-around, by the address of its expression.
    known: FxHashMap<usize, usize>,
    kinds: usize,
    windows: usize,
    unbounded: usize,
}

impl Builder<'_> {
    /// `outer` is the window of the look-around that this is the body of, if that has one.
    fn nfa(
        &mut self,
        expr: &Expr,
        (toward, tags): (Toward, Tags),
        outer: Option<Window>,
    ) -> (Graph, NfaTables) {
        let mut repeated = FxHashSet::default();
        expr.walk(&mut |part| match part {
            Expr::Repeat(repeat, body)
                if repeat.max != Some(1) && body.has_groups_in_look_around() =>
            {
                body.walk(&mut |inner| _ = repeated.insert(inner.address()));
            }
            Expr::Around(around, body) if !self.known.contains_key(&part.address()) => {
                let is_repeated = || repeated.contains(&part.address()) || expr.has_copied_groups();
                let own = Some(body.tags()).filter(|own| tags == Tags::Kept && !own.is_empty());
                let own = own.map(|Range { start, end }| InnerTags {
                    first: start,
                    end,
                    keep_earlier: has_optional_group(body) && is_repeated(),
                });
                let tables = self.around(*around, body, own, outer);
                self.known.insert(part.address(), self.arounds.len());
                self.arounds.push(tables);
            }
            _ => {}
        });
        let direction =
            if toward == Toward::Ahead { Direction::Naming } else { Direction::Backward };
        let nfa = Nfa::new(&[(Member(0), expr)], direction);
        let graph = Graph::new(&nfa, expr, tags);
        let mut tables = NfaTables::new(&graph, self.units, toward, &|index| {
            self.known[&nfa.arounds[index].origin]
        });
        (tables.contexts, tables.first_kind) = (self.contexts(&graph, &tables), self.kinds);
        self.kinds += MODES * (1 + tables.contexts.iter().max().map_or(0, |&last| last as usize));
        (graph, tables)
    }

    fn around(
        &mut self,
        Around { toward, wanted, width, has_groups }: Around,
        body: &Expr,
        tags: Option<InnerTags>,
        outer: Option<Window>,
    ) -> AroundTables {
        let window = width.max.map(|longest| match outer {
            Some(outer) => {
                Window { longest, margin: outer.margin + outer.longest + CHAR_BYTES, ..outer }
            }
            None => Window {
                longest,
                margin: 0,
                block: (longest + reach(body)).max(SHORTEST_BLOCK).next_power_of_two(),
            },
        });
        let marking = match window {
            Some(window) => Marking::Window(self.windows, window),
            None => Marking::Whole(self.unbounded),
        };
        self.windows += window.map_or(0, Window::words);
        self.unbounded += usize::from(window.is_none());
        // The look-arounds inside it are built once, by the body that comes first, which is the one with their tags.
        let kept = if tags.is_some() { Tags::Kept } else { Tags::Dropped };
        let forward = self.nfa(body, (Toward::Ahead, kept), window);
        let backward = self.nfa(body, (Toward::Behind, Tags::Dropped), window);
        let [(graph, outward), (_, inward)] =
            if toward == Toward::Ahead { [forward, backward] } else { [backward, forward] };
        AroundTables {
            wanted,
            guard: self.guard(&graph),
            outward,
            inward,
            marking,
            has_groups,
            tags,
        }
    }

    /// The symbols that a body can begin with, unless it can be empty.
    fn guard(&self, graph: &Graph) -> Option<Vec<u32>> {
        let Units::Symbols(alphabet) = self.units else { return None };
        let (mut is_seen, mut symbols) = (vec![false; graph.states.len()], Vec::new());
        let mut stack: Vec<_> = graph.start().iter().collect();
        while let Some(way) = stack.pop() {
            match graph.states[way.to] {
                _ if std::mem::replace(&mut is_seen[way.to], true) => {}
                State::Step(set, _) => symbols.extend(alphabet.symbols(set)),
                State::Match(_) => return None,
                _ => stack.extend(&graph.ways[way.to]),
            }
        }
        Some(tables::class(symbols.into_iter(), alphabet))
    }

    /// Numbers the symbols by all that a step can tell about the one that was passed last: what
    /// assertions see, and which guards on that side let it through.
    fn contexts(&self, graph: &Graph, nfa: &NfaTables) -> Vec<u32> {
        let asserts = graph.states.iter().any(|state| matches!(state, State::Look(..)));
        let Units::Symbols(alphabet) = self.units else {
            let side = |byte: u8| if byte.is_ascii() { Side::of_byte(byte) } else { Side::Invalid };
            let sides = (0..=u8::MAX).map(side).chain([Side::Edge]);
            return sides.filter(|_| asserts).map(|side| side as u32).collect();
        };
        let views = if nfa.toward == Toward::Ahead { &alphabet.before } else { &alphabet.after };
        let arounds = nfa.arounds.iter().map(|&index| &self.arounds[index]);
        let guards: Vec<_> = arounds
            .filter(|around| around.outward.toward != nfa.toward)
            .filter_map(|around| around.guard.as_ref())
            .collect();
        let mut known = Interner::<usize, _>::default();
        let contexts = views.iter().enumerate().map(|(symbol, view)| {
            let passes: Vec<_> =
                guards.iter().map(|guard| guard[symbol / 32] >> (symbol % 32) & 1).collect();
            to_u32(known.intern(&(asserts.then_some(*view), passes)))
        });
        let contexts = contexts.collect();
        if known.len() > 1 { contexts } else { Vec::new() }
    }
}

fn has_optional_group(body: &Expr) -> bool {
    body.has_anywhere(&|part| {
        matches!(part, Expr::Alternation(_) | Expr::Repeat(Repeat { min: 0, .. }, _))
            && !part.tags().is_empty()
    })
}

/// How far the bounded look-arounds in an expression, and those in them, can read beyond it.
fn reach(expr: &Expr) -> usize {
    let mut furthest = 0;
    expr.walk(&mut |part| {
        if let Expr::Around(around, body) = part
            && let Some(longest) = around.width.max
        {
            furthest = furthest.max(CHAR_BYTES + longest + reach(body));
        }
    });
    furthest
}

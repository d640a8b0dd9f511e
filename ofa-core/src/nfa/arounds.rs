//! Builds the tables of a pattern's NFA together with those of its look-arounds.
//!
//! The body of a look-around gets two NFAs. The outward one reads away from a position, and answers for that
//! position alone. The inward one marks every position at which the body matches, in one pass. A body of
//! bounded length is marked a block at a time, in a window of scratch memory. Any other is marked for the
//! whole input.

use std::ops::Range;

use ofa_common::nfa::{InnerTags, MODES, Marking, Toward, Wanted, Window};
use ofa_common::text::Side;
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, Tags};
use super::tables::{self, NfaTables, Units};
use super::thompson::{Direction, Nfa, State};
use crate::base::ids::{Interner, Member, to_u32};
use crate::syntax::{Around, Expr, Repeat};

/// The fewest positions that are marked at once. A pass over fewer would be mostly set-up.
const SHORTEST_BLOCK: usize = 256;
/// A pass over a window starts at a character boundary, which may be this many bytes further out.
const CHAR_BYTES: usize = 4;

/// One look-around as tables. The runtime's `Around` describes the fields.
pub struct AroundTables {
    pub wanted: Wanted,
    pub guard: Option<Vec<u32>>,
    pub outward: NfaTables,
    pub inward: NfaTables,
    pub marking: Marking,
    pub has_groups: bool,
    pub tags: Option<InnerTags>,
}

/// Collects the look-arounds of one pattern while its NFAs are built.
pub struct Builder<'a> {
    units: Units<'a>,
    /// The look-arounds so far. Each comes after those that it holds.
    pub arounds: Vec<AroundTables>,
    /// The index of each look-around, by the address of its expression.
    known: FxHashMap<usize, usize>,
    /// How many kinds of state the NFAs so far have in the cache: one for each context and mode.
    pub kinds: usize,
    /// How many words of scratch memory the windows take.
    pub windows: usize,
    /// How many look-arounds have no bound on their length.
    pub unbounded: usize,
}

impl<'a> Builder<'a> {
    pub fn new(units: Units<'a>) -> Self {
        Self {
            units,
            arounds: Vec::new(),
            known: FxHashMap::default(),
            kinds: 0,
            windows: 0,
            unbounded: 0,
        }
    }

    /// Builds the NFA of `expr`, after its look-arounds. If `expr` is the body of a look-around that has a
    /// window, `outer` is that window.
    pub fn nfa(
        &mut self,
        expr: &Expr,
        toward: Toward,
        tags: Tags,
        outer: Option<Window>,
    ) -> (Graph, NfaTables) {
        // The addresses of the parts inside repeats that have groups in a look-around.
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
        tables.contexts = self.contexts(&graph, &tables);
        tables.first_kind = self.kinds;
        let contexts = 1 + tables.contexts.iter().max().map_or(0, |&last| last as usize);
        self.kinds += MODES * contexts;
        (graph, tables)
    }

    fn around(
        &mut self,
        around: Around,
        body: &Expr,
        tags: Option<InnerTags>,
        outer: Option<Window>,
    ) -> AroundTables {
        let Around { toward, wanted, width, has_groups } = around;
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
        // Nested look-arounds are built once, with the first NFA of this body. So the NFA that keeps the tags
        // goes first.
        let kept = if tags.is_some() { Tags::Kept } else { Tags::Dropped };
        let forward = self.nfa(body, Toward::Ahead, kept, window);
        let backward = self.nfa(body, Toward::Behind, Tags::Dropped, window);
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

    /// The bitmap of the symbols that a body can begin with. There is none if the body can be empty, or
    /// without an alphabet.
    fn guard(&self, graph: &Graph) -> Option<Vec<u32>> {
        let Units::Symbols(alphabet) = self.units else { return None };
        let mut is_seen = vec![false; graph.states.len()];
        let mut symbols = Vec::new();
        let mut stack: Vec<_> = graph.start().iter().collect();
        while let Some(transition) = stack.pop() {
            match graph.states[transition.to] {
                _ if std::mem::replace(&mut is_seen[transition.to], true) => {}
                State::Step(set, _) => symbols.extend(alphabet.symbols(set)),
                State::Match(_) => return None,
                _ => stack.extend(&graph.transitions[transition.to]),
            }
        }
        Some(tables::class(symbols.into_iter(), alphabet))
    }

    /// The context of each symbol, or nothing if all have the same. Two symbols share a context if the next
    /// step cannot tell which of them was just read: assertions see them alike, and they pass the same guards
    /// of the look-arounds that face them.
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

/// Whether a match of the body can leave out one of its groups.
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

//! Decides look-arounds, by working out backwards from which states their bodies can match.
//!
//! A bounded one takes a pass over as many bytes as it can match, which is constant work for each
//! position. One pass over the whole input marks every position at which an unbounded one holds.

use core::ops::RangeInclusive;

use ofa_format::nfa::{Around, Kind, Toward, Wanted};

use super::position::Position;
use super::tables::ThreadNfa;
use crate::base::buffer::BitSet;

/// The states of a body.
type States = BitSet<16>;

/// What is known of the look-arounds in one input.
#[derive(Clone, Default)]
pub(crate) struct Marks {
    /// For each look-ahead without a bound, a bit for each position, once it is needed.
    #[cfg(feature = "alloc")]
    bits: alloc::vec::Vec<Option<BitSet<0>>>,
    sequel: Sequel,
}

/// What follows the input: nothing, or an unknown text that is taken to pass or to fail every test.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Sequel {
    #[default]
    Nothing,
    Suits,
    Fails,
}

impl Sequel {
    /// As the body of a look-around sees it. That is the same on every visit, so marks stay valid.
    fn inside(self, wanted: Wanted) -> Self {
        match (wanted, self) {
            (Wanted::NoMatch, Self::Suits) => Self::Fails,
            (Wanted::NoMatch, Self::Fails) => Self::Suits,
            _ => self,
        }
    }
}

impl ThreadNfa {
    /// Whether the look-arounds can be decided in the memory that there is.
    pub(crate) const fn can_look_around(&self) -> bool {
        let mut index = 0;
        while index < self.arounds.len() {
            let Around { states, longest, .. } = self.arounds[index];
            if !States::can_hold(states) || (longest.is_none() && !cfg!(feature = "alloc")) {
                return false;
            }
            index += 1;
        }
        true
    }
}

impl Marks {
    #[cfg(feature = "derive")]
    pub(super) fn before(sequel: Sequel) -> Self {
        Self {
            #[cfg(feature = "alloc")]
            bits: alloc::vec::Vec::new(),
            sequel,
        }
    }

    pub(super) fn holds(&mut self, nfa: &ThreadNfa, index: usize, bytes: &[u8], at: usize) -> bool {
        let around = &nfa.arounds[index];
        let (mut matches, outside) = (false, self.sequel);
        self.sequel = outside.inside(around.wanted);
        match (around.toward, around.longest) {
            (Toward::Behind, longest) => {
                let starts = at.saturating_sub(longest.unwrap_or(at))..=at;
                self.pass(nfa, around, bytes, starts, &mut |_| matches = true);
            }
            (Toward::Ahead, Some(longest)) => {
                let stretch = at..=bytes.len().min(at + longest);
                self.pass(nfa, around, bytes, stretch, &mut |start| matches |= start == at);
            }
            (Toward::Ahead, None) => matches = self.is_marked(nfa, index, bytes, at),
        }
        self.sequel = outside;
        matches == (around.wanted == Wanted::Match)
    }

    #[cfg(feature = "alloc")]
    fn is_marked(&mut self, nfa: &ThreadNfa, index: usize, bytes: &[u8], at: usize) -> bool {
        self.bits.resize(nfa.arounds.len(), None);
        if self.bits[index].is_none() {
            let mut marks = BitSet::new(bytes.len() + 1);
            self.pass(nfa, &nfa.arounds[index], bytes, 0..=bytes.len(), &mut |start| {
                marks.insert(start);
            });
            self.bits[index] = Some(marks);
        }
        self.bits[index].as_ref().is_some_and(|marks| marks.contains(at))
    }

    #[cfg(not(feature = "alloc"))]
    #[expect(clippy::unused_self)]
    fn is_marked(&mut self, _: &ThreadNfa, _: usize, _: &[u8], _: usize) -> bool {
        unreachable!("such a pattern does not compile without an allocator")
    }

    /// Reports each position of a stretch from which the body matches within it. A look-behind's
    /// match has to end where the stretch does.
    fn pass(
        &mut self,
        nfa: &ThreadNfa,
        around: &Around,
        bytes: &[u8],
        stretch: RangeInclusive<usize>,
        on_start: &mut dyn FnMut(usize),
    ) {
        let (first, top) = (around.first_state, *stretch.end());
        let (mut here, mut later) = (States::new(around.states), States::new(around.states));
        for at in stretch.rev() {
            let position = Position::new(bytes, at);
            let is_open = at == bytes.len() && self.sequel != Sequel::Nothing;
            core::mem::swap(&mut here, &mut later);
            here.clear();
            // A state mostly leads to earlier ones, so only loops take further rounds.
            let mut has_grown = true;
            while core::mem::take(&mut has_grown) {
                for state in 0..around.states {
                    let (kind, next, argument) = nfa.state(first + state);
                    let next = next.wrapping_sub(first);
                    let can_match = !here.contains(state)
                        && match kind {
                            Kind::Match => around.toward == Toward::Ahead || at == top,
                            Kind::Byte | Kind::Char | Kind::Look | Kind::Around if is_open => {
                                self.sequel == Sequel::Suits
                            }
                            Kind::Byte | Kind::Char => {
                                later.contains(next) && position.is_in(nfa, argument)
                            }
                            Kind::Rest if position.is_inside_char => later.contains(state),
                            Kind::Rest | Kind::Tag => here.contains(next),
                            Kind::Look => here.contains(next) && position.satisfies(nfa, argument),
                            Kind::Split => here.contains(next) || here.contains(argument - first),
                            Kind::Around => {
                                here.contains(next) && self.holds(nfa, argument, bytes, at)
                            }
                        };
                    if can_match {
                        here.insert(state);
                        has_grown = true;
                    }
                }
            }
            if here.contains(around.start - first) {
                on_start(at);
            }
        }
    }
}

//! The iterator behind a set's `find_iter` and `captures_iter`: successive matches of the alternation, each
//! with its member.
//!
//! Each search takes the first of these that is there and has fuel:
//!
//! 1. The direct code of the alternation, which a small set has.
//! 2. The index, by way of `leftmost`.
//! 3. The linear search of the alternation, which needs no fuel.

use core::ops::Range;

use ofa_common::cost::{FUEL_PER_BYTE, Price};

use super::index::Index;
use super::leftmost::{Answer, Leftmost, Task};
use crate::base::anchored::Slot;
use crate::base::fuel::Fuel;
use crate::base::work::{self, Strategy};
use crate::search::overrun::OverrunNfa;
use crate::search::request::Memory;
use crate::search::route::Route;
use crate::search::successive::Successive;

/// The index's fuel in advance for each of the first bytes. It is ample, since the linear search of a large
/// set is slow to warm up.
const INDEX_FUEL_PER_BYTE: u32 = 16 * FUEL_PER_BYTE;

/// The members as one pattern.
pub struct Alternation {
    /// The search for the alternation. It writes the number of the member to its last tag.
    pub route: &'static Route,
    /// The fallback, if a search of the route can overrun its match without bound.
    pub overrun_nfa: Option<&'static dyn OverrunNfa>,
    /// How many tags the route takes. Any before the last are the groups of the member.
    pub tags: usize,
    /// Whether the route has direct code, which then runs before the index.
    pub has_code: bool,
    /// The fuel that the index pays for its runs.
    pub price: Price,
    /// Whether the linear search needs a heap. If there is none, the index goes on whatever it costs.
    pub needs_heap: bool,
}

/// An iterator over a set's matches in one haystack. Each call has to be given that haystack.
#[derive(Clone)]
pub struct SetSpans {
    index: &'static Index,
    alternation: &'static Alternation,
    pub(in crate::search) successive: Successive,
    /// The state of the alternation's route, with the fuel of its direct code.
    memory: Memory,
    /// The state of the index, once that has been used.
    leftmost: Option<Leftmost>,
    index_fuel: Fuel,
    /// The tags of the alternation. The last one in use has the member of the last match, whichever search
    /// found it.
    tags: [Slot; Alternation::MOST_TAGS],
    /// Whether `tags` also has the groups of the last match.
    has_groups: bool,
    /// Whether any search has taken the route of the alternation.
    has_used_alternation: bool,
}

impl Alternation {
    /// Room for the groups of a member, and for its number.
    const MOST_TAGS: usize = ofa_common::plan::ALTERNATION_TAGS + 1;
}

impl SetSpans {
    #[inline]
    pub fn new(index: &'static Index, alternation: &'static Alternation, at: usize) -> Self {
        let is_endless = alternation.needs_heap && !cfg!(feature = "alloc");
        Self {
            index,
            alternation,
            successive: Successive::from(at),
            memory: alternation.route.memory(alternation.overrun_nfa),
            leftmost: None,
            index_fuel: if is_endless {
                Fuel::ENDLESS
            } else {
                Fuel::for_iterator(INDEX_FUEL_PER_BYTE)
            },
            tags: [Slot::UNSET; _],
            has_groups: false,
            has_used_alternation: false,
        }
    }

    /// The next member and its span.
    #[inline]
    pub fn next(&mut self, bytes: &[u8]) -> Option<(usize, Range<usize>)> {
        let mut successive = self.successive;
        let span =
            successive.next(|at| if at <= bytes.len() { self.find(bytes, at) } else { None });
        self.successive = successive;
        let Slot(member) = self.tags[self.alternation.tags - 1];
        Some((member, span?))
    }

    /// Writes the groups of the match that has just been given.
    #[inline]
    pub fn groups(&mut self, bytes: &[u8], member: usize, span: Range<usize>, tags: &mut [Slot]) {
        if self.has_groups {
            tags.copy_from_slice(&self.tags[..tags.len()]);
        } else if !tags.is_empty() {
            let marks = &mut self.leftmost.get_or_insert_with(|| Leftmost::new(self.index)).marks;
            let guard =
                self.memory.unanchored.as_ref().and_then(|unanchored| unanchored.guard.as_ref());
            self.index.groups_in_iterator(bytes, member, span, guard, tags, marks);
            marks.note_match();
        }
    }

    /// No search so far has read to the end of the input from a start before this position.
    ///
    /// Only the index keeps track of that, so it is 0 once the alternation has searched.
    #[cfg(feature = "alloc")]
    pub(in crate::search) fn first_to_reach_end(&self) -> usize {
        self.leftmost
            .as_ref()
            .filter(|_| !self.has_used_alternation)
            .map_or(0, |it| it.first_to_reach_end)
    }

    /// The leftmost-first match from `at` on. Its member goes to the last tag.
    #[inline]
    fn find(&mut self, bytes: &[u8], mut at: usize) -> Option<Range<usize>> {
        let Alternation { route, tags, has_code, price, .. } = *self.alternation;
        let tags = &mut self.tags[..tags];
        let has_fuel_for_code = has_code && self.memory.fuel.is_usable(bytes, at);
        if !has_fuel_for_code && self.index_fuel.is_usable(bytes, at) {
            let leftmost = self.leftmost.get_or_insert_with(|| Leftmost::new(self.index));
            let fuel = &mut self.index_fuel;
            match leftmost.find(&mut Task { index: self.index, bytes, at, fuel, price }) {
                Answer::Found { member, span } => {
                    tags[tags.len() - 1] = Slot(member);
                    self.has_groups = false;
                    return Some(span);
                }
                Answer::Nothing => return None,
                Answer::OutOfFuel(start) => at = start,
            }
        }
        work::run(Strategy::Alternation);
        self.has_groups = tags.len() > 1;
        self.has_used_alternation = true;
        route.next(bytes, at, tags, &mut self.memory)
    }
}

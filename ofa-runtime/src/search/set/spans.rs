//! Successive matches of the members' alternation, each with its member.

use core::ops::Range;

use ofa_common::cost::{FUEL_PER_BYTE, Price};

use super::index::Index;
use super::leftmost::{Answer, Leftmost, Task};
use crate::base::anchored::Slot;
use crate::base::fuel::Fuel;
use crate::base::work::{self, Strategy};
use crate::search::overrun::Remembering;
use crate::search::request::Memory;
use crate::search::route::Route;
use crate::search::successive::Successive;

/// The fuel in advance for each byte of a line. It is ample, as the route of a large set is slow to warm up.
const ADVANCE: u32 = 16 * FUEL_PER_BYTE;

/// The members as one pattern.
pub struct Alternation {
    /// It writes the number of the member to its last tag.
    pub route: &'static Route,
    pub slow_way: Option<&'static dyn Remembering>,
    /// How many tags it takes. If there are more than that one, they are the groups of the member.
    pub tags: usize,
    /// Whether it has direct code. The index takes over once the fuel of that is out, or else runs first.
    pub has_code: bool,
    /// What the index pays for its runs. Once its own fuel is out, the linear search of the route takes over.
    pub price: Price,
    /// Whether that needs a heap. If there is none, the index goes on whatever it costs.
    pub needs_heap: bool,
}

#[derive(Clone)]
pub struct SetSpans {
    index: &'static Index,
    alternation: &'static Alternation,
    pub(in crate::search) successive: Successive,
    /// That of the route, and of the index.
    memory: Memory,
    leftmost: Option<Leftmost>,
    fuel: Fuel,
    tags: [Slot; Alternation::MOST_TAGS],
    /// Whether those have the groups of the last match.
    has_groups: bool,
    /// Whether the alternation has searched.
    has_left_index: bool,
}

impl Alternation {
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
            memory: alternation.route.memory(alternation.slow_way),
            leftmost: None,
            fuel: if is_endless { Fuel::ENDLESS } else { Fuel::for_iterator(ADVANCE) },
            tags: [Slot::UNSET; _],
            has_groups: false,
            has_left_index: false,
        }
    }

    /// The next member and its span.
    #[inline]
    pub fn next(&mut self, bytes: &[u8]) -> Option<(usize, Range<usize>)> {
        let mut successive = self.successive;
        let span =
            successive.next(|at| self.find(bytes, Some(at).filter(|&at| at <= bytes.len())?));
        self.successive = successive;
        Some((self.tags[self.alternation.tags - 1].0, span?))
    }

    /// Writes the groups of the match that has just been given.
    #[inline]
    pub fn groups(&mut self, bytes: &[u8], member: usize, span: Range<usize>, tags: &mut [Slot]) {
        if self.has_groups {
            tags.copy_from_slice(&self.tags[..tags.len()]);
        } else if !tags.is_empty() {
            let marks = &mut self.leftmost.get_or_insert_with(|| Leftmost::new(self.index)).marks;
            let guard = self.memory.learnt.as_ref().and_then(|learnt| learnt.guard.as_ref());
            self.index.groups_in_iterator(bytes, member, span, guard, tags, marks);
            marks.note_match();
        }
    }

    /// No search so far has read to the end of the input from a start before this.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(in crate::search) fn first_to_reach_end(&self) -> usize {
        self.leftmost
            .as_ref()
            .filter(|_| !self.has_left_index)
            .map_or(0, |it| it.first_to_reach_end)
    }

    #[inline]
    fn find(&mut self, bytes: &[u8], mut at: usize) -> Option<Range<usize>> {
        let Alternation { route, tags, has_code, price, .. } = *self.alternation;
        let tags = &mut self.tags[..tags];
        let is_for_code = has_code && self.memory.fuel.is_usable(bytes, at);
        if !is_for_code && self.fuel.is_usable(bytes, at) {
            let leftmost = self.leftmost.get_or_insert_with(|| Leftmost::new(self.index));
            match leftmost.find(&mut Task {
                index: self.index,
                bytes,
                at,
                fuel: &mut self.fuel,
                price,
            }) {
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
        self.has_left_index = true;
        route.next(bytes, at, tags, &mut self.memory)
    }
}

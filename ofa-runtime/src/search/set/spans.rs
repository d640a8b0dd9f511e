//! Successive matches of the members' alternation, by the index or by the alternation itself.
//!
//! Either can be quadratic where the other is not. Alone, a member may find a long match that starts just
//! too late, as the first of `["b.*", "ab"]` does in `abab`. The alternation forgets that `a.*z` has
//! failed. So one balance holds what each has wasted, and the one that has wasted less runs next. Then
//! neither wastes more than the other does, but for one search and a multiple of the input.

use ofa_format::cost::Cost;

use super::alternation::{Alternation, Role};
use super::index::Index;
use super::one::{Found, Leftmost, Spent};
use super::sweep::Notes;
use crate::base::anchored::Slot;
use crate::base::fuel::Fuel;
use crate::base::utf8::CHAR_BYTES;
use crate::search::request::Memory;

/// One run of a member, with its share of the search around it.
const RUN: Cost = Cost::SCAN.times(4);
/// What the first choice may spend on each byte that it passes. The alternation of a large set often
/// misses its cache, so this is ample.
const CREDIT: Cost = Cost::LAZY_BYTE.times(4);
/// What the second choice is charged for each, so that it hands back.
const RENT: Cost = Cost::VECTOR_BYTE;
/// Matches come in clusters, so this much debt is let pass.
const GRACE: Cost = Cost::BYTE.times(2048);

#[derive(Clone)]
pub struct SetSpans {
    pub index: &'static Index,
    notes: Notes,
    alternation: Option<&'static Alternation>,
    memory: Memory,
    /// How far the alternation has read.
    read: usize,
    /// What the first and the second choice have wasted.
    wasted: [Cost; 2],
    /// Where to search from, until there are no more.
    at: Slot,
    last_end: Slot,
}

impl SetSpans {
    #[inline]
    pub fn new(index: &'static Index, alternation: Option<&'static Alternation>) -> Self {
        Self {
            index,
            notes: Notes::none(),
            alternation: alternation.filter(|it| it.can_run()),
            memory: Memory::new(Fuel::ENDLESS),
            read: 0,
            wasted: [Cost::ZERO; 2],
            at: Slot::at(0),
            last_end: Slot::UNSET,
        }
    }

    pub fn next(&mut self, bytes: &[u8]) -> Option<Found> {
        loop {
            let at = core::mem::replace(&mut self.at, Slot::UNSET).get();
            let (member, span) = self.find(bytes, at.filter(|&at| at <= bytes.len())?)?;
            // From the end of an empty match, a search would find it again.
            self.at = Slot::at(span.end + usize::from(span.is_empty()));
            // An empty match may not touch the end of the match before it.
            if core::mem::replace(&mut self.last_end, Slot::at(span.end)) != Slot::at(span.end) {
                return Some((member, span));
            }
        }
    }

    #[inline]
    fn find(&mut self, bytes: &[u8], at: usize) -> Option<Found> {
        let [first, second] = self.wasted;
        let is_first = first <= second.plus(GRACE);
        let (found, spent) = match self.alternation {
            Some(all) if (all.role == Role::First) == is_first => self.together(all, bytes, at)?,
            _ => self.apart(bytes, at)?,
        };
        let passed = found.1.end - at;
        self.wasted = if is_first {
            [first.plus(spent).minus(CREDIT.times(passed)).max(first.min(second)), second]
        } else {
            [first, second.plus(spent).plus(RENT.times(passed))]
        };
        Some(found)
    }

    #[inline]
    fn together(&mut self, all: &Alternation, bytes: &[u8], at: usize) -> Option<(Found, Cost)> {
        let (member, span) = all.find(bytes, at, &mut self.memory)?;
        let member = member.or_else(|| self.index.winner(bytes, span.clone()))?;
        let read = self.memory.learnt.as_ref().map_or(0, |learnt| learnt.scanned);
        let again = read.min(self.read).saturating_sub(span.end + CHAR_BYTES);
        self.read = self.read.max(read);
        Some(((member, span), Cost::BYTE.times(again)))
    }

    #[inline(never)]
    fn apart(&mut self, bytes: &[u8], at: usize) -> Option<(Found, Cost)> {
        let mut spent = Spent::default();
        let found = self.index.find(bytes, at, Leftmost(None, &mut spent), &mut self.notes)?;
        let is_on_heap = self.alternation.is_some_and(|it| it.role == Role::OnHeap);
        let (bytes, runs) =
            if is_on_heap { (spent.far_bytes, 0) } else { (spent.bytes, spent.runs) };
        Some((found, Cost::BYTE.times(bytes).plus(RUN.times(runs))))
    }
}

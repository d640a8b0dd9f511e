//! One scan that finds the ends of many members together, and tells which member each belongs to.
//!
//! The scan's automaton may hold only some of the set's members. It numbers those from 0, and these numbers
//! are its *names*.

use core::ops::Range;

use crate::base::buffer::BitSet;
use crate::base::packed::Packed;
use crate::base::scan::{BATCH, Hit, Input, Threads};
use crate::search::ends::{EndScan, Ends};

/// The scan for the alternation of some members.
pub struct Joint {
    pub ends: &'static Ends,
    pub naming: Naming,
    /// The member that each name stands for, in ascending order.
    pub members: Packed,
}

/// How to get from a hit of the scan to its names.
#[derive(Clone, Copy)]
pub enum Naming {
    /// There is only one member, and the hits are those of a single pattern.
    Lone,
    /// A hit has the number `n` of a report. Items `n - 1` and `n` of this table are the bounds, within the
    /// same table, of the names of that report.
    Reports(Packed),
    /// A lazy DFA leaves the names of its last hit with its threads.
    Threads,
}

/// The end of a member's match. Ends are given in the order in which they compare.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct End {
    pub at: usize,
    pub member: usize,
}

/// A joint scan under way. It finds up to `N` hits at a time.
#[derive(Clone)]
pub(super) struct JointScan<const N: usize = BATCH> {
    joint: &'static Joint,
    scan: EndScan,
    threads: Option<Threads>,
    hits: [Hit; N],
    /// The places in `hits` of those that have yet to be given.
    left: Range<usize>,
    /// The names below this one have been given for the first hit that is left.
    next_name: usize,
}

impl Joint {
    /// Adds to `members` each member that has a match from `at` on. The scan stops once all have matched.
    pub(super) fn matches<const N: usize>(
        &'static self,
        bytes: &[u8],
        at: usize,
        members: &mut BitSet<N>,
    ) {
        let mut scan = JointScan::<1>::new(self, at);
        let mut missing = self.members.len();
        while missing > 0
            && let Some(End { member, .. }) = scan.next(&Input::whole(bytes))
        {
            missing -= usize::from(!members.contains(member));
            members.insert(member);
        }
    }
}

impl<const N: usize> JointScan<N> {
    pub fn new(joint: &'static Joint, at: usize) -> Self {
        let hits = [Hit::default(); N];
        Self { joint, scan: EndScan::new(at), threads: None, hits, left: 0..0, next_name: 0 }
    }

    /// The next end in `input`.
    pub fn next(&mut self, input: &Input<'_>) -> Option<End> {
        let Joint { ends, naming, members } = *self.joint;
        loop {
            if self.left.is_empty() {
                // The threads only have the names of the last hit.
                let room = if let Naming::Threads = naming { 1 } else { N };
                self.left =
                    0..self.scan.fill(ends, input, &mut self.threads, &mut self.hits[..room]);
            }
            let hit = self.hits[self.left.clone()].first_mut()?;
            let name = match naming {
                Naming::Lone if hit.bits == 0 => None,
                Naming::Lone => return Some(End { at: hit.pop(), member: members.get(0) }),
                Naming::Reports(reports) => {
                    let report = usize::try_from(hit.bits).unwrap_or(usize::MAX);
                    let places = reports.get(report - 1)..reports.get(report);
                    places.map(|place| reports.get(place)).find(|&name| name >= self.next_name)
                }
                Naming::Threads => {
                    self.threads.as_ref().and_then(|it| it.next_member(self.next_name))
                }
            };
            if let Some(name) = name {
                self.next_name = name + 1;
                return Some(End { at: hit.at, member: members.get(name) });
            }
            self.left.start += 1;
            self.next_name = 0;
        }
    }

    /// Prepares for input that lacks the first `dropped` bytes of the last one. No end may be left to give,
    /// other than those at the limit of the input.
    pub fn shift(&mut self, dropped: usize) {
        self.hits[self.left.clone()].iter_mut().for_each(|hit| hit.at -= dropped);
        self.scan.shift(dropped);
        self.threads.iter_mut().for_each(Threads::forget_input);
    }
}

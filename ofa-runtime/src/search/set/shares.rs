//! Scans that each find the ends of many members together.

use core::ops::Range;

use ofa_format::filter::Unit;
use ofa_format::plan::{BATCHED_SHARES, SET_NFAS, SET_SHARES};

use crate::base::scan::{BATCH, Hit, Input, Threads};
use crate::base::words::Words;
use crate::search::ends::{EndScan, Ends};

/// Those that have all the members, and report every end.
pub struct Shares {
    pub all: &'static [Share],
    /// What their scanners have to see whole.
    pub unit: Unit,
}

pub struct Share {
    pub ends: &'static Ends,
    /// Words `n - 1` and `n` are the bounds, in this same table, of the members of report `n`.
    /// An NFA has none, and leaves the members with its threads.
    pub reports: Option<Words>,
    pub members: usize,
    /// A bit for each of them, in a set that has a filter of pairs.
    pub mask: u64,
}

impl Share {
    /// The least member from `from` on that the scanner's last hit stands for.
    #[inline]
    pub(super) fn member(&self, threads: Option<&Threads>, hit: Hit, from: usize) -> Option<usize> {
        let Some(reports) = self.reports else { return threads?.next_member(from) };
        reported(reports, hit).find(|&member| member >= from)
    }
}

/// The members that an OFA's hit stands for.
#[inline]
pub(super) fn reported(reports: Words, hit: Hit) -> impl Iterator<Item = usize> {
    let report = usize::try_from(hit.bits).unwrap_or(usize::MAX);
    (reports.get(report - 1)..reports.get(report)).map(move |index| reports.get(index))
}

/// A scan for each share. The shares on an NFA come one after another.
#[derive(Clone)]
pub(super) struct Scans {
    scans: [EndScan; SET_SHARES],
    threads: [Option<Threads>; SET_NFAS],
}

impl Scans {
    pub fn new(shares: usize, at: usize) -> Self {
        // Anything but a constant would hold several copies on the stack of a debug build.
        let mut all = const { Self { scans: [EndScan::DONE; _], threads: [const { None }; _] } };
        for scan in &mut all.scans[..shares] {
            *scan = EndScan::new(at);
        }
        all
    }

    #[inline]
    pub fn fill(
        &mut self,
        index: usize,
        ends: &Ends,
        input: &Input<'_>,
        hits: &mut [Hit],
    ) -> usize {
        self.scans[index].fill(ends, input, &mut self.threads[index % SET_NFAS], hits)
    }

    pub fn are_done(&self) -> bool {
        self.scans.iter().all(EndScan::is_done)
    }

    pub fn shift(&mut self, dropped: usize) {
        self.scans.iter_mut().for_each(|scan| scan.shift(dropped));
    }
}

/// The next end that a share's scan has to give.
#[derive(Clone, Copy)]
enum Next {
    Unknown,
    End(Hit, usize),
    /// The scan has found all there is in the current input.
    Drained,
}

/// Merges the shares' ends, by position and then by member.
#[derive(Clone)]
pub struct Merger {
    shares: &'static [Share],
    scans: Scans,
    next: [Next; SET_SHARES],
}

/// The hits that a share has found ahead.
#[derive(Clone)]
pub struct Batch {
    hits: [Hit; BATCH],
    left: Range<usize>,
}

/// Those of the first shares. They are no part of a stream, of which a debug build has several copies on the stack.
pub type Batches = [Batch; BATCHED_SHARES];

pub const NO_BATCHES: Batches =
    [const { Batch { hits: [Hit { at: 0, bits: 0 }; BATCH], left: 0..0 } }; _];

impl Merger {
    pub fn new(Shares { all: shares, .. }: &'static Shares) -> Self {
        Self { shares, scans: Scans::new(shares.len(), 0), next: [Next::Unknown; SET_SHARES] }
    }

    /// There may be fewer batches, or none. They are empty once it has given `None`.
    pub fn next(&mut self, input: &Input<'_>, batches: &mut [Batch]) -> Option<(usize, usize)> {
        let ends = (0..self.shares.len()).filter_map(|index| {
            if let Next::Unknown = self.next[index] {
                let hit = self.next_hit(index, input, batches.get_mut(index));
                self.next[index] = hit.map_or(Next::Drained, |hit| self.member(index, hit, 0));
            }
            if let Next::End(hit, member) = self.next[index] {
                Some((index, hit, member))
            } else {
                None
            }
        });
        let (index, hit, member) = ends.min_by_key(|&(_, hit, member)| (hit.at, member))?;
        self.next[index] = self.member(index, hit, member + 1);
        Some((hit.at, member))
    }

    /// Gives all that `next` would. Batches would cost a short input more than they save, and an NFA needs the stack.
    #[inline]
    pub fn drain(&mut self, input: &Input<'_>, mut on_end: impl FnMut(usize, usize)) {
        if input.bytes.len() >= size_of::<Batches>() / 4
            && self.shares.iter().all(|it| it.reports.is_some())
        {
            self.drain_in_batches(input, &mut on_end);
        } else {
            while let Some((end, member)) = self.next(input, &mut []) {
                on_end(end, member);
            }
        }
    }

    #[inline(never)]
    fn drain_in_batches(&mut self, input: &Input<'_>, mut on_end: impl FnMut(usize, usize)) {
        let mut batches = NO_BATCHES;
        while let Some((end, member)) = self.next(input, &mut batches) {
            on_end(end, member);
        }
    }

    #[inline]
    fn next_hit(
        &mut self,
        index: usize,
        input: &Input<'_>,
        batch: Option<&mut Batch>,
    ) -> Option<Hit> {
        let Share { ends, reports, .. } = self.shares[index];
        // An NFA knows the members of its last hit only.
        let Some(Batch { hits, left }) = batch.filter(|_| reports.is_some()) else {
            let mut hits = [Hit::default()];
            return (self.scans.fill(index, ends, input, &mut hits) > 0).then_some(hits[0]);
        };
        if left.start == left.end {
            *left = 0..self.scans.fill(index, ends, input, hits);
        }
        Some(hits[left.next()?])
    }

    #[inline]
    fn member(&self, index: usize, hit: Hit, from: usize) -> Next {
        let threads = self.scans.threads[index % SET_NFAS].as_ref();
        let member = self.shares[index].member(threads, hit, from);
        member.map_or(Next::Unknown, |member| Next::End(hit, member))
    }

    /// As [`EndScan::shift`], once `next` has given `None`.
    pub fn shift(&mut self, dropped: usize) {
        self.scans.shift(dropped);
        self.next = [Next::Unknown; SET_SHARES];
    }
}

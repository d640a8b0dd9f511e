//! The earliest start of a match whose key has yet to be seen.

use core::ops::Range;

use ofa_common::keys::FAR_CLASSES;

use super::index::{Index, Mostly};
use crate::base::class::Class;
use crate::base::work;

#[derive(Clone)]
pub(super) struct Frontier {
    /// The position that it was last asked about.
    asked: usize,
    runs: [FarRun; FAR_CLASSES],
}

/// How far back from that position one of the index's far reaches can go.
#[derive(Clone, Copy)]
struct FarRun {
    /// It goes no further than this.
    start: usize,
    /// So many bytes from `mark` on are outside its class. Once they are too many, it ends at the mark.
    others: usize,
    mark: usize,
}

impl Frontier {
    #[inline]
    pub fn new(at: usize) -> Self {
        Self { asked: at, runs: [FarRun { start: at, others: 0, mark: at }; _] }
    }

    /// That start, if the keys before `position` have been seen. The positions never go back.
    #[inline]
    pub fn earliest_start(&mut self, index: &Index, bytes: &[u8], position: usize) -> usize {
        let mut earliest = position.saturating_sub(index.near);
        for (far, run) in index.far.iter().zip(&mut self.runs) {
            run.take(far, bytes, self.asked..position);
            earliest = earliest.min(run.start);
        }
        self.asked = position;
        earliest
    }
}

#[cfg(feature = "alloc")]
impl Index {
    /// The earliest start from `at` on of a match that needs more input before it can call for its member.
    pub(in crate::search) fn first_uncalled(&self, bytes: &[u8], at: usize) -> usize {
        let longest = ofa_common::keys::KEY_BYTES.max(self.longest_verbatim);
        let cut = bytes.len().saturating_sub(longest).max(at);
        Frontier::new(at).earliest_start(self, bytes, cut).max(at)
    }
}

impl FarRun {
    /// It reads no further back than the `new` bytes, so that none is read twice.
    #[inline]
    fn take(&mut self, far: &Mostly, bytes: &[u8], new: Range<usize>) {
        let (class, mut at) = (Class(far.class), new.end);
        for others in 0..=far.others {
            // Where others are allowed, the runs between them are short, and do not repay vectors.
            at = if far.others == 0 {
                class.run_back(bytes, new.start, at)
            } else {
                let run =
                    bytes[new.start..at].iter().rev().take_while(|&&it| class.contains(it)).count();
                work::touch(run + 1);
                at - run
            };
            if at <= new.start {
                self.others += others;
                if self.others > far.others {
                    *self = Self { start: self.mark, others: 0, mark: new.end };
                }
                return;
            }
            at -= 1;
        }
        *self = Self { start: at + 1, others: 0, mark: new.end };
    }
}

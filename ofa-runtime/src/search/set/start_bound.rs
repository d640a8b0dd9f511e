//! Works out the earliest start of a match whose key has yet to be seen.
//!
//! A match starts before its key, so a search that has read the keys up to some position does not yet know
//! all the matches that start before it. Most members start at most `Index::near` bytes before their key. For
//! the others, the bytes in between fit one of the classes of `Index::far`, so the bound goes back over a run
//! of each class.

use core::ops::Range;

use ofa_common::keys::FAR_CLASSES;

use super::index::{Index, LooseClass};
use crate::base::class::Class;
use crate::base::work;

/// The state of the bound in one input. It lets each look back stop where the previous one began.
#[derive(Clone)]
pub(super) struct StartBound {
    /// The position of the previous call.
    position: usize,
    /// A run for each class of `Index::far`.
    runs: [FarRun; FAR_CLASSES],
}

/// How far back from the current position a segment of one far class can go.
#[derive(Clone, Copy)]
struct FarRun {
    /// The segment begins no earlier than this.
    start: usize,
    /// How many bytes from `mark` on are outside the class.
    others: usize,
    /// Where the count of `others` begins. Once the count is over the allowance, the segment cannot begin
    /// before here.
    mark: usize,
}

impl StartBound {
    pub fn new(at: usize) -> Self {
        Self { position: at, runs: [FarRun { start: at, others: 0, mark: at }; _] }
    }

    /// The earliest start of a match whose key lies at `position` or later. `position` may not go back
    /// between calls.
    pub fn earliest_start(&mut self, index: &Index, bytes: &[u8], position: usize) -> usize {
        let mut earliest = position.saturating_sub(index.near);
        for (far, run) in index.far.iter().zip(&mut self.runs) {
            run.extend(far, bytes, self.position..position);
            earliest = earliest.min(run.start);
        }
        self.position = position;
        earliest
    }
}

#[cfg(feature = "alloc")]
impl Index {
    /// For a stream, the earliest start from `at` on of a match that may have no candidate yet, because the
    /// end of the input could have cut off its key or its string.
    pub(in crate::search) fn first_without_candidate(&self, bytes: &[u8], at: usize) -> usize {
        let longest = ofa_common::keys::KEY_BYTES.max(self.longest_verbatim);
        let cut = bytes.len().saturating_sub(longest).max(at);
        StartBound::new(at).earliest_start(self, bytes, cut).max(at)
    }
}

impl FarRun {
    /// Extends the run over the `new` bytes. It reads only those, so that no byte is read twice.
    fn extend(&mut self, far: &LooseClass, bytes: &[u8], new: Range<usize>) {
        let class = Class(far.class);
        let mut at = new.end;
        // Each turn goes back over a run of the class, and then over one other byte.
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
                // All the new bytes fit, so the segment goes on into the old ones.
                self.others += others;
                if self.others > far.others {
                    *self = Self { start: self.mark, others: 0, mark: new.end };
                }
                return;
            }
            at -= 1;
        }
        // The byte at `at` is one too many outside the class.
        *self = Self { start: at + 1, others: 0, mark: new.end };
    }
}

//! Where an input goes wrong, for a pattern whose look-arounds read past the position of a thread.
//!
//! A search decides a look-ahead from the whole input, so its threads may die long before the
//! character that is at fault. Here they run on a prefix instead, and pass every look-ahead that the
//! prefix leaves open. A longer prefix leaves fewer open, so bisection finds the longest that lives.

use core::ops::ControlFlow;

use super::around::{Marks, Sequel};
use super::step::Threads;
use super::tables::ThreadNfa;
use crate::base::utf8;

impl ThreadNfa {
    /// The start of the character that no thread from the start of the input gets past, or else the
    /// input's length.
    pub(crate) fn stall(&self, bytes: &[u8]) -> usize {
        let (mut low, mut high) = (0, bytes.len());
        while low < high {
            let middle = low.midpoint(high);
            let end = (middle + 1..bytes.len()).find(|&at| !utf8::is_continuation(bytes[at]));
            if self.survives(&bytes[..end.unwrap_or(bytes.len())]) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }

    fn survives(&self, prefix: &[u8]) -> bool {
        Threads::with(self, &mut Marks::before(Sequel::Suits), 0..0, |mut threads| {
            threads.start(prefix, 0);
            (0..prefix.len()).all(|at| {
                threads.step(prefix, at, |_, _| ControlFlow::Continue(()));
                !threads.is_empty()
            })
        })
    }
}

//! Tells a stream's scan for ends how far it can go, if a look-around has no bound.
//!
//! The scan may only pass a position once more input cannot change what a look-ahead answers there. So it
//! goes up to the last cut (see `cut.rs`) for the threads of the look-aheads.

use super::cut;
use super::far_context::FarContext;
use crate::base::utf8;
use crate::engine::lazy_dfa::{LazyDfa, StreamTries};
use crate::search::program::MatchStreaming;

/// The limit of the scan in one stream.
#[derive(Clone)]
pub struct Horizon {
    nfa: &'static LazyDfa,
    tries: StreamTries,
    cut_budget: cut::Budget,
    context: FarContext,
    /// How far the scan has been allowed to go.
    limit: usize,
    /// The length of the input at the previous chunk.
    len: usize,
    /// The length of the input when a cut was last looked for in all of it.
    len_at_full_look: usize,
}

impl Horizon {
    #[must_use]
    pub fn new(MatchStreaming { nfa, reach, .. }: &'static MatchStreaming) -> Self {
        let context = FarContext::new(reach);
        Self {
            nfa,
            tries: StreamTries::default(),
            cut_budget: cut::Budget::default(),
            context,
            limit: 0,
            len: 0,
            len_at_full_look: 0,
        }
    }

    /// The new limit of the scan, now that the input has grown to `bytes`. It is `None` if the scan has to
    /// wait.
    pub fn advance(&mut self, bytes: &[u8]) -> Option<usize> {
        let bytes = &bytes[..utf8::complete_len(bytes)];
        let new = bytes.len() - core::mem::replace(&mut self.len, bytes.len());
        let mut most = bytes.len() - self.limit;
        // A look at all the undecided input is only made each time that the input has doubled.
        if bytes.len() < 2 * self.len_at_full_look {
            most = most.min(self.cut_budget.distance(new));
        } else {
            self.len_at_full_look = bytes.len();
        }
        let cut = self.tries.on(self.nfa, bytes, |trier| {
            cut::last(bytes, most, |place| trier.has_answers_up_to(place))
        })?;
        // The answers at the cut are known too, and so is the character there.
        let limit = if cut < bytes.len() { utf8::boundary_from(bytes, cut + 1) } else { cut };
        self.context.allows_search(&bytes[..limit], limit - self.limit).then(|| {
            self.limit = limit;
            self.context.move_to(bytes, limit);
            limit
        })
    }

    /// The first byte that a look-behind without a bound may still read, or else the limit.
    #[must_use]
    pub fn context(&self) -> usize {
        self.context.start
    }

    /// Prepares for input that lacks the first `dropped` bytes of the last one.
    pub fn shift(&mut self, dropped: usize) {
        self.context.shift(dropped);
        self.limit -= dropped;
        self.len -= dropped;
        self.len_at_full_look = self.len_at_full_look.saturating_sub(dropped);
    }
}

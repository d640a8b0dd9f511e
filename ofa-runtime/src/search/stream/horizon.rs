//! Tells a stream's scan for ends how far it can go, if a look-around has no bound.

use super::cut;
use super::far_context::FarContext;
use crate::base::utf8;
use crate::engine::lazy_dfa::{LazyDfa, Tries};
use crate::search::program::MatchStreaming;

#[derive(Clone)]
pub struct Horizon {
    nfa: &'static LazyDfa,
    tries: Tries,
    pace: cut::Pace,
    context: FarContext,
    /// The scan has got so far.
    limit: usize,
    /// The length of the input at the last chunk, and when all of it was last looked at.
    len: usize,
    len_at_long_look: usize,
}

impl Horizon {
    #[must_use]
    pub fn new(MatchStreaming { nfa, reach, .. }: &'static MatchStreaming) -> Self {
        let context = FarContext::new(reach);
        Self {
            nfa,
            tries: Tries::default(),
            pace: cut::Pace::default(),
            context,
            limit: 0,
            len: 0,
            len_at_long_look: 0,
        }
    }

    /// How far the scan is to go now, if it is to go on.
    pub fn advance(&mut self, bytes: &[u8]) -> Option<usize> {
        let bytes = &bytes[..utf8::complete_len(bytes)];
        let new = bytes.len() - core::mem::replace(&mut self.len, bytes.len());
        let mut most = bytes.len() - self.limit;
        if bytes.len() < 2 * self.len_at_long_look {
            most = most.min(self.pace.distance(new));
        } else {
            self.len_at_long_look = bytes.len();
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
        self.len_at_long_look = self.len_at_long_look.saturating_sub(dropped);
    }
}

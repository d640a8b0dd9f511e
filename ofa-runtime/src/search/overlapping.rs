//! The match at each position where one begins.
//!
//! Each search begins just after the start of the last match. It reads on for as long as an earlier
//! start may still match, so in `acacac` each search for `a.*b|c` reads to the end. What is read again
//! is charged to an account. In debt, an NFA that remembers its failures names each start first.

use core::ops::Range;

use ofa_format::cost::Cost;

use super::about::About;
use super::request::Memory;
use super::route::Route;
use crate::base::account::Account;
use crate::base::anchored::Slot;
use crate::engine::nfa::{Failures, LazyDfa};

/// What the NFA may take for a byte. Each try moves the threads that have failed along, for as long as it lives.
fn nfa_byte(nfa: &LazyDfa) -> Cost {
    let threads = nfa.nfa.shape.threads.min(1 << 12);
    Cost::NFA_STATE.times((threads * threads / 8).max(8))
}

#[derive(Clone)]
pub struct Overlapping {
    pub about: &'static About,
    route: &'static Route,
    /// It is only there if a search can read without bound for a start that fails.
    nfa: Option<&'static LazyDfa>,
    memory: Memory,
    /// Where to search from, until there are no more.
    at: Slot,
    /// How far any search has read.
    read: usize,
    account: Account<{ 64 << 10 }>,
    failures: Option<Failures>,
}

impl Overlapping {
    #[inline]
    pub fn new(
        route: &'static Route,
        nfa: Option<&'static LazyDfa>,
        about: &'static About,
    ) -> Self {
        Self {
            about,
            route,
            nfa,
            memory: route.memory(),
            at: Slot::at(0),
            read: 0,
            account: Account::NEW,
            failures: None,
        }
    }

    #[inline]
    pub fn next(&mut self, bytes: &[u8]) -> Option<Range<usize>> {
        let from = core::mem::replace(&mut self.at, Slot::UNSET).get()?;
        let mut at = self.about.first_start(bytes, from)?;
        if let Some(nfa) = self.nfa.filter(|_| !self.account.allows(at)) {
            at = nfa.next_start(bytes, at, &mut self.failures)?;
        }
        let span = self.route.next(bytes, at, &mut [], &mut self.memory)?;
        self.at = Slot::at(span.start + 1);
        if let Some((learnt, nfa)) = self.memory.learnt.as_mut().zip(self.nfa) {
            let read = core::mem::take(&mut learnt.scanned);
            let again = Cost::BYTE.times(read.min(self.read).saturating_sub(span.end));
            self.read = self.read.max(read);
            if self.account.allows(from) {
                self.account.enter(
                    nfa_byte(nfa).times(span.start + 1 - from),
                    again,
                    span.start,
                    Cost::BYTE,
                );
            }
        }
        Some(span)
    }
}

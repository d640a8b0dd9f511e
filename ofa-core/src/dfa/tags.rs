//! Which tags a thread must carry in each NFA state.
//!
//! A tag needs a register where it may have been set and may still be reported. Carrying it
//! even on paths that did not set it keeps optional groups from doubling the states.

use crate::base::ids::{Id, NfaId, Tag};
use crate::base::limits;
use crate::nfa::{Nfa, State};

/// For each NFA state, the tags that a thread carries there.
#[derive(Debug)]
pub struct Tracked(Vec<Vec<Tag>>);

impl Tracked {
    /// Tracks the first `tags` tags, and [`Tag::END`]. Returns `None` if there are too many tags and states
    /// to work it out.
    pub fn new(nfa: &Nfa, tags: usize) -> Option<Self> {
        let count = nfa.states.len();
        if count.saturating_mul(tags) > limits::ANALYSIS_WORK {
            return None;
        }
        let mut forward = vec![Vec::new(); count];
        let mut backward = vec![Vec::new(); count];
        // For each tag, the states just after it is set. `Tag::END` comes last.
        let mut setters = vec![Vec::new(); tags + 1];
        let mut matches = Vec::new();
        for (index, &state) in nfa.states.iter().enumerate() {
            for next in state.successors().into_iter().flatten() {
                forward[index].push(next.index());
                backward[next.index()].push(index);
            }
            match state {
                State::Tag(Tag::END, next) => setters[tags].push(next.index()),
                State::Tag(tag, next) if tag.index() < tags => {
                    setters[tag.index()].push(next.index());
                }
                State::Match(_) => matches.push(index),
                _ => {}
            }
        }

        let mut tracked = vec![Vec::new(); count];
        for (index, after_set) in setters.into_iter().enumerate() {
            let tag = if index < tags { Tag::new(index) } else { Tag::END };
            let mut maybe_set = vec![false; count];
            spread(after_set, &forward, |state| !std::mem::replace(&mut maybe_set[state], true));
            spread(matches.clone(), &backward, |state| {
                let overwrites = matches!(nfa.states[state], State::Tag(set, _) if set == tag);
                let is_new = !overwrites && std::mem::take(&mut maybe_set[state]);
                if is_new {
                    tracked[state].push(tag);
                }
                is_new
            });
        }
        Some(Self(tracked))
    }

    /// The tags that are tracked in a state, ascending.
    pub fn at(&self, state: NfaId) -> &[Tag] {
        &self.0[state.index()]
    }
}

/// Follows `edges` out of every state that `enter` lets in.
fn spread(mut stack: Vec<usize>, edges: &[Vec<usize>], mut enter: impl FnMut(usize) -> bool) {
    while let Some(state) = stack.pop() {
        if enter(state) {
            stack.extend_from_slice(&edges[state]);
        }
    }
}

//! End positions by the textbook simulation of an NFA, since `regex` cannot list them.
//!
//! The NFA and the meaning of its assertions are regex-automata's. So a Unicode word boundary next
//! to invalid UTF-8 holds here exactly where it holds in `regex`.

use regex_automata::nfa::thompson::{NFA, State, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::Hir;

use crate::Haystack;

/// Lists the end positions of one pattern.
#[derive(Debug)]
pub(crate) struct Ends {
    nfa: NFA,
    haystack: Haystack,
}

impl Ends {
    pub(crate) fn new(haystack: Haystack, hir: &Hir) -> Self {
        let config = NFA::config().which_captures(WhichCaptures::None).utf8(false);
        let nfa = NFA::compiler().configure(config).build_from_hir(hir).expect("the NFA builds");
        Self { nfa, haystack }
    }

    /// The ends of the matches that start at or after `start`, ascending.
    pub(crate) fn after(&self, input: &[u8], start: usize) -> impl Iterator<Item = usize> {
        self.run(input, start, input.len())
    }

    pub(crate) fn is_full_match(&self, input: &[u8]) -> bool {
        self.run(input, 0, 0).last() == Some(input.len())
    }

    fn run(&self, input: &[u8], first: usize, last_start: usize) -> impl Iterator<Item = usize> {
        let mut seen_at = vec![usize::MAX; self.nfa.states().len()];
        let (mut pending, mut next) = (Vec::new(), Vec::new());
        (first..=input.len()).filter(move |&at| {
            if at <= last_start {
                pending.push(self.nfa.start_anchored());
            }
            let mut matched = false;
            while let Some(id) = pending.pop() {
                if std::mem::replace(&mut seen_at[id.as_usize()], at) != at {
                    matched |= self.visit(id, input, at, &mut pending, &mut next);
                }
            }
            std::mem::swap(&mut pending, &mut next);
            matched && self.haystack.is_boundary(input, at)
        })
    }

    /// Queues the successors of a state, at this position or the next. Returns whether it is final.
    fn visit(
        &self,
        id: StateID,
        input: &[u8],
        at: usize,
        pending: &mut Vec<StateID>,
        stepped: &mut Vec<StateID>,
    ) -> bool {
        match self.nfa.state(id) {
            State::ByteRange { trans } if trans.matches(input, at) => stepped.push(trans.next),
            State::Sparse(transitions) => stepped.extend(transitions.matches(input, at)),
            State::Dense(transitions) => stepped.extend(transitions.matches(input, at)),
            State::Look { look, next } if self.nfa.look_matcher().matches(*look, input, at) => {
                pending.push(*next);
            }
            State::Union { alternates } => pending.extend_from_slice(alternates),
            State::BinaryUnion { alt1, alt2 } => pending.extend([alt1, alt2]),
            State::Capture { next, .. } => pending.push(*next),
            State::Match { .. } => return true,
            State::ByteRange { .. } | State::Look { .. } | State::Fail => {}
        }
        false
    }
}

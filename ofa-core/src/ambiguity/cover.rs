//! Whether a pattern matches only where some rivals do too.
//!
//! One thread of the pattern's NFA is followed at a time, beside the rivals' DFA, which is built only as
//! far as it is needed. Mostly an input that the rivals lack turns up at once.
//!
//! The verdict that a pattern is covered is always true. For that, its own look-arounds of more than
//! one character are taken to hold, and a rival with such a look-behind is left out.

use rustc_hash::FxHashSet;

use crate::alphabet::{self, Alphabet, Symbol};
use crate::base::ids::{Id, Member, NfaId, StateId};
use crate::base::limits::{self, Work};
use crate::base::options::Haystack;
use crate::dfa::{self, DEAD, Explorer, Semantics, Starts};
use crate::nfa::{Direction, Nfa, State};
use crate::syntax::{Expr, Sets, View};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Covered,
    /// It has a match of its own, or that could not be ruled out.
    MayEscape,
}

/// An input on which the pattern matches, and the rivals do not or do too.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sought {
    Escape,
    Overlap,
}

/// Patterns in the units of one alphabet.
pub struct Rivals {
    alphabet: Alphabet,
    units: Vec<Expr>,
}

/// A thread of the pattern, beside the state of the rivals.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    thread: NfaId,
    before: View,
    rivals: StateId,
}

impl Rivals {
    /// There are none if the patterns have no alphabet.
    pub fn new(exprs: &[Expr], sets: &mut Sets, haystack: Haystack) -> Option<Self> {
        let (alphabet, units) = alphabet::choose(exprs, sets, haystack).ok()?;
        Some(Self { alphabet, units })
    }

    /// Whether one of `rivals` has a match at every position at which `pattern` has one.
    pub fn cover(&self, pattern: Member, rivals: &[Member]) -> Verdict {
        let is_same = |rival: &Member| self.units[rival.index()] == self.units[pattern.index()];
        if rivals.iter().any(is_same) || self.find(pattern, rivals, Sought::Escape) == Some(false) {
            Verdict::Covered
        } else {
            Verdict::MayEscape
        }
    }

    /// Whether some text is known to match both. Each is anchored at both ends, and has no look-around.
    #[cfg(feature = "derive")]
    pub fn overlap(&self, pattern: Member, rival: Member) -> bool {
        self.find(pattern, &[rival], Sought::Overlap) == Some(true)
    }

    /// Whether there is such an input, unless that is too much work.
    fn find(&self, pattern: Member, rivals: &[Member], sought: Sought) -> Option<bool> {
        let own = &self.units[pattern.index()];
        let mut others: Vec<_> = rivals.iter().map(|&it| (it, &self.units[it.index()])).collect();
        others.retain(|(_, other)| !other.looks_behind());
        let own = Nfa::new(&[(pattern, own)], Direction::Forward);
        let others = (!others.is_empty()).then(|| Nfa::new(&others, Direction::Forward));
        let explorer = others.as_ref().map(|nfa| {
            let request = dfa::Request {
                nfa,
                alphabet: &self.alphabet,
                semantics: Semantics::Any,
                starts: Starts::Here,
                tracked: None,
                budget: usize::MAX,
            };
            Explorer::new(request, Work::new(limits::AMBIGUITY_WORK))
        });
        self.search(&own, explorer, sought)
    }

    fn search(&self, own: &Nfa, mut rivals: Option<Explorer<'_>>, sought: Sought) -> Option<bool> {
        let Alphabet { before, .. } = &self.alphabet;
        let start = |symbol: Symbol| Pair {
            thread: own.start,
            before: before[symbol],
            rivals: rivals.as_mut().map_or(DEAD, |rivals| rivals.start(symbol)),
        };
        let mut pending: Vec<_> = (0..=self.alphabet.end()).map(start).collect();
        let mut seen = FxHashSet::default();
        let mut work = Work::new(limits::AMBIGUITY_WORK);
        let all_dead = vec![dfa::Edge::to(DEAD); self.alphabet.end() + 1];
        while let Some(pair) = pending.pop() {
            if !seen.insert(pair) {
                continue;
            }
            let row = match &mut rivals {
                Some(rivals) if pair.rivals != DEAD => rivals.row(pair.rivals),
                _ => Some(&all_dead[..]),
            };
            let row = row.filter(|_| !work.is_spent())?;
            for (symbol, edge) in row.iter().enumerate() {
                let is_decided = edge.next == DEAD || edge.accept.is_some();
                let is_sought = is_decided && edge.accept.is_some() == (sought == Sought::Overlap);
                // Once the rivals have decided the other way, the rest of the input does not matter.
                if is_decided && !is_sought {
                    continue;
                }
                for thread in self.step(own, pair, symbol, &mut work) {
                    if is_sought && matches!(own.states[thread.index()], State::Match(_)) {
                        return Some(true);
                    }
                    pending.push(Pair { thread, before: before[symbol], rivals: edge.next });
                }
            }
        }
        Some(false)
    }

    /// Where a thread can be after a symbol. One that has matched stays there.
    fn step(&self, nfa: &Nfa, pair: Pair, symbol: Symbol, work: &mut Work) -> Vec<NfaId> {
        let mut after = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![pair.thread];
        while let Some(id) = pending.pop() {
            work.spend(1);
            match nfa.states[id.index()] {
                State::Match(_) => after.push(id),
                State::Step(set, next) if self.alphabet.symbols(set).contains(&symbol) => {
                    after.push(next);
                }
                State::Step(..) => {}
                State::Look(look, _) if !look.holds(pair.before, self.alphabet.after[symbol]) => {}
                state if seen.insert(id) => {
                    pending.extend(state.successors().into_iter().flatten());
                }
                _ => {}
            }
        }
        after
    }
}

/// Whether `outer` is known to match the whole of every text that `inner` does.
pub fn matches_all_of(outer: &Expr, inner: &Expr, sets: &Sets, haystack: Haystack) -> bool {
    matches_wherever(&outer.clone().whole(), &inner.clone().whole(), sets, haystack)
}

/// Whether `outer` is known to have a match, of any length, at each position at which `inner` has one.
pub fn matches_wherever(outer: &Expr, inner: &Expr, sets: &Sets, haystack: Haystack) -> bool {
    let exprs = [inner.clone(), outer.clone()];
    Rivals::new(&exprs, &mut sets.clone(), haystack)
        .is_some_and(|rivals| rivals.cover(Member(0), &[Member(1)]) == Verdict::Covered)
}

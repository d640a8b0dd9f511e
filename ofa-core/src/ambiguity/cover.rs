//! Finds out whether a pattern matches only where some other patterns, its *rivals*, do too.
//!
//! This is a test of language inclusion. It searches the product of the pattern's NFA, one thread at a
//! time, with the rivals' DFA, which is built only as far as it is needed. Mostly an input that the rivals
//! lack turns up at once.
//!
//! The verdict that a pattern is covered is always true. To keep it so, the pattern's own look-arounds of
//! more than one character are taken to hold, and a rival with such a look-behind is left out.

use rustc_hash::FxHashSet;

use crate::alphabet::{self, Alphabet, Symbol};
use crate::base::ids::{Id, Member, NfaId, StateId};
use crate::base::limits::{self, Work};
use crate::base::options::Haystack;
use crate::dfa::{self, DEAD, Explorer, Semantics, Starts};
use crate::nfa::{Direction, Nfa, State};
use crate::syntax::{Expr, Sets, View};

/// Whether the rivals match wherever the pattern does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Covered,
    /// The pattern has a match where no rival has one, or that could not be ruled out.
    MayEscape,
}

/// The kind of input that a search looks for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sought {
    /// The pattern matches, and no rival does.
    PatternOnly,
    /// The pattern and a rival match.
    Both,
}

/// Patterns that can be compared with one another, because they share an alphabet.
pub struct Rivals {
    alphabet: Alphabet,
    /// Each pattern, in the units of that alphabet.
    units: Vec<Expr>,
}

/// A state of the pattern's NFA, with the state of the rivals' DFA after the same input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ProductState {
    thread: NfaId,
    /// What assertions can tell about the last symbol that was read.
    before: View,
    rivals: StateId,
}

impl Rivals {
    /// Prepares patterns for comparison. It gives `None` if no alphabet can be chosen for them.
    pub fn new(exprs: &[Expr], sets: &mut Sets, haystack: Haystack) -> Option<Self> {
        let (alphabet, units) = alphabet::choose(exprs, sets, haystack).ok()?;
        Some(Self { alphabet, units })
    }

    /// Whether one of `rivals` has a match at every position at which `pattern` has one.
    pub fn cover(&self, pattern: Member, rivals: &[Member]) -> Verdict {
        let is_same = |rival: &Member| self.units[rival.index()] == self.units[pattern.index()];
        if rivals.iter().any(is_same)
            || self.find(pattern, rivals, Sought::PatternOnly) == Some(false)
        {
            Verdict::Covered
        } else {
            Verdict::MayEscape
        }
    }

    /// Whether some text is known to match both. Each is anchored at both ends, and has no look-around.
    #[cfg(feature = "derive")]
    pub fn overlap(&self, pattern: Member, rival: Member) -> bool {
        self.find(pattern, &[rival], Sought::Both) == Some(true)
    }

    /// Whether there is an input of the sought kind, or `None` if finding out is too much work.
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

    /// Searches the product depth first. Without `rivals`, their DFA is dead from the start.
    fn search(&self, own: &Nfa, mut rivals: Option<Explorer<'_>>, sought: Sought) -> Option<bool> {
        let Alphabet { before, .. } = &self.alphabet;
        let start = |symbol: Symbol| ProductState {
            thread: own.start,
            before: before[symbol],
            rivals: rivals.as_mut().map_or(DEAD, |rivals| rivals.start(symbol)),
        };
        let mut pending: Vec<_> = (0..=self.alphabet.end()).map(start).collect();
        let mut seen = FxHashSet::default();
        let mut work = Work::new(limits::AMBIGUITY_WORK);
        let all_dead = vec![dfa::Edge::to(DEAD); self.alphabet.end() + 1];
        while let Some(current) = pending.pop() {
            if !seen.insert(current) {
                continue;
            }
            let row = match &mut rivals {
                Some(rivals) if current.rivals != DEAD => rivals.row(current.rivals),
                _ => Some(&all_dead[..]),
            };
            let row = row.filter(|_| !work.is_spent())?;
            for (symbol, edge) in row.iter().enumerate() {
                let is_decided = edge.next == DEAD || edge.accept.is_some();
                let is_sought = is_decided && edge.accept.is_some() == (sought == Sought::Both);
                // Once the rivals have given the result that is not sought, the rest of the input does not matter.
                if is_decided && !is_sought {
                    continue;
                }
                for thread in self.step(own, current, symbol, &mut work) {
                    if is_sought && matches!(own.states[thread.index()], State::Match(_)) {
                        return Some(true);
                    }
                    pending.push(ProductState {
                        thread,
                        before: before[symbol],
                        rivals: edge.next,
                    });
                }
            }
        }
        Some(false)
    }

    /// The NFA states that a thread can be in after a symbol. A thread that has matched stays where it is.
    fn step(
        &self,
        nfa: &Nfa,
        current: ProductState,
        symbol: Symbol,
        work: &mut Work,
    ) -> Vec<NfaId> {
        let mut after = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![current.thread];
        while let Some(id) = pending.pop() {
            work.spend(1);
            match nfa.states[id.index()] {
                State::Match(_) => after.push(id),
                State::Step(set, next) if self.alphabet.symbols(set).contains(&symbol) => {
                    after.push(next);
                }
                State::Step(..) => {}
                State::Look(look, _)
                    if !look.holds(current.before, self.alphabet.after[symbol]) => {}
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

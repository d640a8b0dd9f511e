//! How each state of a lexer's DFA is laid out as code, and in which order the states come.

use crate::alphabet::Alphabet;
use crate::base::byte_set::ByteSet;
use crate::base::ids::{Id, StateId};
use crate::base::options::Haystack;
use crate::dfa::{DEAD, Dfa, Edge};
use crate::emit::switch::{Classes, Switch};

/// How a state is written.
pub struct StateLayout {
    /// Bytes that leave everything as it is, and so are passed before the `match`.
    pub run: ByteSet,
    /// The `match` on what is left after the run.
    pub switch: Switch<Edge>,
    pub is_final: bool,
    /// The state's only live edge, if it does nothing but take that.
    pub only_step: Option<OnlyStep>,
}

/// An edge that reads one byte, and neither reports nor writes a register.
#[derive(Clone, Copy)]
pub struct OnlyStep {
    pub bytes: ByteSet,
    pub next: StateId,
}

impl StateLayout {
    pub fn new(dfa: &Dfa, state: StateId, alphabet: &Alphabet, classes: &Classes) -> Self {
        let row = dfa.row(state);
        let staying: Vec<_> =
            (0..dfa.columns).map(|symbol| Self::stays(dfa, state, symbol)).collect();
        let stays = |symbol: usize| staying[symbol];
        let symbols = || 0..dfa.columns;
        let mut run: ByteSet = symbols()
            .filter(|&symbol| stays(symbol))
            .map(|symbol| classes.of_symbol(symbol))
            .collect();
        // In valid UTF-8, a run that takes every wide character need not decode them.
        let takes_wide = alphabet.chars.is_some()
            && alphabet.haystack == Haystack::Text
            && symbols().all(|symbol| stays(symbol) || !classes.is_wide[symbol]);
        if takes_wide {
            run = run.union(ByteSet::NON_ASCII);
        }
        let is_left = |&symbol: &usize| !stays(symbol) || (classes.is_wide[symbol] && !takes_wide);
        let edges = symbols().filter(is_left).map(|symbol| (symbol, row[symbol]));
        let switch = Switch::new(edges, classes, |edge| edge.next != DEAD);
        let only_step = match &switch.arms[..] {
            [live, dead] | [dead, live]
                if run.is_empty()
                    && dead.edge == Edge::to(DEAD)
                    && live.edge == Edge::to(live.edge.next)
                    && !classes.has_wide(live) =>
            {
                Some(OnlyStep { bytes: classes.bytes(live), next: live.edge.next })
            }
            _ => None,
        };
        Self { run, switch, is_final: dfa.is_final(state), only_step }
    }

    /// Whether a symbol leaves everything as it is. A final state may report, as its next report replaces that.
    pub fn stays(dfa: &Dfa, state: StateId, symbol: usize) -> bool {
        let edge = dfa.row(state)[symbol];
        symbol != dfa.end()
            && edge.next == state
            && edge.moves.is_none()
            && (edge.accept.is_none() || dfa.is_final(state))
    }

    pub fn targets(&self) -> impl Iterator<Item = StateId> {
        self.switch.arms.iter().map(|arm| arm.edge.next)
    }
}

/// Each state's place in reverse postorder, in which only an edge that closes a cycle leads back.
pub fn ranks(dfa: &Dfa, layouts: &[StateLayout]) -> Vec<usize> {
    let mut ranks = vec![0; dfa.rows()];
    let mut is_seen = vec![false; dfa.rows()];
    let mut left = dfa.rows();
    let mut stack: Vec<_> = dfa.starts.iter().map(|&start| (start, false)).collect();
    while let Some((state, is_done)) = stack.pop() {
        if is_done {
            left -= 1;
            ranks[state.index()] = left;
        } else if !std::mem::replace(&mut is_seen[state.index()], true) {
            stack.push((state, true));
            stack.extend(layouts[state.index()].targets().map(|next| (next, false)));
        }
    }
    ranks
}

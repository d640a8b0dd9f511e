//! What holds between two walks of an anchored DFA, one of which started earlier.

use super::automaton::{DEAD, Dfa};
use crate::base::ids::Id;
use crate::base::limits;

/// Most pairs of states for which a table of visits is worth allocating.
const MOST_PAIRS: usize = 64 * limits::PAIR_WORK;

/// Whether a walk that started earlier has always matched or died when a later one matches. The leftmost
/// match then has the first end. That holds for `a.*b`, but not for `abc|b`.
///
/// The test searches the product of the DFA with itself, until the earlier walk has matched. If that is too
/// much work, the answer is no.
pub fn first_end_leads(dfa: &Dfa) -> bool {
    let rows = dfa.rows();
    if rows * rows > MOST_PAIRS {
        return false;
    }
    let mut seen = vec![false; rows * rows];
    let mut work = 0;
    // The later walk is dead until it has started.
    let mut stack: Vec<_> = dfa.starts.iter().map(|&start| (start, DEAD)).collect();
    while let Some((early, late)) = stack.pop() {
        if early.0 == DEAD.0
            || std::mem::replace(&mut seen[early.index() * rows + late.index()], true)
        {
            continue;
        }
        work += dfa.columns;
        let (early, late) = (dfa.row(early), dfa.row(late));
        for symbol in 0..dfa.columns {
            let (early, late) = (&early[symbol], &late[symbol]);
            if early.accept.is_some() {
                continue;
            }
            if (late.accept.is_some() && early.next.0 != DEAD.0) || work > limits::PAIR_WORK {
                return false;
            } else if early.next.0 != DEAD.0 {
                stack.push((early.next, late.next));
                stack.push((early.next, dfa.starts[symbol]));
            }
        }
    }
    true
}

//! Whether a walk that fails rules out the starts that it passed.

use rustc_hash::FxHashSet;

use super::{DEAD, Dfa, GIVE_UP};
use crate::limits;

/// Whether, when a walk dies without a match, so does every walk that started after it and
/// before the symbol that killed it. That holds for `\w+@` and `[a-z]{8}`, but not for `ab|b`.
///
/// It follows pairs of an early walk that has not matched and a later one, or none yet.
pub fn fail_together(dfa: &Dfa) -> bool {
    let mut seen: FxHashSet<_> = dfa.starts.iter().map(|&start| (start, DEAD)).collect();
    let mut stack: Vec<_> = seen.iter().copied().filter(|&(early, _)| early != DEAD).collect();
    while let Some((early, late)) = stack.pop() {
        if early == GIVE_UP || late == GIVE_UP || seen.len() * dfa.columns > limits::FAILURE_WORK {
            return false;
        }
        for ((early, late), &start) in dfa.row(early).iter().zip(dfa.row(late)).zip(&dfa.starts) {
            if early.accept.is_some() {
                continue;
            }
            if late.accept.is_some() || (early.next == DEAD && late.next != DEAD) {
                return false;
            }
            if early.next != DEAD {
                let pairs = [(early.next, late.next), (early.next, start)];
                stack.extend(pairs.into_iter().filter(|&pair| seen.insert(pair)));
            }
        }
    }
    true
}

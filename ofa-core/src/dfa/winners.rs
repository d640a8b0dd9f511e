//! Which members of a lexer can win, by being the last that a walk reports. A member that never wins is
//! hidden by others.

use std::collections::VecDeque;

use super::automaton::{DEAD, Dfa, Edge};
use crate::alphabet::Symbol;
use crate::base::ids::{Id, Member, StateId};

/// For each of the lexer's members, whether it wins on some input.
pub fn winners(dfa: &Dfa, members: usize) -> Vec<bool> {
    // The states from which a walk can end with no further report.
    let mut can_end = vec![false; dfa.rows()];
    can_end[DEAD.index()] = true;
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for state in (1..dfa.rows()).rev() {
            let leads_on = |edge: &Edge| edge.accept.is_none() && can_end[edge.next.index()];
            if !can_end[state] && dfa.row(StateId::new(state)).iter().any(leads_on) {
                can_end[state] = true;
                has_grown = true;
            }
        }
    }
    let mut wins = vec![false; members];
    for edge in dfa.edges.iter().filter(|edge| can_end[edge.next.index()]) {
        if let Some(accept) = edge.accept {
            wins[dfa.accepts[accept.index()].members[0].index()] = true;
        }
    }
    wins
}

/// The member that wins in `all` on a shortest input that `alone` matches, if there is one.
pub fn winner_against(alone: &Dfa, all: &Dfa) -> Option<Member> {
    let starts = alone.starts.iter().zip(&all.starts).rev();
    let mut queue: VecDeque<_> = starts.map(|(&own, &joint)| (own, joint, None)).collect();
    let mut is_seen = vec![false; alone.rows()];
    // One step of `all`, which returns its next state and the last member that it has reported.
    let step = |state: StateId, winner: Option<Member>, symbol: Symbol| {
        let edge = all.row(state)[symbol];
        (edge.next, edge.accept.map(|accept| all.accepts[accept.index()].members[0]).or(winner))
    };
    while let Some((own, joint, winner)) = queue.pop_front() {
        if !std::mem::replace(&mut is_seen[own.index()], true) {
            for (symbol, edge) in alone.row(own).iter().enumerate().rev() {
                let (joint, winner) = step(joint, winner, symbol);
                if edge.accept.is_some() {
                    let (_, winner) = step(joint, winner, all.end());
                    return winner;
                }
                queue.push_back((edge.next, joint, winner));
            }
        }
    }
    None
}

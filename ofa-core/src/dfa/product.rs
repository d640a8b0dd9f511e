//! Joins two DFAs without tags into one that reports for both.
//!
//! The two report different members, so if they are minimal then so is their product.

use ofa_format::table::MAX_CELLS;

use super::automaton::{Accept, DEAD, Dfa, Edge, FIRST_STATE, Idle};
use crate::base::ids::{AcceptId, Id, Interner, StateId};
use crate::base::limits::Work;
use crate::base::sort::Sort;

/// The work of one edge of the product.
const EDGE_WORK: usize = 4;

/// `None` if the product has more states than the budget, or the work runs out.
pub fn product(a: &Dfa, b: &Dfa, budget: usize, work: &mut Work) -> Option<Dfa> {
    let most_rows = FIRST_STATE + budget.min(MAX_CELLS / (a.columns + 2));
    let mut pairs = Interner::<StateId, (StateId, StateId)>::default();
    pairs.intern(&(DEAD, DEAD));
    let mut reports = Interner::<AcceptId, (Option<AcceptId>, Option<AcceptId>)>::default();
    let starts = a.starts.iter().zip(&b.starts).map(|(&p, &q)| pairs.intern(&(p, q))).collect();

    let mut edges = Vec::new();
    while let Some(&(p, q)) = pairs.values().get(edges.len() / a.columns) {
        work.spend(EDGE_WORK * a.columns);
        if pairs.len() > most_rows || work.is_spent() {
            return None;
        }
        for (x, y) in a.row(p).iter().zip(b.row(q)) {
            let accept = x.accept.or(y.accept).map(|_| reports.intern(&(x.accept, y.accept)));
            edges.push(Edge { next: pairs.intern(&(x.next, y.next)), accept, moves: None });
        }
    }

    let is_idle = |dfa: &Dfa, state: StateId| state == DEAD || dfa.idle[state.index()];
    let idle = pairs
        .values()
        .iter()
        .map(|&(p, q)| (p, q) != (DEAD, DEAD) && is_idle(a, p) && is_idle(b, q));
    let accepts = reports.values().iter().map(|&(x, y)| {
        let parts = [x.map(|x| &a.accepts[x.index()]), y.map(|y| &b.accepts[y.index()])];
        let mut members: Vec<_> =
            parts.iter().flatten().flat_map(|part| part.members.clone()).collect();
        members.order();
        work.spend(members.len());
        Accept { members, tags: Vec::new() }
    });
    Some(Dfa {
        columns: a.columns,
        edges,
        starts,
        idle: idle.collect(),
        idle_rule: if a.idle_rule == b.idle_rule { a.idle_rule } else { Idle::KeepApart },
        has_merged_idle: a.has_merged_idle || b.has_merged_idle,
        accepts: accepts.collect(),
        moves: Vec::new(),
        registers: 0,
        determinized: pairs.len() - FIRST_STATE,
    })
}

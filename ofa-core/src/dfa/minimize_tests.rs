//! Checks minimization by the definition, on random automata.

use std::collections::BTreeSet;

use super::super::automaton::{Accept, DEAD, Dfa, Edge, FIRST_STATE, Idle};
use super::minimize;
use crate::base::ids::{AcceptId, Id, StateId};

/// Copies of a small automaton whose edges cross between the copies, so that there is much to
/// merge, with a few edges changed, so that there is something to tell apart.
fn random_dfa(rng: &mut fastrand::Rng) -> Dfa {
    let columns = rng.usize(2..5);
    let base = rng.usize(1..9);
    let copies = rng.usize(1..5);
    let accept = |rng: &mut fastrand::Rng| (rng.u8(..6) == 0).then(|| AcceptId(rng.u32(..2)));
    let model: Vec<_> = (0..base * columns)
        .map(|_| ((rng.u8(..5) > 0).then(|| rng.usize(..base)), accept(rng)))
        .collect();
    let mut edges = vec![Edge::to(DEAD); FIRST_STATE * columns];
    for &(next, usual) in model.iter().cycle().take(model.len() * copies) {
        let next =
            next.map_or(DEAD, |next| StateId::new(FIRST_STATE + next + base * rng.usize(..copies)));
        let accept = if rng.u8(..60) == 0 { accept(rng) } else { usual };
        edges.push(Edge { next, accept, moves: None });
    }
    let rows = FIRST_STATE + base * copies;
    Dfa {
        columns,
        edges,
        starts: (0..columns).map(|_| StateId::new(rng.usize(FIRST_STATE..rows))).collect(),
        idle: vec![false; rows],
        idle_rule: Idle::KeepApart,
        has_merged_idle: false,
        accepts: vec![Accept::default(); 2],
        moves: Vec::new(),
        registers: 0,
        determinized: base * copies,
    }
}

/// Whether no input makes the two states report differently.
fn agree(a: &Dfa, p: StateId, b: &Dfa, q: StateId) -> bool {
    let mut seen = BTreeSet::new();
    let mut stack = vec![(p, q)];
    while let Some((p, q)) = stack.pop() {
        for (x, y) in a.row(p).iter().zip(b.row(q)) {
            if x.accept != y.accept {
                return false;
            }
            if seen.insert((x.next, y.next)) {
                stack.push((x.next, y.next));
            }
        }
    }
    true
}

#[test]
fn the_result_is_equivalent_and_has_no_state_to_spare() {
    let mut rng = fastrand::Rng::with_seed(1790);
    let mut merged = 0;
    for _ in 0..3000 {
        let dfa = random_dfa(&mut rng);
        let minimal = minimize(&dfa, Idle::Merge);
        for (&before, &after) in dfa.starts.iter().zip(&minimal.starts) {
            assert!(agree(&dfa, before, &minimal, after), "{dfa:?}");
        }

        let states: Vec<_> = minimal.states().chain([DEAD]).collect();
        for (index, &p) in states.iter().enumerate() {
            assert!(states[..index].iter().all(|&q| !agree(&minimal, p, &minimal, q)), "{dfa:?}");
        }

        let mut reached: BTreeSet<_> = minimal.starts.iter().copied().collect();
        for _ in 0..minimal.rows() {
            reached
                .extend(reached.clone().into_iter().flat_map(|s| minimal.row(s)).map(|e| e.next));
        }
        assert!(minimal.states().all(|state| reached.contains(&state)), "{dfa:?}");
        merged += dfa.rows() - minimal.rows();
    }
    assert!(merged > 10_000, "the automata left little to merge");
}

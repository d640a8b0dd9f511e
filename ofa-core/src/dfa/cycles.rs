//! Finds the cycles among some of a DFA's edges, by Kahn's algorithm.

/// Removes the nodes that no edge leads to, round after round. Returns the round in which each node was
/// removed, counted from 1. A node that is left lies on a cycle or after one. Each edge is a source and a
/// target.
pub fn peel(nodes: usize, edges: impl Iterator<Item = (usize, usize)>) -> Vec<Option<usize>> {
    let mut targets = vec![Vec::new(); nodes];
    let mut in_degrees = vec![0; nodes];
    for (from, to) in edges {
        targets[from].push(to);
        in_degrees[to] += 1;
    }
    let mut removed: Vec<_> = (0..nodes).filter(|&node| in_degrees[node] == 0).collect();
    let mut removed_in = vec![None; nodes];
    let mut round = 1;
    while !removed.is_empty() {
        for node in std::mem::take(&mut removed) {
            removed_in[node] = Some(round);
            for &target in &targets[node] {
                in_degrees[target] -= 1;
                if in_degrees[target] == 0 {
                    removed.push(target);
                }
            }
        }
        round += 1;
    }
    removed_in
}

pub fn has_cycle(nodes: usize, edges: impl Iterator<Item = (usize, usize)>) -> bool {
    peel(nodes, edges).contains(&None)
}

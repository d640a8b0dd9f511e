//! Finds the cycles among some of a DFA's edges.

/// Takes away the nodes that nothing leads to, until there are none. Gives those that are left, which
/// are on a cycle or after one, and the number of rounds.
pub fn peel(nodes: usize, edges: impl Iterator<Item = (usize, usize)>) -> (Vec<bool>, usize) {
    let (mut targets, mut entries) = (vec![Vec::new(); nodes], vec![0; nodes]);
    for (from, to) in edges {
        targets[from].push(to);
        entries[to] += 1;
    }
    let (mut free, mut rounds): (Vec<_>, _) =
        ((0..nodes).filter(|&node| entries[node] == 0).collect(), 0);
    while !free.is_empty() {
        let mut is_freed = |&&node: &&usize| {
            entries[node] -= 1;
            entries[node] == 0
        };
        free =
            free.iter().flat_map(|&node| &targets[node]).filter(&mut is_freed).copied().collect();
        rounds += 1;
    }
    (entries.iter().map(|&count| count > 0).collect(), rounds)
}

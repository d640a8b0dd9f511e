//! Whether a machine is small enough to be written as a `match`. A larger one would slow rustc down.

use crate::base::limits;
use crate::base::options::Settings;
use crate::dfa::Dfa;
use crate::ofa::Ofa;

/// Whether the OFA of this DFA would fit before it has any tries.
pub fn fits_scan(dfa: &Dfa, settings: &Settings) -> bool {
    is_small(dfa.states().map(|state| count_distinct(dfa.row(state).iter())), settings)
}

/// Whether this OFA fits, with its tries.
pub fn fits_ofa(ofa: &Ofa, settings: &Settings) -> bool {
    is_small(ofa.nodes.iter().map(|node| count_distinct(node.edges.iter())), settings)
}

/// `arms` has the number of arms of each node.
fn is_small(mut arms: impl ExactSizeIterator<Item = usize>, settings: &Settings) -> bool {
    let most_arms = if settings.simd && settings.lookahead.is_none() {
        limits::MATCH_ARMS
    } else {
        limits::SCALAR_MATCH_ARMS
    };
    // Counting down stops at the first node that is over the limit.
    arms.len() <= limits::MATCH_NODES && arms.try_fold(most_arms, usize::checked_sub).is_some()
}

fn count_distinct<E: PartialEq>(edges: impl Iterator<Item = E>) -> usize {
    let mut found = Vec::new();
    for edge in edges {
        if !found.contains(&edge) {
            found.push(edge);
        }
    }
    found.len()
}

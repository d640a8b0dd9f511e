//! Whether a machine is small enough to be written as a `match`.

use crate::base::limits;
use crate::base::options::Settings;
use crate::dfa::Dfa;
use crate::ofa::Ofa;

fn distinct<E: PartialEq>(edges: impl Iterator<Item = E>) -> usize {
    let mut found = Vec::new();
    for edge in edges {
        if !found.contains(&edge) {
            found.push(edge);
        }
    }
    found.len()
}

fn is_small(mut arms: impl ExactSizeIterator<Item = usize>, limit: usize) -> bool {
    arms.len() <= limits::MATCH_NODES && arms.try_fold(limit, usize::checked_sub).is_some()
}

fn scan_arms(settings: &Settings) -> usize {
    if settings.simd && settings.lookahead.is_none() {
        limits::MATCH_ARMS
    } else {
        limits::SCALAR_MATCH_ARMS
    }
}

pub fn fits_scan(dfa: &Dfa, settings: &Settings) -> bool {
    is_small(dfa.states().map(|state| distinct(dfa.row(state).iter())), scan_arms(settings))
}

pub fn fits_ofa(ofa: &Ofa, settings: &Settings) -> bool {
    is_small(ofa.nodes.iter().map(|node| distinct(node.edges.iter())), scan_arms(settings))
}

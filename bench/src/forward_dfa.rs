//! The paper's baseline: a plain loop over the table of a minimal forward DFA.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::alphabet::Unit;
use regex_automata::util::syntax;
use regex_automata::{Input, MatchKind};

use crate::tally::Ends;

/// A DFA for every end of a byte pattern. A state is the index of its row, and the first is 0.
pub struct ForwardDfa {
    classes: [u8; 256],
    cells: Vec<u32>,
    /// The rows from this one on are those of the states in which a match ends.
    first_final: u32,
}

impl ForwardDfa {
    /// The pattern has no assertion, and cannot be empty.
    pub fn new(pattern: &str) -> Result<Self> {
        let config =
            dense::Config::new().match_kind(MatchKind::All).start_kind(StartKind::Unanchored);
        let dfa = dense::Builder::new()
            .configure(config.minimize(true))
            .syntax(syntax::Config::new().utf8(false))
            .thompson(thompson::Config::new().utf8(false))
            .build(pattern)?;
        let classes = std::array::from_fn(|byte| dfa.byte_classes().get(byte.to_le_bytes()[0]));
        let bytes: Vec<_> =
            dfa.byte_classes().representatives(..).filter_map(Unit::as_u8).collect();

        let mut states = vec![dfa.start_state_forward(&Input::new(""))?];
        let mut rows = HashMap::from([(states[0], 0)]);
        let mut done = 0;
        while let Some(&state) = states.get(done) {
            let targets = bytes.iter().map(|&byte| dfa.next_state(state, byte));
            states.extend(targets.filter(|&next| rows.insert(next, 0).is_none()));
            done += 1;
        }
        // This DFA reports a match one symbol late.
        let is_final = |&state: &_| dfa.is_match_state(dfa.next_eoi_state(state));
        ensure!(!is_final(&states[0]), "{pattern} can be empty");
        states.sort_by_key(is_final);
        for (index, &state) in states.iter().enumerate() {
            rows.insert(state, u32::try_from(index * bytes.len())?);
        }
        let first_final = states.iter().find(|it| is_final(it)).map_or(u32::MAX, |it| rows[it]);
        let row = |&state| {
            bytes.iter().map(|&byte| rows[&dfa.next_state(state, byte)]).collect::<Vec<_>>()
        };
        Ok(Self { classes, cells: states.iter().flat_map(row).collect(), first_final })
    }

    /// Visits every end position.
    pub fn ends(&self, haystack: &[u8]) -> Ends {
        let mut row = 0;
        let mut ends = Ends::default();
        for (end, &byte) in (1..).zip(haystack) {
            row = self.cells[row as usize + usize::from(self.classes[usize::from(byte)])];
            if row >= self.first_final {
                ends.add(end);
            }
        }
        ends
    }
}

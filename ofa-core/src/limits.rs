//! Every limit of the compiler. `docs/options.md` states those that users can meet.
//!
//! Work is counted in steps of an inner loop, never in time, so that a pattern gives the same
//! tokens on every host. A step takes about 0.1 µs in cargo's unoptimized build of a macro.

/// Longest pattern, in bytes.
pub const PATTERN_BYTES: usize = 1 << 20;
/// Deepest nesting of groups, classes and repeats. The regex crate's limit is the same.
pub const NESTING: u32 = 250;
/// Most NFA states, once counted repeats are written out.
pub const NFA_STATES: usize = 1 << 20;
/// Most uses of named classes such as `\w`, each of which the parser copies from its tables.
pub const NAMED_CLASSES: usize = 10_000;
/// Most code points in case-insensitive classes, which the parser folds one by one.
pub const FOLDED_CODE_POINTS: usize = 64 << 20;

/// Largest `lookahead`. A stream keeps this many bytes between chunks.
pub const LOOKAHEAD: u8 = 64;
/// Deepest trie that is tried when no `lookahead` is given.
pub const CHOSEN_LOOKAHEAD: u8 = 16;

/// The default budget is this, plus [`BUDGET_PER_NFA_STATE`] for each NFA state: a DFA that
/// grows in step with its pattern is welcome, and one that explodes is cut off early.
pub const BASE_BUDGET: usize = 2048;
pub const BUDGET_PER_NFA_STATE: usize = 4;
/// Most cells in a table, whatever the budget. A cell has 22 bits for the row that it leads to.
pub const TABLE_CELLS: usize = 1 << 21;
/// Largest NFA that is worth determinizing.
pub const DETERMINIZED_NFA_STATES: usize = 100_000;

/// Work for one DFA, and for all the DFAs of one macro call.
pub const DFA_WORK: usize = 12_000_000;
pub const TOTAL_DFA_WORK: usize = 40_000_000;
/// Work for telling characters apart, and for finding which tags each NFA state carries.
pub const ANALYSIS_WORK: usize = 4_000_000;
/// Work for the tries of one OFA: with a given `lookahead`, alone, and behind a vector filter.
pub const GIVEN_TRIE_WORK: usize = 15_000_000;
pub const SCALAR_TRIE_WORK: usize = 1_000_000;
pub const FILTERED_TRIE_WORK: usize = 100_000;
/// Work for finding out what a failed walk rules out.
pub const FAILURE_WORK: usize = 20_000;
/// Work for choosing a filter.
pub const FILTER_WORK: usize = 2_000_000;

/// Trie nodes that the compiler adds of its own accord: alone, and behind a vector filter.
pub const SCALAR_TRIE_NODES: usize = 400;
pub const FILTERED_TRIE_NODES: usize = 96;
/// Most `match` arms in a machine. A larger one becomes a table, which rustc reads as one token.
pub const MATCH_ARMS: usize = 600;
/// Most states of a machine that only stands in for a failing filter, and is still a `match`.
pub const SPARE_MATCH_STATES: usize = 40;
/// [`MATCH_ARMS`] with `simd = false`, where the machine does all the work.
pub const SCALAR_MATCH_ARMS: usize = 3000;
/// Most symbols that a root reads at once, and most cells in the table that it looks them up in.
pub const WIDEST_ROOT: usize = 4;
pub const WIDE_ROOT_CELLS: usize = 6000;
/// Most registers in a tagged DFA.
pub const REGISTERS: usize = 1000;
/// Most machines that a set is split into. The runtime keeps a cursor for each.
pub const SET_MACHINES: usize = 8;

/// What is left of an allowance of work.
#[derive(Debug)]
pub struct Work(usize);

impl Work {
    pub fn new(steps: usize) -> Self {
        Self(steps)
    }

    pub fn spend(&mut self, steps: usize) {
        self.0 = self.0.saturating_sub(steps);
    }

    pub fn left(&self) -> usize {
        self.0
    }

    pub fn is_spent(&self) -> bool {
        self.0 == 0
    }
}

//! The compiler's limits on size and work. `docs/options.md` states those that users can meet.
//!
//! Work is counted in steps of an inner loop, never in time, so that a pattern gives the same
//! tokens on every host. A step takes about 0.1 µs in cargo's unoptimized build of a macro.

/// Longest pattern, in bytes.
pub const PATTERN_BYTES: usize = 1 << 20;
/// Deepest nesting of groups, classes and repeats. The regex crate's limit is the same.
pub const NESTING: u32 = 250;
/// Most NFA states, once counted repeats are written out.
pub const NFA_STATES: usize = 1 << 20;
/// Most uses of named classes such as `\w` in a pattern, each of which is a copy in its tree.
pub const NAMED_CLASSES: usize = 10_000;
/// Most ranges in the distinct classes of one macro call, and in the parts that they are made of.
pub const CLASS_RANGES: usize = 3_000_000;
/// Most underscores that are added to group names, in all. `n` names of one spelling take `n² / 2`.
pub const ADDED_UNDERSCORES: usize = 1 << 20;
/// Most fields of a struct whose `PartialEq` is derived. The derived code nests as deep as there are
/// fields.
pub const DERIVED_FIELDS: usize = 64;

/// Deepest nesting of look-arounds. The runtime decides each in a frame of its own.
pub const AROUND_NESTING: usize = 8;

/// The stack that each level of look-around takes in a debug build, in machine words.
pub const AROUND_FRAME_WORDS: usize = 704;
/// Most look-arounds of more than one character in a pattern. Each has automata of its own.
pub const LONG_AROUNDS: usize = 4000;
/// Work for turning the atomic groups of one pattern into look-ahead.
pub const ATOMIC_WORK: usize = 2_000_000;

/// Deepest trie that is tried when no `lookahead` is given.
pub const CHOSEN_LOOKAHEAD: u8 = 16;

/// The bytes of table for a DFA that runs seldom, behind a selective filter or an anchor.
///
/// The default budget of a DFA is as many states as fill its bytes of table, and [`STATES_PER_PART`] for
/// each node of the pattern's tree. So a DFA that grows in step with its pattern is welcome, and one that a
/// counted repeat blows up is cut off early.
pub const SELDOM_RUN_BYTES: usize = 12 << 10;
/// The bytes of table for a DFA that reads much of the input.
pub const BUSY_BYTES: usize = 96 << 10;
/// The DFA states that each node of the pattern's tree adds to the default budget.
pub const STATES_PER_PART: usize = 2;
/// Before minimization, a DFA may have this many times its budget if its pattern has only short counts.
/// Most of its states then tend to merge.
pub const MERGING_STATES: usize = 4;
/// The highest count of a repeat that is short for [`MERGING_STATES`].
pub const SHORT_COUNT: usize = 12;
/// The base of the generous budget, which is for `simd = false`, for sets and for very large patterns.
pub const SCALAR_STATES: usize = 2048;
/// The DFA states that each NFA state adds to the generous budget.
pub const STATES_PER_NFA_STATE: usize = 4;
/// Most NFA states that can be scanned without a heap. A larger pattern gets the generous budget.
pub const HEAPLESS_NFA_STATES: usize = 4000;
/// Largest NFA that is worth determinizing.
pub const DETERMINIZED_NFA_STATES: usize = 100_000;

/// Work for one DFA.
pub const DFA_WORK: usize = 12_000_000;
/// Work for all the DFAs of one macro call.
pub const TOTAL_DFA_WORK: usize = 40_000_000;
/// Work for telling characters apart, and for finding which tags each NFA state carries.
pub const ANALYSIS_WORK: usize = 4_000_000;
/// Work for the tries of one OFA, if `lookahead` is given.
pub const GIVEN_TRIE_WORK: usize = 15_000_000;
/// Work for the tries of one OFA, with `simd = false`.
pub const SCALAR_TRIE_WORK: usize = 1_000_000;
/// Work for the tries of an OFA that runs behind a vector filter.
pub const FILTERED_TRIE_WORK: usize = 12_000;
/// Work for the tries of an OFA that several cursors run, behind a filter that may fail.
pub const CURSOR_TRIE_WORK: usize = 200_000;
/// Most bytes that tries add to the table of an OFA for several cursors.
pub const CURSOR_TRIE_BYTES: usize = 32 << 10;
/// Most cells in the table of a restarting DFA, which all have to stay in the L1 cache.
pub const RESTART_CELLS: usize = 1 << 13;
/// Work for an analysis that follows two walks of one DFA together.
pub const PAIR_WORK: usize = 20_000;
/// Work for each step in finding out whether something could mean two things.
pub const AMBIGUITY_WORK: usize = 4_000_000;
/// Work for choosing filters.
pub const FILTER_WORK: usize = 2_000_000;

/// Most trie nodes that the compiler adds of its own accord, with `simd = false`.
pub const SCALAR_TRIE_NODES: usize = 400;
/// Most trie nodes that the compiler adds of its own accord, behind a vector filter.
pub const FILTERED_TRIE_NODES: usize = 16;
/// Most `match` arms in a machine. A larger one becomes a table, which rustc reads as one token.
pub const MATCH_ARMS: usize = 160;
/// Most `match` arms with `simd = false` or a given `lookahead`, where the machine does most of the work.
pub const SCALAR_MATCH_ARMS: usize = 3000;
/// Most nodes in a machine that is a `match`. In a debug build, each has its own place on the stack.
pub const MATCH_NODES: usize = 480;
/// Most operations in direct code.
pub const DIRECT_OPERATIONS: usize = 4000;
/// Most states in the code of a lexer.
#[cfg(feature = "derive")]
pub const LEXER_STATES: usize = 800;
/// Most symbols that the root of a trie reads at once.
pub const WIDEST_ROOT: usize = 4;
/// Most cells in the table in which a root looks up several symbols at once.
pub const WIDE_ROOT_CELLS: usize = 6000;
/// Most registers in a tagged DFA.
pub const REGISTERS: usize = 200;
/// Most epsilon transitions between the states of a flat NFA.
pub const EPSILONS: usize = 30_000;
/// Most jumps for each machine word of a bit-parallel NFA.
pub const JUMPS_PER_WORD: usize = 64;
/// Most tags on the epsilon transitions of a flat NFA.
pub const EPSILON_TAGS: usize = 200_000;
/// Most tags that the `PikeVM` finds in one pass.
pub const TAGS_PER_PASS: usize = 32;
/// Two rules for the size of a lazy DFA's default cache, of which the larger result counts. Each gives the
/// bytes for a cell, which is one column of one NFA state, and a bound on the total.
///
/// The first rule is ample. The second is for an NFA so large that it gets a row for each state in each
/// mode, and no more.
pub const CACHE_BYTES_PER_CELL: [(usize, usize); 2] = [(512, 1 << 20), (16, 4 << 20)];
/// Most NFA states of a type whose errors say what was expected.
#[cfg(feature = "derive")]
pub const EXPECTING_NFA_STATES: usize = 16_000;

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

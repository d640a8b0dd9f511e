//! Plans as the runtime holds them, with a reference to each engine.

use ofa_format::plan::{self, Parts};

use crate::base::scan::Live;
use crate::base::walk::Walker;
use crate::engine::backtrack::Backtracker;
use crate::engine::bits::Bits;
use crate::engine::machine::{Leftmost, Machine};
use crate::engine::openers::Openers;
use crate::engine::sieve::Sieve;
use crate::engine::table::Table;
use crate::engine::threads::ThreadNfa;
use crate::engine::word_nfa::WordNfa;

#[derive(Clone, Copy)]
pub struct Static;

impl Parts for Static {
    type Sieve = &'static Sieve;
    type Openers = Option<&'static Openers>;
    type Bits = &'static Bits;
    type Machine = &'static Machine;
    type Leftmost = &'static Leftmost;
    type Walker = Walker;
    type Table = &'static Table;
    type Backtracker = &'static Backtracker;
    type WordNfa = &'static WordNfa;
    type ThreadNfa = &'static ThreadNfa;
}

pub type Captures = plan::Captures<Static>;
pub type Ends = plan::Ends<Static>;
pub type EveryEnd = plan::EveryEnd<Static>;
pub type FirstEnd = plan::FirstEnd<Static>;
pub type Matcher = plan::Matcher<Static>;
pub type Nfa = plan::Nfa<Static>;
pub type Reader = plan::Reader<Static>;
pub type Seek = plan::Seek<Static>;
pub type Span = plan::Span<Static>;
pub type Sweep = plan::Sweep<Static>;
pub type Test = plan::Test<Static>;
pub type Tries = plan::Tries<Static>;
pub type Whole = plan::Whole<Static>;

/// An NFA's number of states and of members.
pub(crate) const fn size(nfa: &Nfa) -> (usize, usize) {
    match nfa {
        Nfa::Words(words) => words.size(),
        Nfa::Threads(threads) => threads.size(),
    }
}

/// # Panics
///
/// At compile time, if a scan on the NFA needs a heap and there is none.
#[must_use]
pub const fn scanning(nfa: Nfa) -> Reader {
    assert!(
        Live::can_hold(size(&nfa).0 + size(&nfa).1),
        "this pattern runs on an NFA of over 4,000 states: enable ofa's `alloc` feature"
    );
    Reader::Nfa(nfa)
}

/// # Panics
///
/// At compile time, if a look-around needs a heap and there is none.
#[must_use]
pub const fn checked(nfa: ThreadNfa) -> ThreadNfa {
    assert!(
        nfa.can_look_around(),
        "this pattern has a look-ahead of unbounded length, or a look-around of over 1,000 states: enable ofa's `alloc` feature, or bound its repeats"
    );
    nfa
}

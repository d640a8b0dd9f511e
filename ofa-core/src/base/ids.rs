//! Index types, and the interner that hands them out.

use std::hash::Hash;
use std::ops::Index;

use rustc_hash::FxHashMap;

/// A position in one kind of list.
pub trait Id: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

/// Narrows a count that the limits keep far below 2³².
#[expect(clippy::cast_possible_truncation)]
pub fn word(count: usize) -> u32 {
    count as u32
}

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl Id for $name {
            fn new(index: usize) -> Self {
                Self(word(index))
            }

            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A set of bytes or characters that the pattern names.
    SetId,
    /// A pattern of a set. A lone pattern is member 0.
    Member,
    /// One end of a group: group 1 opens with tag 0 and closes with tag 1.
    Tag,
    /// A state of an NFA.
    NfaId,
    /// A state of a DFA.
    StateId,
    /// The look-aheads that a thread of a DFA state has yet to see decided.
    ConditionId,
    /// A variable of a tagged DFA, which holds a position.
    Register,
    /// What a DFA reports on finding a match.
    AcceptId,
    /// A list of assignments to registers.
    MovesId,
    /// A trie, or a part that tries share.
    TrieId,
    /// A state of an OFA.
    NodeId,
}

impl Tag {
    /// The end of a match that waits for a look-ahead.
    pub const END: Self = Self(u32::MAX);
}

/// Numbers distinct values in the order in which they first appear.
#[derive(Debug)]
pub struct Interner<I, T> {
    ids: FxHashMap<T, I>,
    values: Vec<T>,
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self { ids: FxHashMap::default(), values: Vec::new() }
    }
}

impl<I: Id, T: Clone + Eq + Hash> Interner<I, T> {
    pub fn get(&self, value: &T) -> Option<I> {
        self.ids.get(value).copied()
    }

    pub fn intern(&mut self, value: &T) -> I {
        self.get(value).unwrap_or_else(|| {
            let id = I::new(self.values.len());
            self.ids.insert(value.clone(), id);
            self.values.push(value.clone());
            id
        })
    }

    pub fn values(&self) -> &[T] {
        &self.values
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }
}

impl<I: Id, T> Index<I> for Interner<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.values[id.index()]
    }
}

impl Id for usize {
    fn new(index: usize) -> Self {
        index
    }

    fn index(self) -> usize {
        self
    }
}

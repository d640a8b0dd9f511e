//! Index types, and the interner that hands them out.

use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;
use std::ops::Index;

use rustc_hash::{FxBuildHasher, FxHashMap};

/// An index into one kind of list. Each kind has a type of its own, so that they cannot be mixed up.
pub trait Id: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

/// Narrows a count that the limits keep far below 2³².
#[expect(clippy::cast_possible_truncation)]
pub fn to_u32(count: usize) -> u32 {
    count as u32
}

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl Id for $name {
            fn new(index: usize) -> Self {
                Self(to_u32(index))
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
    /// A construct that `regex` lacks, among those of one pattern.
    OpenerId,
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
    /// A class of direct code.
    ClassId,
    /// A function of direct code.
    PartId,
}

impl Tag {
    /// The tag for the end of a match that waits for a look-ahead.
    pub const END: Self = Self(u32::MAX);
}

/// Numbers distinct values in the order in which they first appear.
#[derive(Clone, Debug)]
pub struct Interner<I, T> {
    /// The index of each value, by its hash. On a collision, the key is the next number that was free. With
    /// such keys the map's code is compiled once for all types, and each value is stored once.
    indices: FxHashMap<u64, usize>,
    values: Vec<T>,
    ids: PhantomData<I>,
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self { indices: FxHashMap::default(), values: Vec::new(), ids: PhantomData }
    }
}

impl<I: Id, T: Clone + Eq + Hash> Interner<I, T> {
    /// The id of `value`, or else the key that is free for it.
    fn find(&self, value: &T) -> Result<I, u64> {
        let mut key = FxBuildHasher.hash_one(value);
        while let Some(&index) = self.indices.get(&key) {
            if self.values[index] == *value {
                return Ok(I::new(index));
            }
            key = key.wrapping_add(1);
        }
        Err(key)
    }

    /// The id of `value`, if it has been interned.
    pub fn get(&self, value: &T) -> Option<I> {
        self.find(value).ok()
    }

    /// The id of `value`, which is a new one if the value is new.
    pub fn intern(&mut self, value: &T) -> I {
        self.find(value).unwrap_or_else(|key| {
            self.indices.insert(key, self.values.len());
            self.values.push(value.clone());
            I::new(self.values.len() - 1)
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

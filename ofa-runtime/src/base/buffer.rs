//! Memory whose size is known at build time: inline or on the stack unless it is very large.

use core::ops::{Deref, DerefMut};

/// Up to `N` items inline, and more on the heap. Without a heap, a pattern or a set that would not
/// fit is refused at compile time.
#[derive(Clone)]
pub enum Buffer<T, const N: usize> {
    /// The number of items in use, and the room for them.
    Inline(usize, [T; N]),
    #[cfg(feature = "alloc")]
    Heap(alloc::boxed::Box<[T]>),
}

impl<T: Copy, const N: usize> Buffer<T, N> {
    /// Whether this build can make a buffer of `len` items.
    pub const fn can_hold(len: usize) -> bool {
        cfg!(feature = "alloc") || len <= N
    }

    #[inline]
    pub fn new(len: usize, value: T) -> Self {
        #[cfg(feature = "alloc")]
        if len > N {
            return Self::Heap(alloc::vec![value; len].into());
        }
        debug_assert!(len <= N, "what needs a heap does not compile without one");
        Self::Inline(len, [value; N])
    }
}

impl<T, const N: usize> Deref for Buffer<T, N> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::Inline(len, items) => &items[..*len],
            #[cfg(feature = "alloc")]
            Self::Heap(items) => items,
        }
    }
}

impl<T, const N: usize> DerefMut for Buffer<T, N> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Self::Inline(len, items) => &mut items[..*len],
            #[cfg(feature = "alloc")]
            Self::Heap(items) => items,
        }
    }
}

/// A list that grows.
#[cfg(feature = "alloc")]
pub(crate) type List<T> = alloc::vec::Vec<T>;

/// Stands in for a `Vec` where there is no heap. It has room for a few items, and drops any more.
#[cfg(not(feature = "alloc"))]
#[derive(Clone, Default)]
pub(crate) struct List<T> {
    items: [T; 16],
    len: usize,
}

#[cfg(not(feature = "alloc"))]
impl<T> List<T> {
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    pub fn extend(&mut self, new: impl Iterator<Item = T>) {
        for (free, item) in self.items[self.len..].iter_mut().zip(new) {
            *free = item;
            self.len += 1;
        }
    }
}

#[cfg(not(feature = "alloc"))]
impl<T> Deref for List<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items[..self.len]
    }
}

#[cfg(not(feature = "alloc"))]
impl<T> DerefMut for List<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items[..self.len]
    }
}

/// A set of small numbers, with `64 * N` of them inline.
#[derive(Clone)]
pub struct BitSet<const N: usize>(Buffer<u64, N>);

impl<const N: usize> BitSet<N> {
    /// Whether this build can make a set of the numbers below `len`.
    pub const fn can_hold(len: usize) -> bool {
        Buffer::<u64, N>::can_hold(len.div_ceil(64))
    }

    #[inline]
    pub fn new(len: usize) -> Self {
        Self(Buffer::new(len.div_ceil(64), 0))
    }

    #[inline]
    pub fn insert(&mut self, index: usize) {
        self.0[index / 64] |= 1 << (index % 64);
    }

    #[inline]
    pub fn contains(&self, index: usize) -> bool {
        self.0.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 != 0)
    }

    /// The least member from `from` on.
    #[inline]
    pub fn next(&self, from: usize) -> Option<usize> {
        next_bit(&self.0, from)
    }
}

/// The index of the first bit from `from` on that is set.
#[inline]
pub(crate) fn next_bit(words: &[u64], from: usize) -> Option<usize> {
    let mut index = from / 64;
    let mut bits = words.get(index)? & u64::MAX << (from % 64);
    while bits == 0 {
        index += 1;
        bits = *words.get(index)?;
    }
    Some(64 * index + bits.trailing_zeros() as usize)
}

/// The code that uses a [`Scratch`]'s memory.
type Task<'a> = &'a mut dyn FnMut(&mut [usize]);

/// A source of zeroed working memory, which lasts for one search.
///
/// It is a function so that each pattern can have an array of its own size on the stack, while the code
/// that uses the array is not generic.
#[derive(Clone, Copy)]
pub struct Scratch(fn(usize, Task<'_>));

impl Scratch {
    /// Memory on the heap if there is one, and otherwise up to `WORDS` words on the stack.
    #[must_use]
    pub const fn large<const WORDS: usize>() -> Self {
        #[cfg(feature = "alloc")]
        return Self(|wanted, task| task(&mut alloc::vec![0; wanted]));
        #[cfg(not(feature = "alloc"))]
        Self::on_stack::<WORDS>()
    }

    /// Up to `WORDS` words on the stack.
    #[must_use]
    pub const fn on_stack<const WORDS: usize>() -> Self {
        Self(|wanted, task| task(&mut [0; WORDS][..wanted]))
    }

    /// Runs `task` on `wanted` zeroed words.
    pub(crate) fn with(self, wanted: usize, task: Task<'_>) {
        (self.0)(wanted, task);
    }
}

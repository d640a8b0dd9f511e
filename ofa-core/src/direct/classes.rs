//! The classes that direct code tests, and the comparisons that test them.

use crate::alphabet::common::Mask;
use crate::alphabet::text_model;
use crate::base::byte_set::ByteSet;
use crate::base::options::Haystack;
use crate::syntax::Set;

/// A run of a class whose vector test takes more operations than this is passed a byte at a time.
const MOST_OPERATIONS: usize = 24;

/// A set of bytes or characters, in the form in which direct code tests it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Class {
    /// The members that take one byte.
    pub bytes: ByteSet,
    pub wide: Wide,
    pub runs: Runs,
}

/// The members that take several bytes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Wide {
    None,
    /// Every character outside ASCII, in input that may not be valid UTF-8.
    All,
    /// Every character outside ASCII, in input that is valid UTF-8.
    AllOfText,
    /// The characters of some classes of the runtime's common table, with a bit for each class.
    Common(u8),
    /// The ascending code points at which the ranges of members start and stop, in turn.
    Listed(Vec<u32>),
}

/// How a run of a class is passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Runs {
    Vector,
    Scalar,
}

/// How a set of bytes is told from the others. Each part stands for the runtime's type of its name.
#[derive(Clone, Debug)]
pub struct Test {
    /// The ranges to compare with. There is at least one.
    pub ranges: Vec<Range>,
    /// Whether the members are the bytes outside the ranges.
    pub is_negated: bool,
}

/// One comparison of a test. Its bounds are inclusive.
#[derive(Clone, Copy, Debug)]
pub enum Range {
    Is(u8),
    Between(u8, u8),
    /// These small letters, and their capitals.
    Letters(u8, u8),
}

impl Class {
    pub fn of_bytes(bytes: ByteSet) -> Self {
        let is_cheap = operations(bytes) <= MOST_OPERATIONS;
        Self { bytes, wide: Wide::None, runs: if is_cheap { Runs::Vector } else { Runs::Scalar } }
    }

    /// A superset of the bytes with which a member can begin.
    pub fn first_bytes(&self) -> ByteSet {
        if self.wide == Wide::None { self.bytes } else { self.bytes.union(ByteSet::NON_ASCII) }
    }

    /// In valid text, a run of a class that has all characters outside ASCII is a run of these bytes.
    pub fn as_run_of_bytes(&self) -> Option<ByteSet> {
        (self.wide == Wide::AllOfText).then(|| self.bytes.union(ByteSet::NON_ASCII))
    }

    pub fn of(set: &Set, haystack: Haystack) -> Self {
        let wide = match set {
            Set::Bytes(_) => Wide::None,
            Set::Chars(chars) if chars.has_all_non_ascii() => match haystack {
                Haystack::Text => Wide::AllOfText,
                Haystack::Bytes => Wide::All,
            },
            Set::Chars(chars) => match Mask::of(&chars.bounds) {
                Some(mask) => Wide::Common(mask.bits()),
                None => Wide::Listed(chars.bounds.clone()),
            },
        };
        let class = Self { wide, ..Self::of_bytes(set.single_bytes()) };
        // Where a run mostly has one member, the CPU predicts a scalar loop, and the next step can begin at
        // once.
        if text_model::comes_singly(class.bytes) {
            Self { runs: Runs::Scalar, ..class }
        } else {
            class
        }
    }
}

impl Test {
    /// The test for these bytes that takes the fewest operations.
    pub fn of(bytes: ByteSet) -> Self {
        if bytes.is_empty() || bytes == ByteSet::ALL {
            // No range may have every byte.
            let halves = vec![Range::Between(0, 0x7F), Range::Between(0x80, 0xFF)];
            return Self { ranges: halves, is_negated: bytes.is_empty() };
        }
        let inside = Self { ranges: ranges(bytes), is_negated: false };
        let outside = Self { ranges: ranges(bytes.complement()), is_negated: true };
        if cost(&outside.ranges) < cost(&inside.ranges) { outside } else { inside }
    }
}

/// How many operations a test of these bytes takes on a vector.
pub fn operations(bytes: ByteSet) -> usize {
    cost(&Test::of(bytes).ranges)
}

/// How many vector operations these comparisons take, with one each to join the results.
fn cost(ranges: &[Range]) -> usize {
    let with_union = |range: &Range| match *range {
        Range::Is(_) => 2,
        Range::Letters(first, last) if first < last => 4,
        Range::Between(..) | Range::Letters(..) => 3,
    };
    ranges.iter().map(with_union).sum()
}

/// The cheapest comparisons for these bytes, with or without folding the case of letters.
fn ranges(bytes: ByteSet) -> Vec<Range> {
    let plain = |bytes: ByteSet| {
        let range = |it: std::ops::RangeInclusive<u8>| match it.into_inner() {
            (first, last) if first == last => Range::Is(first),
            (first, last) => Range::Between(first, last),
        };
        bytes.ranges().into_iter().map(range).collect::<Vec<_>>()
    };
    let has_both =
        |&small: &u8| bytes.contains(small) && bytes.contains(small.to_ascii_uppercase());
    let small: ByteSet = (b'a'..=b'z').filter(has_both).collect();
    let capitals: ByteSet = small.iter().map(|letter| letter.to_ascii_uppercase()).collect();
    let mut folded = plain(bytes.intersection(small.union(capitals).complement()));
    folded.extend(small.ranges().iter().map(|it| Range::Letters(*it.start(), *it.end())));
    let unfolded = plain(bytes);
    if cost(&folded) < cost(&unfolded) { folded } else { unfolded }
}

//! The sets that one step of a pattern can consume.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use super::width::Width;
use crate::base::byte_set::ByteSet;
use crate::base::ids::{Interner, SetId};

/// The distinct sets of a pattern. Equal sets have the same id.
pub type Sets = Interner<SetId, Set>;

/// A set of bytes or of characters. A literal character is a set of one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Set {
    /// Single bytes. Every set that lies within ASCII has this form.
    Bytes(ByteSet),
    Chars(CharSet),
}

/// Characters, of which at least one is outside ASCII.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CharSet {
    pub ascii: ByteSet,
    /// The members outside ASCII, as ascending half-open ranges of code points: start, end, start, end ...
    pub bounds: Vec<u32>,
}

impl CharSet {
    pub const SURROGATES: std::ops::Range<u32> = 0xD800..0xE000;
    /// One past the highest code point.
    pub const END: u32 = char::MAX as u32 + 1;

    /// The half-open ranges outside ASCII.
    pub fn ranges(&self) -> &[[u32; 2]] {
        self.bounds.as_chunks().0
    }

    /// Whether more than `count` members lie outside ASCII.
    pub fn has_more_than(&self, count: usize) -> bool {
        let sizes = self.ranges().iter().take(count + 1).map(|[start, end]| (end - start) as usize);
        sizes.sum::<usize>() > count
    }

    /// The first byte of a code point's encoding.
    pub fn lead(code: u32) -> u8 {
        let lead = match code {
            ..0x80 => code,
            0x80..0x800 => 0xC0 | code >> 6,
            0x800..0x1_0000 => 0xE0 | code >> 12,
            _ => 0xF0 | code >> 18,
        };
        lead.to_le_bytes()[0]
    }

    pub fn has_all_non_ascii(&self) -> bool {
        self.bounds == [0x80, Self::END]
    }

    /// A Unicode class such as `\w`.
    pub fn named(name: &str) -> Self {
        let hir = regex_syntax::parse(name).expect("regex-syntax has its Unicode tables");
        let HirKind::Class(Class::Unicode(class)) = hir.kind() else {
            unreachable!("`{name}` is a Unicode class")
        };
        Self::of_class(class)
    }

    fn of_class(class: &ClassUnicode) -> Self {
        let mut set = Self { ascii: ByteSet::EMPTY, bounds: Vec::new() };
        for range in class.ranges() {
            let start = range.start() as u32;
            let end = range.end() as u32 + 1;
            if start < 0x80 {
                let last = CharSet::lead(end.min(0x80) - 1);
                set.ascii = set.ascii.union(ByteSet::range(CharSet::lead(start), last));
            }
            // Two ranges that only the surrogates separate become one.
            if start == Self::SURROGATES.end && set.bounds.last() == Some(&Self::SURROGATES.start) {
                set.bounds.pop();
                set.bounds.push(end);
            } else if end > 0x80 {
                set.bounds.push(start.max(0x80));
                set.bounds.push(end);
            }
        }
        set
    }
}

impl Set {
    pub fn of_char(c: char) -> Self {
        match u8::try_from(c) {
            Ok(byte @ ..0x80) => Self::Bytes(ByteSet::of(byte)),
            _ => {
                Self::Chars(CharSet { ascii: ByteSet::EMPTY, bounds: vec![c.into(), c as u32 + 1] })
            }
        }
    }

    pub fn of_class(class: &ClassUnicode) -> Self {
        let chars = CharSet::of_class(class);
        if chars.bounds.is_empty() { Self::Bytes(chars.ascii) } else { Self::Chars(chars) }
    }

    /// The set as a class of regex-syntax, unless a member is a raw byte.
    pub fn to_class(&self) -> Option<ClassUnicode> {
        if self.has_raw_bytes() {
            return None;
        }
        let ascii = self.single_bytes().iter().map(|byte| [byte.into(), u32::from(byte) + 1]);
        let ranges = ascii.chain(self.wide_ranges().iter().copied()).map(|[start, end]| {
            Some(ClassUnicodeRange::new(char::from_u32(start)?, char::from_u32(end - 1)?))
        });
        ranges.collect::<Option<Vec<_>>>().map(ClassUnicode::new)
    }

    /// The members that take one byte.
    pub fn single_bytes(&self) -> ByteSet {
        match self {
            Self::Bytes(bytes) => *bytes,
            Self::Chars(chars) => chars.ascii,
        }
    }

    /// A superset of the bytes that members consist of.
    pub fn possible_bytes(&self) -> ByteSet {
        match self {
            Self::Bytes(bytes) => *bytes,
            Self::Chars(_) => self.first_bytes().union(ByteSet::CONTINUATION),
        }
    }

    /// A superset of the bytes that members begin with.
    pub fn first_bytes(&self) -> ByteSet {
        let mut bytes = self.single_bytes();
        let mut ranges = self.wide_ranges();
        while let Some(&[start, end]) = ranges.first() {
            let last = CharSet::lead(end - 1);
            bytes = bytes.union(ByteSet::range(CharSet::lead(start), last));
            // Further ranges that end within the same first byte add nothing.
            let covered = ranges.partition_point(|range| CharSet::lead(range[1] - 1) <= last);
            ranges = &ranges[covered..];
        }
        bytes
    }

    /// The half-open ranges of the members that take several bytes.
    pub fn wide_ranges(&self) -> &[[u32; 2]] {
        self.bounds().as_chunks().0
    }

    /// The starts and ends of [`Self::wide_ranges`], as one flat list.
    pub fn bounds(&self) -> &[u32] {
        match self {
            Self::Bytes(_) => &[],
            Self::Chars(chars) => &chars.bounds,
        }
    }

    /// Whether a member is a byte that is no character by itself.
    pub fn has_raw_bytes(&self) -> bool {
        self.single_bytes().meets(ByteSet::NON_ASCII)
    }

    /// The lengths in bytes of the shortest and the longest member.
    pub fn width(&self) -> Width {
        // A surrogate is no `char`, and lies among those of three bytes.
        let bytes = |code: u32| char::from_u32(code).map_or(3, char::len_utf8);
        let ranges = self.wide_ranges();
        let min = ranges.first().filter(|_| self.single_bytes().is_empty());
        Width {
            min: min.map_or(1, |range| bytes(range[0])),
            max: Some(ranges.last().map_or(1, |range| bytes(range[1] - 1))),
        }
    }

    /// A slower and sharper [`Self::may_overlap`], which compares the sets range by range.
    pub fn overlaps(&self, other: &Self) -> bool {
        let theirs = other.wide_ranges();
        let meets = |&[start, end]: &[u32; 2]| {
            theirs.get(theirs.partition_point(|it| it[1] <= start)).is_some_and(|it| it[0] < end)
        };
        self.may_overlap(other)
            && (self.single_bytes().meets(other.single_bytes())
                || self.has_raw_bytes()
                || other.has_raw_bytes()
                || self.wide_ranges().iter().any(meets))
    }

    /// Whether some input could start with a member of both sets. It may say yes wrongly, but never no.
    pub fn may_overlap(&self, other: &Self) -> bool {
        let ours = self.wide_ranges();
        let theirs = other.wide_ranges();
        let span = |ranges: &[[u32; 2]]| Some(ranges.first()?[0]..ranges.last()?[1]);
        self.single_bytes().meets(other.single_bytes())
            || (self.has_raw_bytes() && !theirs.is_empty())
            || (other.has_raw_bytes() && !ours.is_empty())
            || span(ours).zip(span(theirs)).is_some_and(|(a, b)| a.start < b.end && b.start < a.end)
    }
}

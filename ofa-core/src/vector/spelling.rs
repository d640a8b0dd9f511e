//! How the members of a set are spelt in UTF-8, as a class of bytes for each offset.

use crate::alphabet::text_model::SCRIPT_LEADS;
use crate::base::byte_set::ByteSet;
use crate::syntax::Set;

/// A class with more ranges than this is taken to allow any byte after its first.
const FEW_RANGES: usize = 16;

/// Of the 64 characters that begin with one of [`SCRIPT_LEADS`], a class has to have at most this many to be
/// worth splitting.
const MOST_SECONDS: usize = 48;

/// The bytes of one member of a set.
#[derive(Debug)]
pub struct Spelling {
    /// The possible bytes at each offset of the shortest member.
    pub offsets: Vec<ByteSet>,
    /// How many more bytes the longest member has.
    pub slack: usize,
    /// The bytes that can stand at those further offsets.
    pub extra: ByteSet,
    /// The set's UTF-8 sequences one by one, if they are few. Its single bytes come last.
    pub encodings: Vec<Vec<ByteSet>>,
}

impl Spelling {
    pub fn of(set: &Set) -> Self {
        let width = set.width();
        let slack = width.max.unwrap_or(width.min) - width.min;
        let mut encodings = Vec::new();
        let mut offsets = vec![ByteSet::CONTINUATION; width.min + slack];
        if set.wide_ranges().len() <= FEW_RANGES {
            if let Set::Chars(chars) = set {
                encodings.extend(chars.encodings());
            }
            encodings.extend(
                Some(set.single_bytes()).filter(|bytes| !bytes.is_empty()).map(|bytes| vec![bytes]),
            );
            for (offset, bytes) in offsets.iter_mut().enumerate() {
                *bytes =
                    encodings.iter().filter_map(|encoding| encoding.get(offset)).copied().collect();
            }
        }
        offsets[0] = set.first_bytes();
        let extra = offsets.split_off(width.min).into_iter().collect();
        Self { offsets, slack, extra, encodings }
    }

    /// Splits a large class into several spellings, if it has only some of the letters of Greek or Cyrillic,
    /// as `\p{Lu}` does. Its first bytes alone would pass all the letters of that script.
    pub fn by_script(set: &Set) -> Option<Vec<Self>> {
        (set.wide_ranges().len() > FEW_RANGES && set.width().min == 1).then_some(())?;
        let mut leads = set.first_bytes();
        let mut parts = Vec::new();
        for lead in SCRIPT_LEADS.into_iter().filter(move |&lead| leads.contains(lead)) {
            let first = u32::from(lead & 0x1F) << 6;
            let is_member = |low: &u8| {
                set.bounds().partition_point(|&bound| bound <= first + u32::from(*low)) % 2 == 1
            };
            let seconds: ByteSet = (0..64).filter(is_member).map(|low| 0x80 + low).collect();
            if seconds.len() <= MOST_SECONDS {
                leads = leads.intersection(ByteSet::of(lead).complement());
                parts.push(Self::exactly(vec![ByteSet::of(lead), seconds]));
            }
        }
        (!parts.is_empty()).then_some(())?;
        // The other members are split by length, or else a Teddy bucket would pass those first bytes after
        // all.
        let more = ByteSet::CONTINUATION;
        let within = |first, last| leads.intersection(ByteSet::range(first, last));
        parts.extend([
            Self::exactly(vec![set.single_bytes()]),
            Self::exactly(vec![within(0xC2, 0xDF), more]),
            Self { slack: 1, extra: more, ..Self::exactly(vec![within(0xE0, 0xF4), more, more]) },
        ]);
        parts.retain(|part| !part.offsets[0].is_empty());
        Some(parts)
    }

    /// The spelling of members that all have these offsets and no more.
    pub fn exactly(offsets: Vec<ByteSet>) -> Self {
        Self { offsets, slack: 0, extra: ByteSet::EMPTY, encodings: Vec::new() }
    }
}

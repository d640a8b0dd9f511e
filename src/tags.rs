//! Storage for the tags of one match: the start and the end of each group from group 1 on.

use core::ops::{Deref, DerefMut};

use ofa_runtime::base::anchored::Slot;
use ofa_runtime::base::buffer::Buffer;

/// The most groups whose tags need no heap.
const INLINE_GROUPS: usize = 24;

type LargeBuffer = Buffer<Slot, { 2 * INLINE_GROUPS }>;

/// The tags of one match, where their number is not a part of any type.
///
/// Initializing a whole `LargeBuffer` would cost more than most searches, so a few tags have a smaller form.
#[derive(Clone)]
#[expect(clippy::large_enum_variant, reason = "a box would need a heap")]
pub(crate) enum TagBuffer {
    Few { len: usize, tags: [Slot; TagBuffer::FEW] },
    Many(LargeBuffer),
}

impl TagBuffer {
    /// The most tags that the small form holds.
    pub const FEW: usize = 12;

    /// Whether there is room for `len` tags. With a heap there always is.
    pub const fn can_hold(len: usize) -> bool {
        LargeBuffer::can_hold(len)
    }

    /// A buffer of `len` tags, all unset.
    #[inline]
    pub fn new(len: usize) -> Self {
        if len <= Self::FEW {
            Self::Few { len, tags: [Slot::UNSET; Self::FEW] }
        } else {
            Self::Many(LargeBuffer::new(len, Slot::UNSET))
        }
    }
}

impl Deref for TagBuffer {
    type Target = [Slot];

    #[inline]
    fn deref(&self) -> &[Slot] {
        match self {
            Self::Few { len, tags } => &tags[..*len],
            Self::Many(tags) => tags,
        }
    }
}

impl DerefMut for TagBuffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Slot] {
        match self {
            Self::Few { len, tags } => &mut tags[..*len],
            Self::Many(tags) => tags,
        }
    }
}

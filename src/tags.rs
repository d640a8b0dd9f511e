//! Room for the groups of one match: the two ends of each group from group 1 on.

use core::ops::{Deref, DerefMut};

use ofa_runtime::base::anchored::Slot;
use ofa_runtime::base::buffer::Buffer;

/// Up to 24 groups are inline.
type Many = Buffer<Slot, 48>;

/// Writing all the room for tags would cost more than most searches, so a few have a form of their own.
#[derive(Clone)]
#[expect(clippy::large_enum_variant, reason = "a box would need a heap")]
pub(crate) enum TagBuffer {
    Few(usize, [Slot; TagBuffer::FEW]),
    Many(Many),
}

impl TagBuffer {
    pub const FEW: usize = 12;

    pub const fn can_hold(len: usize) -> bool {
        Many::can_hold(len)
    }

    #[inline]
    pub fn new(len: usize) -> Self {
        if len <= Self::FEW {
            Self::Few(len, [Slot::UNSET; Self::FEW])
        } else {
            Self::Many(Many::new(len, Slot::UNSET))
        }
    }
}

impl Deref for TagBuffer {
    type Target = [Slot];

    #[inline]
    fn deref(&self) -> &[Slot] {
        match self {
            Self::Few(len, tags) => &tags[..*len],
            Self::Many(tags) => tags,
        }
    }
}

impl DerefMut for TagBuffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Slot] {
        match self {
            Self::Few(len, tags) => &mut tags[..*len],
            Self::Many(tags) => tags,
        }
    }
}

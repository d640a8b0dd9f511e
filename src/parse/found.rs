//! A match, as the derive's code sees it.

use ofa_runtime::base::anchored::Slot;

/// A part of the text that the user gave, with its offset there.
#[derive(Clone, Copy, Debug)]
pub struct Piece<'h> {
    pub(super) text: &'h str,
    pub(super) offset: usize,
}

/// The groups of a match in a piece.
#[derive(Clone, Copy, Debug)]
pub struct Found<'h, 't> {
    pub(super) piece: Piece<'h>,
    pub(super) tags: &'t [Slot],
}

impl<'h> Found<'h, '_> {
    #[inline]
    #[must_use]
    pub fn has(self, group: usize) -> bool {
        Slot::group(self.tags, group).is_some()
    }

    /// The first of the groups of one name that took part.
    #[inline]
    #[must_use]
    pub fn optional<const N: usize>(self, groups: [usize; N]) -> Option<Piece<'h>> {
        let span = groups.into_iter().find_map(|group| Slot::group(self.tags, group))?;
        Some(Piece { offset: self.piece.offset + span.start, text: &self.piece.text[span] })
    }

    /// # Panics
    ///
    /// If the group took no part, which the derive has ruled out.
    #[inline]
    #[must_use]
    pub fn certain<const N: usize>(self, groups: [usize; N]) -> Piece<'h> {
        self.optional(groups).expect("the group is in every match")
    }
}

/// Room on the stack for the tags of one type's pattern.
pub trait Room: AsMut<[Slot]> {
    const EMPTY: Self;
}

impl<const N: usize> Room for [Slot; N] {
    const EMPTY: Self = [Slot::UNSET; N];
}

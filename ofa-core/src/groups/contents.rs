//! Tells a derive what texts a group can take, and what stands before it. A group is given by its number.

use super::outline::{Outline, has_group, is_group};
use super::texts::{self, is_one_character};
use crate::syntax::Expr;
use crate::vector::Run;

impl Outline {
    /// Whether `group` can take an empty text, and also another.
    #[must_use]
    pub fn is_sometimes_empty(&self, group: usize) -> bool {
        self.syntax.expr.has_anywhere(&|part| {
            matches!(part, Expr::Group(number, body) if *number == group
                && body.can_be_empty() && body.can_read())
        })
    }

    /// How many characters `group` takes, if that never varies.
    #[must_use]
    pub fn fixed_len(&self, group: usize) -> Option<usize> {
        self.body(group)?.width_in_chars(&self.sets).fixed()
    }

    /// Whether `group` can take more than one byte.
    #[must_use]
    pub fn can_be_long(&self, group: usize) -> bool {
        self.body(group).is_some_and(|body| body.width(&self.sets).max.is_none_or(|max| max > 1))
    }

    /// Whether `group` takes a fixed count of bytes, which need not be ASCII.
    #[must_use]
    pub fn is_raw_bytes(&self, group: usize) -> bool {
        let is_text =
            |part: &Expr| matches!(part, Expr::Set(set) if !self.sets[*set].has_raw_bytes());
        self.fixed_len(group).is_some_and(|len| len > 0)
            && self.body(group).is_some_and(|body| !body.has(&is_text))
    }

    /// The bytes that `group` can have.
    #[must_use]
    pub fn bytes(&self, group: usize) -> Vec<u8> {
        self.body(group).map_or(Vec::new(), |body| Run::of(body, &self.sets).bytes.iter().collect())
    }

    /// Whether `group` can take exactly this text, if its assertions hold. The text is
    /// ASCII, and has fewer than 64 bytes.
    #[must_use]
    pub fn can_take(&self, group: usize, text: &str) -> bool {
        self.body(group).is_some_and(|body| texts::can_match(body, text, &self.sets))
    }

    /// Whether the last part of `group` that is not white space can take this text. The text is ASCII, and
    /// has fewer than 64 bytes.
    #[must_use]
    pub fn can_end_with(&self, group: usize, text: &str) -> bool {
        self.body(group).is_some_and(|body| texts::can_end_with(body, text, &self.sets))
    }

    /// Whether any part of `group` can take this text. The text is ASCII, and has fewer than 64 bytes.
    #[must_use]
    pub fn has_part_for(&self, group: usize, text: &str) -> bool {
        self.body(group).is_some_and(|body| texts::has_part_for(body, text, &self.sets))
    }

    /// The texts that `group` can take, with no white space and in one case. [`Self::OPEN`]
    /// stands for each part that has too many to list.
    #[must_use]
    pub fn spellings(&self, group: usize) -> Vec<String> {
        self.body(group).map(|body| texts::spellings(body, &self.sets)).unwrap_or_default()
    }

    /// In a spelling, the placeholder for a part that has too many texts to list.
    pub const OPEN: char = texts::OPEN;

    /// Whether this fixed text of ASCII can stand right before `group`, in any case. Zeros may lie between.
    #[must_use]
    pub fn follows(&self, group: usize, text: &str) -> bool {
        let Some(mut before) = self.items_before(group) else { return false };
        let is_character = |part: &Expr, byte: u8| {
            let Expr::Set(set) = part else { return false };
            is_one_character(&self.sets[*set]) && self.sets[*set].single_bytes().contains(byte)
        };
        // Padding, as in `0x0*`.
        before.pop_if(|last| matches!(last, Expr::Repeat(_, body) if is_character(body, b'0')));
        // An optional prefix, as in `(?:0x)?`.
        if let Some(Expr::Repeat(_, optional)) =
            before.pop_if(|last| matches!(last, Expr::Repeat(it, _) if it.max == Some(1)))
        {
            before.extend(optional.items());
        }
        let mut backwards = before.iter().rev().zip(text.bytes().rev());
        before.len() >= text.len() && backwards.all(|(part, byte)| is_character(part, byte))
    }

    /// The items that stand before `group` in the concatenations around it. Branches may share the start of
    /// their prefixes, so one text can be spread over several depths.
    fn items_before(&self, group: usize) -> Option<Vec<&Expr>> {
        let mut before = Vec::new();
        let mut part = self.syntax.as_written();
        while !is_group(part, group) {
            let children = part.parts();
            let place = children.iter().position(|child| has_group(child, group))?;
            if let Expr::Concat(_) = part {
                before.extend(&children[..place]);
            }
            part = &children[place];
        }
        Some(before)
    }
}

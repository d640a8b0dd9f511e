//! Joins the patterns of all cases into one, so that one pass over a text picks the case.
//!
//! Each variant's pattern goes in a group. The group ends the scope of its flags, says whether the
//! variant matched, and keeps the parser from merging its start with another's, which could change
//! which of them is preferred.

use super::bind::Case;

pub struct Composition {
    /// Matches where any case does, and prefers the earlier.
    pub anywhere: String,
    /// For each case, the number of the group around it. Its own groups count on from there. A
    /// single case needs no such group, and has 0.
    pub bases: Vec<usize>,
    pub groups: usize,
}

impl Composition {
    pub fn new(cases: &[Case<'_>]) -> Self {
        let (opener, own_groups) = if cases.len() == 1 { ("(?:", 0) } else { ("(", 1) };
        let (mut branches, mut bases, mut groups) = (Vec::new(), Vec::new(), 0);
        for Case { outline, .. } in cases {
            branches.push(format!("{opener}{})", outline.unnamed));
            bases.push(groups + own_groups);
            groups += own_groups + outline.numbered.len();
        }
        Self { anywhere: branches.join("|"), bases, groups }
    }

    /// Matches a whole text, with the same groups.
    pub fn whole(&self) -> String {
        format!(r"\A(?:{})\z", self.anywhere)
    }
}

/// The pattern that a type gives out.
pub fn shown(cases: &[Case<'_>]) -> String {
    match cases {
        [case] if case.library.source().is_none() => case.pattern.text.clone(),
        [case] => case.outline.unnamed.clone(),
        _ => cases
            .iter()
            .map(|case| format!("(?:{})", case.outline.unnamed))
            .collect::<Vec<_>>()
            .join("|"),
    }
}

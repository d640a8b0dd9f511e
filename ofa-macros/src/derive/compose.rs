//! The pattern that the compiler makes of all the cases of a `Parse` type: an alternation with a group around
//! each.

use super::bind::Case;

/// How the groups of the joined pattern are numbered.
pub struct Composition {
    /// For each case, the number of the group around it. The case's own groups count on from there. A single
    /// case needs no such group, and has 0.
    pub bases: Vec<usize>,
    /// The number of groups in all, without group 0.
    pub groups: usize,
}

impl Composition {
    pub fn new(cases: &[Case<'_>]) -> Self {
        let mut bases = Vec::new();
        let mut groups = 0;
        for case in cases {
            groups += usize::from(cases.len() > 1);
            bases.push(groups);
            groups += case.outline.numbered.len();
        }
        Self { bases, groups }
    }
}

/// The pattern that `pattern_of` returns for a type.
pub fn public_pattern(cases: &[Case<'_>]) -> String {
    match cases {
        [case] if case.library.source().is_none() => case.pattern.text.clone(),
        [case] => case.outline.written_out.clone(),
        _ => cases
            .iter()
            .map(|case| format!("(?:{})", case.outline.written_out))
            .collect::<Vec<_>>()
            .join("|"),
    }
}

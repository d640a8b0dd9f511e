//! Why a search runs as it does, in the inspector's words.

/// The plan of one search, and why it was chosen.
#[derive(Clone)]
pub struct Choice<T> {
    pub plan: T,
    pub reason: Reason,
}

/// The fact about a pattern that decided a choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reason(pub &'static str);

impl Reason {
    pub const STARTS_WITH_INPUT: Self =
        Self("every match begins at the start of the input, so nothing is scanned");
    pub const ENDS_WITH_INPUT: Self =
        Self("every match touches the end of the input, so the search starts there");
    pub const FIXED_LENGTH: Self = Self("every match has one length, so its end gives its start");
    pub const FIRST_END_LEADS: Self = Self("the match that ends first also starts first");
    pub const ENDS_ARE_NOT_ENOUGH: Self =
        Self("the first end does not tell which match is the leftmost");
    pub const NO_DFA: Self = Self("a DFA that it needs is not compiled");
    pub const ANY_END: Self = Self("any end will do, so it stops at the first");
    pub const HAS_CANDIDATES: Self =
        Self("a try at a candidate mostly settles it, so it runs as `find` does");
    pub const ANY_MATCH_IS_WHOLE: Self = Self("a match in input of the right length spans it");
    pub const BOTH_ENDS_KNOWN: Self =
        Self("both ends of the match are known, so nothing is scanned");
    pub const GROUPS_ON_THE_WAY: Self =
        Self("it runs as `find` does, and records any groups on the way");
    pub const GROUPS_AFTERWARDS: Self =
        Self("the span is found without the groups, which only a match then pays for");
    pub const EVERY_END: Self = Self("matches may overlap, so one scan reports where each ends");
}

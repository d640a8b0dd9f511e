//! The leftmost-first match from an OFA, which only finds ends. There is a scanner for each way in
//! which an end can give the start.

use ofa_common::cost::SHORT_INPUT;

use crate::base::anchored::{Anchored, Goal, Reverse, walk_from};
use crate::base::scan::{Cursor, EndScanner, Hit, Input, Outcome, Rest, Sought, SpanScanner};
use crate::base::simd::has_vectors;
use crate::base::table::DfaTable;
use crate::base::work::{self, Strategy};
use crate::engine::ofa::ExactOfa;

/// What finds the first end.
pub struct FirstEnds {
    pub ofa: ExactOfa,
    pub bits: Option<&'static dyn EndScanner>,
}

impl FirstEnds {
    /// Only the end of the span is to be relied on.
    #[inline]
    fn find(&self, bytes: &[u8], at: usize, rest: Rest) -> Outcome {
        // Bit streams cannot tell where no match is under way, so they never hand back.
        let is_long = bytes.len().min(rest.position()).saturating_sub(at) > SHORT_INPUT;
        let Some(bits) = self.bits.filter(|_| is_long && has_vectors()) else {
            return self.ofa.find_end(bytes, at, rest, Goal::Any).0;
        };
        let (input, mut hits) = (&Input::whole(bytes), [Hit::default()]);
        match bits.scan(input, &mut Cursor::Fresh(at), &mut None, Rest::NEVER, &mut hits) {
            (0, _) => Outcome::Nothing,
            _ => Outcome::Found(at..hits[0].pop()),
        }
    }
}

/// Every match has one length, so the first end is that of the leftmost match.
pub struct FixedLength {
    pub ends: FirstEnds,
    pub len: usize,
    pub groups: Option<&'static dyn Anchored>,
}

impl SpanScanner for FixedLength {
    fn find(&self, bytes: &[u8], at: usize, rest: Rest, sought: Sought<'_>) -> Outcome {
        let end = match self.ends.find(bytes, at, rest) {
            Outcome::Found(span) => span.end,
            outcome => return outcome,
        };
        work::run(Strategy::FixedLength);
        with_groups(self.groups, bytes, end - self.len, end, sought)
    }
}

/// The compiler has proved that a match which starts earlier has always ended by the time that a later
/// one does. So the earliest start for the first end is the leftmost start, though the match that is
/// preferred there may end later.
pub struct FirstEnd {
    pub ends: FirstEnds,
    pub reverse: &'static DfaTable,
    /// It finds the groups too, unless there is an engine for those.
    pub forward: &'static dyn Anchored,
    pub groups: Option<&'static dyn Anchored>,
}

impl SpanScanner for FirstEnd {
    fn find(&self, bytes: &[u8], at: usize, rest: Rest, sought: Sought<'_>) -> Outcome {
        let end = match self.ends.find(bytes, at, rest) {
            Outcome::Found(span) if sought.goal != Goal::Any => span.end,
            outcome => return outcome,
        };
        work::run(Strategy::FirstEnd);
        let start = start_of(self.reverse, bytes, at, end);
        let walk = walk_from(self.forward, bytes, start, sought.tags, Goal::Preferred);
        *sought.read = walk.at;
        with_groups(self.groups, bytes, start, walk.end.get().expect("a match has an end"), sought)
    }
}

/// The OFA drops the threads that a match outranks, so its last report is the end of the
/// leftmost-first match. No match starts earlier than that one, so it has the earliest start for that end.
pub struct LastEnd {
    pub ofa: ExactOfa,
    pub reverse: &'static DfaTable,
    pub groups: Option<&'static dyn Anchored>,
}

impl SpanScanner for LastEnd {
    fn find(&self, bytes: &[u8], at: usize, rest: Rest, sought: Sought<'_>) -> Outcome {
        let outcome;
        (outcome, *sought.read) = self.ofa.find_end(bytes, at, rest, sought.goal);
        let end = match outcome {
            Outcome::Found(span) if sought.goal != Goal::Any => span.end,
            outcome => return outcome,
        };
        work::run(Strategy::LastEnd);
        with_groups(self.groups, bytes, start_of(self.reverse, bytes, at, end), end, sought)
    }
}

#[inline]
fn start_of(reverse: &DfaTable, bytes: &[u8], floor: usize, end: usize) -> usize {
    reverse.walk_back(bytes, floor, end, Goal::Preferred).expect("a match has a start")
}

#[inline]
fn with_groups(
    groups: Option<&dyn Anchored>,
    bytes: &[u8],
    start: usize,
    end: usize,
    Sought { tags, .. }: Sought<'_>,
) -> Outcome {
    if let Some(groups) = groups.filter(|_| !tags.is_empty()) {
        walk_from(groups, bytes, start, tags, Goal::Preferred);
    }
    Outcome::Found(start..end)
}

//! Scanners that find the leftmost-first match with an OFA.
//!
//! An OFA only finds ends. There is one scanner for each way of getting from an end to the span, and the
//! compiler picks the cheapest that is right for the pattern: [`FixedLength`], [`FirstEnd`] or [`LastEnd`].
//! If groups are wanted, an anchored engine then reads the match again from its start.

use ofa_common::cost::SHORT_INPUT;

use crate::base::anchored::{Anchored, Goal, Reverse, walk_from};
use crate::base::scan::{Cursor, EndScanner, Hit, Input, Outcome, Rest, Sought, SpanScanner};
use crate::base::simd::has_vectors;
use crate::base::table::DfaTable;
use crate::base::work::{self, Strategy};
use crate::engine::ofa::ExactOfa;

/// The engines that find the first position at which a match ends.
pub struct FirstEnds {
    pub ofa: ExactOfa,
    /// Bit streams, which take the place of the OFA on long input.
    pub bits: Option<&'static dyn EndScanner>,
}

impl FirstEnds {
    /// Scans from `at` to the first end. Only the end of the span is meaningful.
    #[inline]
    fn find(&self, bytes: &[u8], at: usize, rest: Rest) -> Outcome {
        // Bit streams cannot tell where no match is under way, so they never return to the prefilter.
        let is_long = bytes.len().min(rest.position()).saturating_sub(at) > SHORT_INPUT;
        let Some(bits) = self.bits.filter(|_| is_long && has_vectors()) else {
            let (outcome, _) = self.ofa.find_end(bytes, at, rest, Goal::Any);
            return outcome;
        };
        let input = &Input::whole(bytes);
        let mut hits = [Hit::default()];
        let (count, _) =
            bits.scan(input, &mut Cursor::Fresh(at), &mut None, Rest::NEVER, &mut hits);
        if count == 0 { Outcome::Nothing } else { Outcome::Found(at..hits[0].pop()) }
    }
}

/// The scanner for a pattern whose matches all have `len` bytes. The first end is that of the leftmost match.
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

/// The scanner for a pattern in which the match that ends first also starts first, such as `a.*b`.
///
/// The compiler has proved that a match which starts earlier has always ended by the time that a later one
/// does. So a reverse scan from the first end finds the leftmost start. The preferred match at that start may
/// end later, so a forward engine then finds its end.
pub struct FirstEnd {
    pub ends: FirstEnds,
    pub reverse: &'static DfaTable,
    /// The engine for the preferred end. It finds the groups too, unless there is a `groups` engine.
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
        let preferred_end = walk.end.get().expect("a match has an end");
        with_groups(self.groups, bytes, start, preferred_end, sought)
    }
}

/// The scanner for any pattern, such as `abc|b`, where the first end need not belong to the leftmost match.
///
/// Its OFA drops the threads that a match outranks, so the last end that it reports is that of the
/// leftmost-first match. No match starts earlier than that one, so a reverse scan for the earliest start
/// finds its start.
pub struct LastEnd {
    pub ofa: ExactOfa,
    pub reverse: &'static DfaTable,
    pub groups: Option<&'static dyn Anchored>,
}

impl SpanScanner for LastEnd {
    fn find(&self, bytes: &[u8], at: usize, rest: Rest, sought: Sought<'_>) -> Outcome {
        let (outcome, read) = self.ofa.find_end(bytes, at, rest, sought.goal);
        *sought.read = read;
        let end = match outcome {
            Outcome::Found(span) if sought.goal != Goal::Any => span.end,
            outcome => return outcome,
        };
        work::run(Strategy::LastEnd);
        let start = start_of(self.reverse, bytes, at, end);
        with_groups(self.groups, bytes, start, end, sought)
    }
}

/// The earliest start, from `floor` on, of a match that ends at `end`. There has to be one.
#[inline]
fn start_of(reverse: &DfaTable, bytes: &[u8], floor: usize, end: usize) -> usize {
    reverse.walk_back(bytes, floor, end, Goal::Preferred).expect("a match has a start")
}

/// The outcome for the match `start..end`. If tags are sought, the `groups` engine writes them first.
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

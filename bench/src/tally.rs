//! Digests of a search's results: cheap to make, and different if a result is wrong.

use std::ops::Range;

/// How many positions were visited, and their sum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ends {
    /// The number of positions.
    pub count: u64,
    /// Their sum.
    pub sum: u64,
}

impl Ends {
    /// Visits every end position. The sum keeps the search from only counting them.
    pub fn of(regex: &ofa::bytes::Regex, haystack: &[u8]) -> Self {
        regex.end_positions(haystack).fold(Self::default(), |mut ends, end| {
            ends.add(end as u64);
            ends
        })
    }

    /// Visits one position.
    #[inline]
    pub fn add(&mut self, end: u64) {
        self.count += 1;
        self.sum += end;
    }
}

/// How many spans were visited, and the sums of their two sides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spans {
    count: usize,
    starts: usize,
    ends: usize,
}

impl Spans {
    /// Whether the two counts are within 5% of each other, give or take two.
    pub fn is_about(self, other: Self) -> bool {
        self.count.abs_diff(other.count) <= 2 + other.count / 20
    }

    /// Visits more spans.
    #[must_use]
    pub fn and(self, spans: impl IntoIterator<Item = Range<usize>>) -> Self {
        spans.into_iter().fold(self, |tally, span| Self {
            count: tally.count + 1,
            starts: tally.starts.wrapping_add(span.start),
            ends: tally.ends.wrapping_add(span.end),
        })
    }
}

impl FromIterator<Range<usize>> for Spans {
    fn from_iter<I: IntoIterator<Item = Range<usize>>>(spans: I) -> Self {
        Self::default().and(spans)
    }
}

/// The [`Spans`] of `find_iter`. A macro, because ofa and `regex` share names but no trait.
#[macro_export]
macro_rules! match_spans {
    ($regex:expr, $haystack:expr) => {
        $regex.find_iter($haystack).map(|found| found.range()).collect::<$crate::tally::Spans>()
    };
}

/// The [`Spans`] that stand for the lines which pass a test.
pub fn passing<L>(lines: impl IntoIterator<Item = L>, mut test: impl FnMut(L) -> bool) -> Spans {
    let passes = |(number, line)| test(line).then_some(number..number);
    lines.into_iter().enumerate().filter_map(passes).collect()
}

/// The [`Spans`] of the groups that take part in the first match, if there is one.
#[macro_export]
macro_rules! group_spans {
    ($regex:expr, $haystack:expr) => {
        $regex.captures($haystack).map(|groups| {
            groups.iter().flatten().map(|group| group.range()).collect::<$crate::tally::Spans>()
        })
    };
}

/// The [`Spans`] of the groups that take part in each item of an iterator over `Captures`.
#[macro_export]
macro_rules! all_spans {
    ($captures:expr) => {
        $captures.fold($crate::tally::Spans::default(), |tally, groups| {
            tally.and(groups.iter().flatten().map(|group| group.range()))
        })
    };
}

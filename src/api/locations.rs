//! The offsets of a match's groups, in storage that can be used again for the next search.

use core::fmt;
use core::ops::Range;

use super::found::Match;
use super::regex::Regex;
use super::{Haystack, bytes_from, for_text};
use crate::pattern::Pattern;
use crate::tags::TagBuffer;
use ofa_runtime::base::anchored::Slot;

/// The offsets of each group in the last match that [`Regex::captures_read`] found.
///
/// Unlike [`Captures`](super::public::Captures), this type borrows no haystack, so it can be used again.
#[doc = for_text!(r#"
```
let setting = ofa::regex!(r"(\w+)=(\d+)?");
let mut locations = setting.capture_locations();

assert!(setting.captures_read(&mut locations, "set retries=").is_some());
assert_eq!([0, 1, 2].map(|i| locations.get(i)), [Some((4, 12)), Some((4, 11)), None]);
```"#)]
#[derive(Clone)]
pub struct CaptureLocations {
    /// The span of the last match. Without one, the tags mean nothing.
    span: Option<Range<usize>>,
    tags: TagBuffer,
}

impl CaptureLocations {
    /// The start and end of group `i`, if the last search matched and the group took part.
    #[must_use]
    pub fn get(&self, i: usize) -> Option<(usize, usize)> {
        let whole = self.span.clone()?;
        let span = if i == 0 { whole } else { Slot::group(&self.tags, i)? };
        Some((span.start, span.end))
    }

    /// The number of groups in the pattern, counting group 0.
    #[must_use]
    #[expect(clippy::len_without_is_empty, reason = "there is always group 0")]
    pub fn len(&self) -> usize {
        1 + self.tags.len() / 2
    }
}

impl fmt::Debug for CaptureLocations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("CaptureLocations")?;
        f.debug_list().entries((0..self.len()).map(|i| self.get(i))).finish()
    }
}

impl<P: ?Sized + Pattern> Regex<P> {
    /// New storage for this pattern's groups, for [`captures_read`](Self::captures_read) to fill.
    #[must_use]
    pub fn capture_locations(&self) -> CaptureLocations {
        CaptureLocations { span: None, tags: TagBuffer::new(self.program().about.groups.tags()) }
    }

    /// Finds the first match, and writes the offsets of its groups to `locs`.
    ///
    /// The match and the groups are those that [`captures`](Self::captures) gives.
    pub fn captures_read<'h>(
        &self,
        locs: &mut CaptureLocations,
        haystack: &'h Haystack,
    ) -> Option<Match<'h>> {
        self.captures_read_at(locs, haystack, 0)
    }

    /// Finds the first match that starts at or after `start`, and writes the offsets of its groups to `locs`.
    ///
    /// Unlike [`captures_read`](Self::captures_read) on a slice, this lets assertions see what comes before
    /// `start`.
    pub fn captures_read_at<'h>(
        &self,
        locs: &mut CaptureLocations,
        haystack: &'h Haystack,
        start: usize,
    ) -> Option<Match<'h>> {
        // `locs` may have been made for another pattern.
        if locs.len() != self.captures_len() {
            *locs = self.capture_locations();
        }
        locs.span = self.program().captures(bytes_from(haystack, start), start, &mut locs.tags);
        locs.span.clone().map(|span| Match::new(haystack, span))
    }
}

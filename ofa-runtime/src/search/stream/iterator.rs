//! The ordinary iterators of a pattern and of a set behind one trait, so that one stream serves both.

use alloc::vec::Vec;
use core::ops::Range;

use crate::base::anchored::Slot;
use crate::search::about::GroupNames;
use crate::search::program::{MatchStreaming, Program};
use crate::search::set::{SetProgram, SetSpans};
use crate::search::spans::Spans;
use crate::search::successive::Successive;

/// Whether a match is to come with its groups.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Groups {
    Wanted,
    Unwanted,
}

/// The ordinary iterator of a pattern or a set. A single pattern counts as member 0.
pub trait Matches: Sized {
    /// The compiled pattern or set.
    type Program: 'static;

    /// What the program has for finding open starts.
    fn streaming(program: &Self::Program) -> &'static MatchStreaming;

    /// An iterator at the start of the input.
    fn new(program: &'static Self::Program, groups: Groups) -> Self;

    /// The names of a member's groups.
    fn names(program: &Self::Program, member: usize) -> &'static GroupNames;

    /// The iterator's position, which a stream sets to go on where the last chunk left off.
    fn successive(&mut self) -> &mut Successive;

    /// The next member and its span. If `tags` is given, it is replaced by the groups of the match.
    fn next(
        &mut self,
        program: &Self::Program,
        bytes: &[u8],
        tags: Option<&mut Vec<Slot>>,
    ) -> Option<(usize, Range<usize>)>;

    /// A bound that needs no run of the NFA, if this kind of iterator has one. No start from `at` on is open
    /// if it lies before both this bound and [`Self::first_to_reach_end`].
    fn own_bound(_: &Self::Program, _bytes: &[u8], _at: usize) -> Option<usize> {
        None
    }

    /// No search so far has read to the end of the input from a start before this position.
    fn first_to_reach_end(&self) -> usize {
        0
    }
}

impl Matches for Spans {
    type Program = Program;

    fn streaming(program: &Program) -> &'static MatchStreaming {
        program.match_stream.expect("every pattern for bytes has a stream")
    }

    fn new(program: &'static Program, groups: Groups) -> Self {
        if groups == Groups::Wanted { program.spans_with_groups() } else { program.spans() }
    }

    fn names(program: &Program, _: usize) -> &'static GroupNames {
        &program.about.groups
    }

    fn successive(&mut self) -> &mut Successive {
        &mut self.successive
    }

    #[inline]
    fn next(
        &mut self,
        program: &Program,
        bytes: &[u8],
        tags: Option<&mut Vec<Slot>>,
    ) -> Option<(usize, Range<usize>)> {
        let tags = tags.map_or(&mut [][..], |tags| reset_tags(tags, &program.about.groups));
        Some((0, self.next(bytes, tags)?))
    }
}

impl Matches for SetSpans {
    type Program = SetProgram;

    fn streaming(program: &SetProgram) -> &'static MatchStreaming {
        program.match_stream.expect("every set for bytes has a stream")
    }

    fn new(program: &'static SetProgram, _: Groups) -> Self {
        Self::new(program.index, program.find, 0)
    }

    fn names(program: &SetProgram, member: usize) -> &'static GroupNames {
        &program.groups[member]
    }

    fn successive(&mut self) -> &mut Successive {
        &mut self.successive
    }

    #[inline]
    fn next(
        &mut self,
        program: &SetProgram,
        bytes: &[u8],
        tags: Option<&mut Vec<Slot>>,
    ) -> Option<(usize, Range<usize>)> {
        let (member, span) = self.next(bytes)?;
        if let Some(tags) = tags {
            self.groups(bytes, member, span.clone(), reset_tags(tags, &program.groups[member]));
        }
        Some((member, span))
    }

    /// A large set has too many threads to follow them all in search of a cut. But the index knows which
    /// starts may still get a candidate, and a member's run tells how far it has read, unless a look-ahead
    /// has read further.
    fn own_bound(program: &SetProgram, bytes: &[u8], at: usize) -> Option<usize> {
        let has_bound = !program.find.has_code && Self::streaming(program).context.ahead == Some(0);
        has_bound.then(|| program.index.first_without_candidate(bytes, at))
    }

    fn first_to_reach_end(&self) -> usize {
        self.first_to_reach_end()
    }
}

/// Makes `tags` an unset tag for each end of these `groups`.
#[inline]
fn reset_tags<'t>(tags: &'t mut Vec<Slot>, groups: &GroupNames) -> &'t mut [Slot] {
    tags.clear();
    tags.resize(groups.tags(), Slot::UNSET);
    tags
}

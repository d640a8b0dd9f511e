//! The start and the groups of a match whose end is known, by a `PikeVM`: each thread carries its own.
//!
//! This is the slowest means, but it needs no cache and works for every pattern. It runs where a traceback has
//! given up, or the span came from another engine, and there is no bit-parallel NFA. It alone can keep every
//! position that a tag has had.

use core::ops::ControlFlow::{Break, Continue};
use core::ops::Range;

use super::session::{LazyDfa, Memory, Retry, Session};
use super::state::{Matches, Mode, Starts};
use super::step::{Reached, Visitor};
use crate::base::anchored::Slot;
use crate::base::history::History;
use crate::base::marks::Marks;
use crate::base::work::{self, Strategy};

/// The tags that keep every position that they have had, and where they keep them.
pub(crate) type Listed<'a> = (&'a [usize], History<'a>);

/// The match that the `PikeVM` is to find. It is known to exist.
#[derive(Clone, Copy)]
pub(super) struct KnownEnd {
    /// The match starts here, or from here on if the mode is unanchored.
    pub from: usize,
    pub end: usize,
    /// With [`Matches::Preferred`] the match is the leftmost-first one. With [`Matches::All`] it is the
    /// preferred of those that end at `end`.
    pub mode: Mode,
}

impl LazyDfa {
    /// Writes the groups of the preferred match with just this span, which must exist. Only assertions and
    /// look-arounds read past the span.
    pub(crate) fn groups_of(
        &self,
        bytes: &[u8],
        span: Range<usize>,
        tags: &mut [Slot],
        marks: &mut Marks,
    ) {
        if let Some(bit_parallel_nfa) = self.bit_parallel_nfa {
            return bit_parallel_nfa.groups(&self.nfa, bytes, span, tags);
        }
        self.groups_by_pikevm(bytes, span, tags, None, marks);
    }

    /// Writes the groups as [`Self::groups_of`] does, and the history of the listed tags.
    #[cfg(feature = "derive")]
    pub(crate) fn lists_of(
        &self,
        bytes: &[u8],
        span: Range<usize>,
        tags: &mut [Slot],
        mut listed: Listed<'_>,
        marks: &mut Marks,
    ) {
        self.groups_by_pikevm(bytes, span, tags, Some(&mut listed), marks);
    }

    fn groups_by_pikevm(
        &self,
        bytes: &[u8],
        span: Range<usize>,
        tags: &mut [Slot],
        mut listed: Option<&mut Listed<'_>>,
        marks: &mut Marks,
    ) {
        self.run(bytes, marks, |session, mut memory| {
            if !session.has_memory {
                return Err(Retry::NeedsMemory);
            }
            let mode = Mode::new(Matches::All, Starts::Here);
            let known = KnownEnd { from: span.start, end: span.end, mode };
            session.pikevm(known, tags, listed.as_deref_mut(), memory.lend());
            session.fill_inner_groups(span.clone(), tags, memory);
            Ok(())
        });
    }
}

impl Session<'_> {
    /// Gives the start of a match, and writes its tags.
    ///
    /// Slot 0 of a thread is its start, and slot `1 + t` is its tag `t`. The winning thread does not depend on
    /// which slots are kept, so each pass finds a few, in less memory than all would take.
    pub(super) fn pikevm(
        &mut self,
        mut known: KnownEnd,
        tags: &mut [Slot],
        mut listed: Option<&mut Listed<'_>>,
        mut memory: Memory<'_>,
    ) -> usize {
        work::run(Strategy::PikeVm);
        // An anchored match needs no slot for its start.
        let mut first_slot = usize::from(known.mode.starts == Starts::Here);
        while first_slot <= tags.len() {
            let kept = first_slot..(first_slot + self.engine.slots).min(1 + tags.len());
            first_slot = kept.end;
            let listed = listed.as_deref_mut();
            self.pikevm_pass(known, kept.clone(), listed, memory.lend(), &mut |slots| {
                for (slot, &value) in kept.clone().zip(slots) {
                    match slot.checked_sub(1) {
                        Some(tag) => tags[tag] = Slot(value),
                        None => known.from = value,
                    }
                }
            });
            // The first pass has found the start.
            known.mode.starts = Starts::Here;
        }
        known.from
    }

    /// Finds the `kept` slots of a match, and hands them to `on_match`.
    fn pikevm_pass(
        &mut self,
        known: KnownEnd,
        kept: Range<usize>,
        mut listed: Option<&mut Listed<'_>>,
        mut memory: Memory<'_>,
        on_match: &mut dyn FnMut(&[usize]),
    ) {
        let KnownEnd { from, end, mode: Mode { matches, mut starts } } = known;
        let nfa = &self.engine.nfa;
        // Each thread is its state and then its slots.
        let width = 1 + kept.len();
        let words = nfa.summary.list_words(kept.len());
        let mut current = memory.take(words);
        let mut next = memory.take(words);
        let answers = memory.take(nfa.arounds.len());
        // The words in use: those of `current` before a step, and those of `next` during it.
        let mut len = 0;
        let mut at = from;
        loop {
            if starts == Starts::Anywhere || at == from {
                current[len..len + width].fill(Slot::UNSET.0);
                current[len] = nfa.start();
                current[len + 1] = if kept.start == 0 { at } else { Slot::UNSET.0 };
                len += width;
            }
            let threads = &mut current[..len].iter().step_by(width).copied();
            len = 0;
            let visit: Visitor<'_> = &mut |parent, reached, lists| {
                let thread = &mut next[len..len + width];
                thread.copy_from_slice(&current[parent * width..][..width]);
                for slot in lists.iter().flat_map(|&list| nfa.tags(list)).map(|tag| 1 + tag) {
                    if kept.contains(&slot) {
                        let value = &mut thread[1 + slot - kept.start];
                        *value = match &mut listed {
                            Some((tags, history)) if tags.contains(&(slot - 1)) => {
                                history.add(Slot(*value), at).0
                            }
                            _ => at,
                        };
                    }
                }
                let Reached::Thread(state) = reached else {
                    if at == end {
                        on_match(&thread[1..]);
                    } else if matches == Matches::All {
                        return Continue(());
                    }
                    // The match ends the threads that it outranks, and those that would start later.
                    starts = Starts::Here;
                    return Break(());
                };
                thread[0] = state;
                len += width;
                Continue(())
            };
            self.step(nfa, threads, at, memory.lend(), answers, visit);
            if at >= end {
                return;
            }
            (current, next) = (next, current);
            at = self.next(at, nfa.toward).beyond;
        }
    }
}

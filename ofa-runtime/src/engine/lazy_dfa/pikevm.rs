//! The start and the groups of a match, when there are no links to follow: each thread carries them.

use core::ops::ControlFlow::{Break, Continue};
use core::ops::Range;

use super::session::{Memory, Session};
use super::state::{Matches, Starts};
use super::step::Reached;
use crate::base::anchored::Slot;
use crate::base::history::History;
use crate::base::work::{self, Strategy};

/// The tags that keep every position that they have had, and where they keep them.
pub(crate) type Listed<'a> = (&'a [usize], History<'a>);

impl Session<'_> {
    /// The start of the leftmost-first match from `from` on, which ends at `end`. With [`Matches::All`],
    /// it is the preferred of those that end there.
    ///
    /// The winning thread does not depend on which tags are kept, so a few are found in each pass, in
    /// less memory than all would take.
    pub(super) fn pikevm(
        &mut self,
        (mut from, mut starts): (usize, Starts),
        (end, matches): (usize, Matches),
        tags: &mut [Slot],
        mut listed: Option<&mut Listed<'_>>,
        mut memory: Memory<'_>,
    ) -> usize {
        work::run(Strategy::PikeVm);
        let mut first = usize::from(starts == Starts::Here);
        while first <= tags.len() {
            let kept = first..(first + self.engine.slots).min(1 + tags.len());
            first = kept.end;
            let listed = listed.as_deref_mut();
            self.carry(
                (from..end, starts, matches),
                kept.clone(),
                listed,
                memory.lend(),
                &mut |slots| {
                    for (slot, &value) in kept.clone().zip(slots) {
                        match slot.checked_sub(1) {
                            Some(tag) => tags[tag] = Slot(value),
                            None => from = value,
                        }
                    }
                },
            );
            starts = Starts::Here;
        }
        from
    }

    /// Gives the `kept` slots of the match. Slot 0 is its start, and slot `1 + t` is tag `t`.
    fn carry(
        &mut self,
        (Range { start: mut at, end }, mut starts, matches): (Range<usize>, Starts, Matches),
        kept: Range<usize>,
        mut listed: Option<&mut Listed<'_>>,
        mut memory: Memory<'_>,
        on_match: &mut dyn FnMut(&[usize]),
    ) {
        let (nfa, width, from) = (&self.engine.nfa, 1 + kept.len(), at);
        let words = nfa.summary.list_words(kept.len());
        // Each thread is its state and then its slots.
        let (mut current, mut next, mut len) = (memory.take(words), memory.take(words), 0);
        let answers = memory.take(nfa.arounds.len());
        loop {
            if starts == Starts::Anywhere || at == from {
                current[len..len + width].fill(Slot::UNSET.0);
                current[len] = nfa.start();
                current[len + 1] = if kept.start == 0 { at } else { Slot::UNSET.0 };
                len += width;
            }
            let threads = &mut current[..len].iter().step_by(width).copied();
            len = 0;
            self.step(
                nfa,
                (threads, at),
                (memory.lend(), &mut *answers),
                &mut |index, reached, lists| {
                    let thread = &mut next[len..len + width];
                    thread.copy_from_slice(&current[index * width..][..width]);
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
                        starts = Starts::Here;
                        return Break(());
                    };
                    (thread[0], len) = (state, len + width);
                    Continue(())
                },
            );
            if at >= end {
                return;
            }
            (current, next, at) = (next, current, self.next(at, nfa.toward).beyond);
        }
    }
}

//! Each position at which a match begins, in linear time and with no memory for each position.
//!
//! The starts are tried in order. If a try fails, none of its threads leads to a match. They are then
//! stepped along beside each later try, and ahead of it, so that a thread which joins them ends at once
//! (as in Reps, *Maximal-munch tokenization in linear time*, 1998). So tries that fail come to each
//! state at each position at most once. One that succeeds stops at its first end.

use core::ops::ControlFlow::{Break, Continue};

use super::session::{Failure, LazyDfa, Memory, Session};
use super::step::Reached;
use crate::base::buffer::next_bit;
use crate::base::marks::Marks;
use crate::base::scan::ThreadSets;
use crate::base::work::{self, Strategy};

/// What the tries so far have shown.
#[derive(Clone)]
pub(crate) struct Failures {
    /// The next start to try.
    at: usize,
    /// A bit for each thread there that leads to no match, and room for as many again.
    sets: ThreadSets,
    marks: Marks,
}

impl LazyDfa {
    /// The first start of a match from `at` on. It gives `at` itself if it would need a heap and has none.
    #[inline(never)]
    pub(crate) fn next_start(
        &self,
        bytes: &[u8],
        at: usize,
        failures: &mut Option<Failures>,
    ) -> Option<usize> {
        let words = 2 * self.set_words();
        if !ThreadSets::can_hold(words) {
            return Some(at);
        }
        work::run(Strategy::Failures);
        let Failures { at: next, sets, marks } = failures.get_or_insert_with(|| Failures {
            at: 0,
            sets: ThreadSets::new(words, 0),
            marks: Marks::NONE,
        });
        self.run(bytes, marks, |session, mut memory| {
            if !session.has_memory {
                return Err(Failure::NeedsMemory);
            } else if *next < at {
                *next = session.boundary_from(at);
                sets.fill(0);
            }
            while *next <= bytes.len() {
                let start = *next;
                *next = session.next(start, self.nfa.toward).beyond.max(start + 1);
                if session.begins_match(start, sets, memory.lend()) {
                    return Ok(Some(start));
                }
            }
            Ok(None)
        })
    }
}

impl Session<'_> {
    /// It moves the failed threads on by one symbol, with its own among them if it fails too.
    fn begins_match(&mut self, start: usize, sets: &mut [u64], mut memory: Memory<'_>) -> bool {
        let (nfa, (failed, own)) = (&self.engine.nfa, sets.split_at_mut(sets.len() / 2));
        let words = nfa.shape.list_words(0);
        let (mut list, mut spare, answers) =
            (memory.take(words), memory.take(words), memory.take(nfa.arounds.len()));
        let threads =
            core::iter::successors(next_bit(failed, 0), |&last| next_bit(failed, last + 1));
        // The failed threads come first in the list.
        let mut old = list.iter_mut().zip(threads).map(|(slot, it)| *slot = it).count();
        list[old] = nfa.start();
        let (mut at, mut len) = (start, old + 1);
        while len > old {
            let (mut next_len, mut next_old, mut has_matched) = (0, 0, false);
            let threads = &mut list[..len].iter().copied();
            self.step(
                nfa,
                (threads, at),
                (memory.lend(), &mut *answers),
                &mut |index, reached, _| {
                    let Reached::Thread(thread) = reached else {
                        has_matched = true;
                        return Break(());
                    };
                    spare[next_len] = thread;
                    (next_len, next_old) = (next_len + 1, next_old + usize::from(index < old));
                    Continue(())
                },
            );
            (list, spare, len, old) = (spare, list, next_len, next_old);
            if at == start {
                write(failed, &list[..old]);
                write(own, &list[..len]);
            }
            if has_matched {
                return true;
            }
            at = self.next(at, nfa.toward).beyond;
        }
        failed.copy_from_slice(own);
        false
    }
}

fn write(set: &mut [u64], threads: &[usize]) {
    set.fill(0);
    for thread in threads {
        set[thread / 64] |= 1 << (thread % 64);
    }
}

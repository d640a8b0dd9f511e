//! The groups in look-arounds, which are found after the match.
//!
//! A match notes where it has last passed each look-around (Barrière and Pit-Claudel, PLDI 2024). A *sweep*
//! then reads the body's match backwards. At each position it works out the *value* of each thread: whether
//! the thread leads to a match, and which span the group has on the preferred path there. The values at one
//! position follow from those at the next.
//!
//! The bodies of an iterator's matches may overlap without bound, as in `(?=(.*))a`, and so may the matches of
//! `find_overlapping_iter`. Once they have cost as much as that would, the whole input is swept, and the
//! values at the end of each block are kept. A second sweep of a block then gives the answers for all its
//! starts.

use core::ops::ControlFlow::{Break, Continue};
use core::ops::Range;

use ofa_common::nfa::{InnerTags, SWEEP_WORDS, Toward};

use super::halt::OnMatch;
#[cfg(feature = "alloc")]
use super::session::{LazyDfa, Retry};
use super::session::{Memory, Session};
use super::state::Matches;
use super::step::Reached;
use super::tables::{Around, Nfa};
use crate::base::anchored::Slot;
#[cfg(feature = "alloc")]
use crate::base::marks::Marks;
use crate::base::marks::Value;
use crate::base::work::{self, Strategy};

/// The value of a thread whose match does not set the group.
const UNSET: Value = [Slot::UNSET.0; 2];
/// The value of a thread which leads to no match.
const DEAD: Value = [Slot::UNSET.0 - 1; 2];

/// Sweeps of so many bytes are not worth memory for the whole input.
#[cfg(feature = "alloc")]
const SHORT_SWEEP: usize = 256;
/// A block has so many bytes for each state, which keeps the values at the ends of blocks to a quarter of the
/// input's size.
#[cfg(feature = "alloc")]
const BLOCK_BYTES_PER_STATE: usize = 64;

/// The look-around that holds the group of a sweep.
#[derive(Clone, Copy)]
struct Holder {
    around: &'static Around,
    /// The tag that a path passes just before the look-around.
    entry_tag: usize,
    /// The first tag of the group.
    tag: usize,
}

/// A pass backwards for one group.
struct Sweep<'a> {
    nfa: &'a Nfa,
    /// The first tag of the group. Without one, a value is the end of the match.
    tag: Option<usize>,
    /// The one position at which a match counts, if there is only one.
    end: Option<usize>,
    at: usize,
    /// The value of each thread one symbol after `at`.
    later: &'a mut [Value],
    /// Room for the values at `at`.
    spare: &'a mut [Value],
    memory: Memory<'a>,
}

impl<'a> Sweep<'a> {
    /// A sweep that begins at `at`, after which no thread goes on. `values` has room for two for each state.
    fn new(
        nfa: &'a Nfa,
        tag: Option<usize>,
        at: usize,
        values: &'a mut [Value],
        memory: Memory<'a>,
    ) -> Self {
        let (later, spare) = values.split_at_mut(nfa.summary.states);
        later.fill(DEAD);
        Self { nfa, tag, end: None, at, later, spare, memory }
    }

    /// The span of a group in the preferred match of `nfa` that has just this span.
    fn group_of(
        session: &mut Session<'_>,
        nfa: &'a Nfa,
        span: Range<usize>,
        tag: usize,
        mut memory: Memory<'a>,
    ) -> Value {
        let values = memory.take(SWEEP_WORDS * nfa.summary.states).as_chunks_mut().0;
        let mut sweep =
            Self { end: Some(span.end), ..Self::new(nfa, Some(tag), span.end, values, memory) };
        sweep.value_at(session, span.start)
    }

    /// Sweeps backwards until it stands at `position`.
    fn go_back_to(&mut self, session: &mut Session<'_>, position: usize) {
        while self.at > position {
            for state in 0..self.nfa.start() {
                if self.nfa.reads(state) {
                    self.spare[state] = self.value_of(session, state);
                }
            }
            core::mem::swap(&mut self.later, &mut self.spare);
            self.at = session.next(self.at, Toward::Behind).beyond;
        }
    }

    /// The value of the preferred match that starts at `start`.
    fn value_at(&mut self, session: &mut Session<'_>, start: usize) -> Value {
        self.go_back_to(session, start);
        self.value_of(session, self.nfa.start())
    }

    /// The value of a thread at `at`. It comes from the first successor that is not dead, and from the tags
    /// on the path to that.
    fn value_of(&mut self, session: &mut Session<'_>, thread: usize) -> Value {
        let Self { nfa, tag, at, .. } = *self;
        let holds_group = |around: &&'static Around| {
            let (tags, tag) = around.tags.zip(tag)?;
            (tags.first..tags.end).contains(&tag).then_some(Holder {
                around,
                entry_tag: tags.first,
                tag,
            })
        };
        let holder = nfa.arounds.iter().find_map(holds_group);
        // The tags that set the start and the end of the group. Passing its look-around sets both.
        let watched = match holder {
            Some(holder) => [Some(holder.entry_tag); 2],
            None => [tag, tag.map(|tag| tag + 1)],
        };
        let mut value = DEAD;
        let mut has_passed = [false; 2];
        let threads = &mut core::iter::once(thread);
        let mut memory = self.memory.lend();
        let answers = memory.take(nfa.arounds.len());
        session.step(nfa, threads, at, memory, answers, &mut |_, reached, lists| {
            value = match reached {
                Reached::Thread(state) => self.later[state],
                Reached::Accept(_) if self.end.is_some_and(|end| end != at) => DEAD,
                Reached::Accept(_) => tag.map_or([at; 2], |_| UNSET),
            };
            if value == DEAD {
                return Continue(());
            }
            let passed = || lists.iter().flat_map(|&list| nfa.tags(list));
            has_passed = watched.map(|tag| passed().any(|passed| Some(passed) == tag));
            Break(())
        });
        // What a path sets later replaces what it sets here, so only a side that is still unset is written.
        match holder {
            Some(Holder { around, tag, .. }) if has_passed[0] && value == UNSET => {
                session.group_in(around, at, tag, self.memory.lend())
            }
            Some(_) => value,
            None => [0, 1].map(|side| {
                if has_passed[side] && value[side] == UNSET[side] { at } else { value[side] }
            }),
        }
    }
}

impl Session<'_> {
    /// Finds the groups in the look-arounds of a match. Until then, the first tag of each look-around holds the
    /// position where the match has last passed it. The session must have scratch memory.
    pub(super) fn fill_inner_groups(
        &mut self,
        span: Range<usize>,
        tags: &mut [Slot],
        mut memory: Memory<'_>,
    ) {
        let nfa = &self.engine.nfa;
        for (index, around) in nfa.arounds.iter().enumerate() {
            let is_copy = nfa.arounds[..index].iter().any(|earlier| earlier.tags == around.tags);
            let Some(InnerTags { first, end, keep_earlier }) = around.tags.filter(|_| !is_copy)
            else {
                continue;
            };
            let Some(at) = tags[first].get() else { continue };
            work::run(Strategy::InnerGroups);
            for tag in (first..end).step_by(2) {
                let value = if keep_earlier {
                    Sweep::group_of(self, nfa, span.clone(), tag, memory.lend())
                } else {
                    self.group_in(around, at, tag, memory.lend())
                };
                tags[tag..tag + 2].copy_from_slice(&value.map(Slot));
            }
        }
    }

    /// The span of a group in a look-around that holds at `at`.
    fn group_in(
        &mut self,
        around: &Around,
        at: usize,
        tag: usize,
        mut memory: Memory<'_>,
    ) -> Value {
        #[cfg(feature = "alloc")]
        if let (ofa_common::nfa::Marking::Whole(_), Some(tags)) = (around.marking, around.tags)
            && let allowed = (self.bytes.len() + SHORT_SWEEP).saturating_mul(tags.end - tags.first)
            && self.marks.swept > allowed
        {
            return self.value_by_blocks(&around.outward, Some(tag), at, memory);
        }
        let nfa = &around.outward;
        // A pass outwards finds the other end of the body's match, which a sweep needs.
        let until = around.until_edge(OnMatch::GoOn);
        let passed = self.with_retries(memory.lend(), |this, memory| {
            this.anchored_pass(nfa, Matches::Preferred, at, until, memory, |_, pass, _| {
                Ok((pass.end.get().unwrap_or(at), pass.at))
            })
        });
        let (far_end, read) = passed.expect("a pass with memory cannot fail");
        self.marks.note_swept(read.abs_diff(at));
        match nfa.toward {
            Toward::Ahead => Sweep::group_of(self, nfa, at..far_end, tag, memory),
            Toward::Behind => Sweep::group_of(self, &around.inward, far_end..at, tag, memory),
        }
    }

    /// The value of the preferred match at `start`, from a sweep of all the input.
    #[cfg(feature = "alloc")]
    fn value_by_blocks(
        &mut self,
        nfa: &Nfa,
        tag: Option<usize>,
        start: usize,
        memory: Memory<'_>,
    ) -> Value {
        work::run(Strategy::SweptAll);
        let key =
            crate::base::marks::SweepKey { nfa_address: core::ptr::from_ref(nfa).addr(), tag };
        let states = nfa.summary.states;
        let block_len = BLOCK_BYTES_PER_STATE * states;
        let block = start / block_len;
        let mut swept = self.marks.take_swept(key);
        if swept.block != Some(block) {
            let mut values = alloc::vec![DEAD; 2 * states];
            let mut sweep = Sweep::new(nfa, tag, self.bytes.len(), &mut values, memory);
            let end_of = |this: &Self, block: usize| {
                this.boundary_from(this.bytes.len().min((block + 1) * block_len))
            };
            // The first call sweeps the whole input, and keeps the values at the end of each block.
            if swept.block.is_none() {
                swept.ends = alloc::vec![DEAD; (self.bytes.len() / block_len + 1) * states];
                for (block, row) in swept.ends.chunks_mut(states).enumerate().rev() {
                    sweep.go_back_to(self, end_of(self, block));
                    row.copy_from_slice(sweep.later);
                }
            }
            // From the values at its end, a sweep of this block gives the value of each start in it.
            sweep.at = end_of(self, block);
            sweep.later.copy_from_slice(&swept.ends[block * states..][..states]);
            swept.starts = alloc::vec![DEAD; block_len];
            for (offset, value) in swept.starts.iter_mut().enumerate().rev() {
                let start = block * block_len + offset;
                if start <= self.bytes.len() && self.boundary_from(start) == start {
                    *value = sweep.value_at(self, start);
                }
            }
            swept.block = Some(block);
        }
        let value = swept.starts[start % block_len];
        self.marks.keep_swept(swept);
        value
    }
}

#[cfg(feature = "alloc")]
impl LazyDfa {
    /// The first match from `at` on. All such searches of one input together take linear time.
    pub(crate) fn find_by_sweep(
        &self,
        bytes: &[u8],
        at: usize,
        marks: &mut Marks,
    ) -> Option<Range<usize>> {
        self.run(bytes, marks, |session, mut memory| {
            if !session.has_memory {
                return Err(Retry::NeedsMemory);
            }
            Ok((at..=bytes.len()).find_map(|start| {
                let value = session.value_by_blocks(&self.nfa, None, start, memory.lend());
                (value != DEAD).then_some(start..value[1])
            }))
        })
    }
}

//! Follows one thread at a time, which finds the groups of a short match in one quick pass.
//!
//! No state is visited twice at a position, so this is linear too. It gives up when the match
//! outgrows its memory.

use super::position::Position;
use super::{Nfa, kind};
use crate::engine::walker::{GAVE_UP, UNSET};

const WORD_BITS: usize = usize::BITS as usize;
/// These bound the memory that is cleared for each match.
const LONGEST_MATCH: usize = 256;
const STACK_WORDS: usize = 2048;

/// The end of the leftmost-first match at `start`, [`UNSET`] or [`GAVE_UP`].
pub(super) fn match_at(nfa: &Nfa, bytes: &[u8], start: usize, tags: &mut [usize]) -> usize {
    let marks = LONGEST_MATCH.min(bytes.len() - start + 1) * nfa.len().div_ceil(WORD_BITS);
    nfa.scratch.with(2 * marks.max(STACK_WORDS), |scratch| {
        let (visited, stack) = scratch.split_at_mut(marks.min(scratch.len() / 2));
        follow(nfa, bytes, start, tags, [visited, stack])
    })
}

fn follow(
    nfa: &Nfa,
    bytes: &[u8],
    start: usize,
    tags: &mut [usize],
    [visited, stack]: [&mut [usize]; 2],
) -> usize {
    // A frame is a state and a position. Past the last state, it is a tag and its old value.
    let stack = stack.as_chunks_mut().0;
    let (mut state, mut position, mut depth) = (nfa.start, Position::new(bytes, start), 0);
    tags.fill(UNSET);
    loop {
        let bit = (position.at - start) * nfa.len() + state;
        let (Some(word), Some(frame)) = (visited.get_mut(bit / WORD_BITS), stack.get_mut(depth))
        else {
            return GAVE_UP;
        };
        let is_new = *word >> (bit % WORD_BITS) & 1 == 0;
        *word |= 1 << (bit % WORD_BITS);
        let (kind, next, argument) = nfa.state(state);
        let goes_on = is_new
            && match kind {
                kind::BYTE | kind::CHAR if position.is_in(nfa, argument) => {
                    position = position.next();
                    true
                }
                kind::BYTE | kind::CHAR => false,
                kind::REST => {
                    while position.is_inside_char {
                        position = position.next();
                    }
                    true
                }
                kind::LOOK => position.satisfies(nfa, argument),
                kind::TAG => {
                    if let Some(tag) = tags.get_mut(argument) {
                        *frame = [nfa.len() + argument, core::mem::replace(tag, position.at)];
                        depth += 1;
                    }
                    true
                }
                kind::SPLIT => {
                    *frame = [argument, position.at];
                    depth += 1;
                    true
                }
                _ => return position.at,
            };
        state = next;
        if !goes_on {
            loop {
                let Some(top) = depth.checked_sub(1) else { return UNSET };
                let [target, at] = stack[top];
                depth = top;
                let Some(tag) = target.checked_sub(nfa.len()) else {
                    (state, position) = (target, Position::new(bytes, at));
                    break;
                };
                tags[tag] = at;
            }
        }
    }
}

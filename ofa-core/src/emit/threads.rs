//! The thread NFA as static tables.

use ofa_format::nfa::{Kind, Origin, Room, STACK_WORDS};
use rustc_hash::FxHashMap;

use super::text;
use crate::ids::{Id, NfaId, word};
use crate::nfa::{Body, Nfa, State};
use crate::syntax::{Look, Set, Sets};

/// Groups are found in several passes, with at most so many tags in each.
const TAGS_PER_PASS: usize = 32;

pub fn threads(nfa: &Nfa, origin: Origin, sets: &Sets) -> String {
    // A state that takes a character has one before it, which waits for the character's end.
    let takes_char =
        |state: &State| matches!(state, State::Step(set, _) if matches!(sets[*set], Set::Chars(_)));
    let mut firsts = vec![0];
    for (index, state) in nfa.states.iter().enumerate() {
        firsts.push(firsts[index] + 1 + usize::from(takes_char(state)));
    }
    let place = |id: NfaId| word(firsts[id.index() + 1] - 1);

    let (mut states, mut data) = (Vec::new(), Vec::new());
    let (mut classes, mut looks) = (FxHashMap::default(), FxHashMap::default());
    // Each state that consumes leaves one thread at most, and one more starts.
    let mut room = Room { states: firsts[nfa.states.len()], depth: 1, threads: 1 };
    let (mut tags, mut members) = (0, 0);
    for state in &nfa.states {
        let (kind, next, argument) = match *state {
            State::Step(set, next) => {
                let class = *classes.entry(set).or_insert_with(|| add_class(&mut data, &sets[set]));
                room.threads += 1 + usize::from(takes_char(state));
                if takes_char(state) {
                    states.push([Kind::Rest.with_next(place(next)), 0]);
                    (Kind::Char, word(states.len() - 1), class)
                } else {
                    (Kind::Byte, place(next), class)
                }
            }
            State::Look(Look::Plain(truth), next) => {
                let table = looks.entry(truth).or_insert_with(|| {
                    data.extend(truth.halves());
                    word(data.len() - 2)
                });
                (Kind::Look, place(next), *table)
            }
            State::Look(Look::Neighbour { .. }, _) => {
                unreachable!("syntax has plain assertions only")
            }
            State::Around(index, next) => (Kind::Around, place(next), word(index)),
            State::Tag(tag, next) => {
                room.depth += 2;
                tags = tags.max(tag.index() + 1);
                (Kind::Tag, place(next), tag.0)
            }
            State::Split(first, second) => {
                room.depth += 1;
                (Kind::Split, place(first), place(second))
            }
            State::Match(member) => {
                members = members.max(member.index() + 1);
                (Kind::Match, 0, member.0)
            }
        };
        states.push([kind.with_next(next), argument]);
    }

    let arounds = nfa.arounds.iter().map(|Body { around, states, start, .. }| {
        let (first, longest) = (firsts[states.start], text::optional(around.width.max));
        format!(
            "Around {{ toward: Toward::{:?}, wanted: Wanted::{:?}, first_state: {first}, states: {}, start: {}, longest: {longest} }}",
            around.toward, around.wanted, firsts[states.end] - first, place(*start),
        )
    });
    let most_slots = tags.clamp(1, TAGS_PER_PASS);
    let slots = (1..=most_slots)
        .rev()
        .find(|&slots| room.words(slots) <= STACK_WORDS)
        .unwrap_or(most_slots);
    format!(
        "checked(ThreadNfa {{
            states: {}, data: {}, start: {}, origin: Origin::{origin:?}, arounds: {}, members: {members},
            room: {room:?}, slots: {slots}, scratch: Scratch::of::<{}>(),
        }})",
        text::words(states.as_flattened()), text::words(&data), place(nfa.start),
        format_args!("&[{}]", text::list(arounds, ", ")), room.words(slots),
    )
}

fn add_class(data: &mut Vec<u32>, set: &Set) -> u32 {
    let place = word(data.len());
    data.extend(
        set.single_bytes().bitmap().as_chunks().0.iter().map(|&bytes| u32::from_le_bytes(bytes)),
    );
    data.push(word(set.bounds().len()));
    data.extend(set.bounds());
    place
}

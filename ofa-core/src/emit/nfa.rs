//! The NFA as static tables.

use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;

use super::{number, optional, words};
use crate::Haystack;
use crate::ids::{Id, word};
use crate::nfa::{Nfa, State};
use crate::syntax::{CharSet, Set, Sets};

/// The top bits of a state's first word.
#[derive(Clone, Copy)]
enum Kind {
    Byte,
    Char,
    /// Waits for the end of the character that a `Char` took.
    Rest,
    Look,
    Tag,
    Split,
    Match,
}

const KIND_SHIFT: u32 = 29;
/// The runtime takes this many words from the stack, and more from the heap if there is one.
const STACK_WORDS: usize = 3072;
/// Groups are found in several passes, with at most so many tags in each.
const TAGS_PER_PASS: usize = 32;

fn encode(kind: Kind, next: u32, argument: u32) -> [u32; 2] {
    [(kind as u32) << KIND_SHIFT | next, argument]
}

pub fn nfa(nfa: &Nfa, sets: &Sets, haystack: Haystack) -> TokenStream {
    let (mut states, mut rests, mut data) = (Vec::new(), Vec::new(), Vec::new());
    let (mut classes, mut looks) = (FxHashMap::default(), FxHashMap::default());
    let (mut steps, mut depth, mut tags, mut members) = (0, 1, 0, 0);
    for &state in &nfa.states {
        states.push(match state {
            State::Step(set, next) => {
                let class = *classes.entry(set).or_insert_with(|| add_class(&mut data, &sets[set]));
                steps += 1;
                if matches!(sets[set], Set::Bytes(_)) {
                    encode(Kind::Byte, next.0, class)
                } else {
                    rests.push(encode(Kind::Rest, next.0, 0));
                    encode(Kind::Char, word(nfa.states.len() + rests.len() - 1), class)
                }
            }
            State::Look(look, next) => {
                let table = *looks.entry(look.truth_table()).or_insert_with_key(|table: &u64| {
                    data.extend(to_words(&table.to_le_bytes()));
                    word(data.len() - 2)
                });
                encode(Kind::Look, next.0, table)
            }
            State::Tag(tag, next) => {
                depth += 2;
                tags = tags.max(tag.index() + 1);
                encode(Kind::Tag, next.0, tag.0)
            }
            State::Split(first, second) => {
                depth += 1;
                encode(Kind::Split, first.0, second.0)
            }
            State::Match(member) => {
                members = members.max(member.index() + 1);
                encode(Kind::Match, 0, member.0)
            }
        });
    }
    // Each state that consumes leaves one thread at most, and one more starts.
    let threads = steps + rests.len() + 1;
    states.extend(rests);
    let needs_word = nfa
        .states
        .iter()
        .any(|state| matches!(state, State::Look(look, _) if look.needs_unicode()));
    let word_class =
        needs_word.then(|| add_class(&mut data, &Set::Chars(CharSet::word())) as usize);

    let scratch = |slots: usize| states.len() + depth + slots + 2 * threads * (1 + slots);
    let most_slots = tags.clamp(1, TAGS_PER_PASS);
    let slots =
        (1..=most_slots).rev().find(|&slots| scratch(slots) <= STACK_WORDS).unwrap_or(most_slots);
    let [start, threads, depth, members, slots, scratch] =
        [nfa.start.index(), threads, depth, members, slots, scratch(slots)].map(number);
    let (states, data, word_class) =
        (words(states.as_flattened()), words(&data), optional(word_class.map(number)));
    let is_text = haystack == Haystack::Text;
    quote! {
        Nfa {
            states: #states, data: #data, start: #start, word_class: #word_class, is_text: #is_text,
            members: #members, threads: #threads, depth: #depth, slots: #slots,
            scratch: Scratch::of::<#scratch>(),
        }
    }
}

fn add_class(data: &mut Vec<u32>, set: &Set) -> u32 {
    let place = word(data.len());
    let bounds = set.wide_ranges().as_flattened();
    data.extend(to_words(&set.single_bytes().bitmap()));
    data.push(word(bounds.len()));
    data.extend(bounds);
    place
}

fn to_words(bytes: &[u8]) -> impl Iterator<Item = u32> {
    bytes.as_chunks().0.iter().map(|&bytes| u32::from_le_bytes(bytes))
}

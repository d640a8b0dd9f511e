//! One NFA in the layout of [`ofa_common::nfa`].

use ofa_common::nfa::{CLASS_WORDS, Layout, Neighbour, NfaSummary, StateKind, Toward, Way};
use rustc_hash::FxHashMap;

use super::graph::Graph;
use super::thompson::State;
use crate::alphabet::{Alphabet, Symbol};
use crate::base::ids::{SetId, Tag, to_u32};
use crate::syntax::{Look, Set, Sets};

/// What an NFA reads.
#[derive(Clone, Copy)]
pub enum Units<'a> {
    Symbols(&'a Alphabet),
    /// Bytes and characters as they are.
    Raw(&'a Sets),
}

/// The runtime's `Nfa` says what these are.
pub struct NfaTables {
    pub states: Vec<u32>,
    pub ways: Vec<u32>,
    pub data: Vec<u32>,
    pub layout: Layout,
    pub toward: Toward,
    pub summary: NfaSummary,
    /// The index of each among those of the whole pattern.
    pub arounds: Vec<usize>,
    pub contexts: Vec<u32>,
    pub first_kind: usize,
}

impl NfaTables {
    /// `around` gives the index in the pattern of a look-around of the graph. The contexts are left to
    /// the caller.
    pub fn new(
        graph: &Graph,
        units: Units<'_>,
        toward: Toward,
        around: &dyn Fn(usize) -> usize,
    ) -> Self {
        let mut data = Data { words: vec![0], ..Data::default() };
        let (mut ways, mut known) = (Vec::new(), FxHashMap::default());
        // A way has few bits for its tags, so their lists come before the classes.
        let places: Vec<_> = graph
            .ways
            .iter()
            .map(|list| {
                *known.entry(list).or_insert_with(|| {
                    for (index, way) in list.iter().enumerate() {
                        let way = Way::new(way.to, data.tags(&way.tags));
                        ways.push(to_u32(
                            if index + 1 == list.len() { way.as_last() } else { way }.0,
                        ));
                    }
                    to_u32(ways.len() - list.len())
                })
            })
            .collect();

        let (mut states, mut arounds, mut threads) = (Vec::new(), Vec::new(), 0);
        for (state, &place) in graph.states.iter().zip(&places) {
            let (kind, argument) = match *state {
                State::Step(set, _) => {
                    threads += 1;
                    let is_wide =
                        matches!(units, Units::Raw(sets) if matches!(sets[set], Set::Chars(_)));
                    (
                        if is_wide { StateKind::Char } else { StateKind::Take },
                        data.class(set, units),
                    )
                }
                State::Look(Look::Plain(truth), _) => (StateKind::Look, data.truth(truth.halves())),
                State::Look(Look::Neighbour { toward, wanted, set, .. }, _) => (
                    StateKind::Neighbour,
                    Neighbour { class: data.class(set, units), toward, wanted }.encode(),
                ),
                State::Around(index, _) => {
                    let index = around(index);
                    let known = arounds.iter().position(|&known| known == index);
                    arounds.extend(known.is_none().then_some(index));
                    (StateKind::Around, known.unwrap_or(arounds.len() - 1))
                }
                State::Tag(tag, _) => (StateKind::Tag, data.tags(&[tag])),
                State::Split(..) => (StateKind::Split, 0),
                State::Match(member) => (StateKind::Accept, member.0 as usize),
            };
            states.extend([kind.with_ways(place), to_u32(argument)]);
        }
        states.extend([StateKind::Split.with_ways(places[graph.states.len()]), 0]);
        Self {
            states,
            ways,
            data: data.words,
            layout: graph.layout,
            toward,
            summary: NfaSummary {
                states: graph.states.len(),
                depth: graph.depth(),
                threads,
                names: 0,
            },
            arounds,
            contexts: Vec::new(),
            first_kind: 0,
        }
    }
}

/// A bit for each symbol of the alphabet and for the edge of the input.
pub fn class(symbols: impl Iterator<Item = Symbol>, alphabet: &Alphabet) -> Vec<u32> {
    let mut bits = vec![0; alphabet.end() / 32 + 1];
    symbols.for_each(|symbol| bits[symbol / 32] |= 1 << (symbol % 32));
    bits
}

/// Each method gives the place of a value, which it adds if that is new.
#[derive(Default)]
struct Data {
    words: Vec<u32>,
    classes: FxHashMap<SetId, usize>,
    others: FxHashMap<Vec<u32>, usize>,
}

impl Data {
    fn add(&mut self, value: Vec<u32>) -> usize {
        *self.others.entry(value).or_insert_with_key(|value| {
            self.words.extend(value);
            self.words.len() - value.len()
        })
    }

    fn tags(&mut self, tags: &[Tag]) -> usize {
        let list =
            || [to_u32(tags.len())].into_iter().chain(tags.iter().map(|tag| tag.0)).collect();
        if tags.is_empty() { 0 } else { self.add(list()) }
    }

    fn truth(&mut self, halves: [u32; 2]) -> usize {
        self.add(halves.to_vec())
    }

    fn class(&mut self, set: SetId, units: Units<'_>) -> usize {
        *self.classes.entry(set).or_insert_with(|| {
            let place = self.words.len();
            match units {
                Units::Symbols(alphabet) => {
                    self.words.extend(class(alphabet.symbols(set).iter().copied(), alphabet));
                }
                Units::Raw(sets) => {
                    let (bytes, bounds) = (sets[set].single_bytes().bitmap(), sets[set].bounds());
                    let bits = &bytes.as_chunks().0[..CLASS_WORDS];
                    self.words.extend(bits.iter().map(|&bytes| u32::from_le_bytes(bytes)));
                    self.words.push(to_u32(bounds.len()));
                    self.words.extend(bounds);
                }
            }
            place
        })
    }
}

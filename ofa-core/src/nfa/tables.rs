//! Encodes one NFA in the tables that [`ofa_common::nfa`] lays out.

use ofa_common::nfa::{CLASS_WORDS, Epsilon, Layout, Neighbour, NfaSummary, StateKind, Toward};
use rustc_hash::FxHashMap;

use super::graph::{Graph, Transition};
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

/// One NFA as tables. The runtime's `Nfa` describes their layout.
pub struct NfaTables {
    pub states: Vec<u32>,
    /// The lists of epsilon transitions.
    pub epsilons: Vec<u32>,
    pub data: Vec<u32>,
    pub layout: Layout,
    pub toward: Toward,
    pub summary: NfaSummary,
    /// The index of each of this NFA's look-arounds among those of the whole pattern.
    pub arounds: Vec<usize>,
    pub contexts: Vec<u32>,
    pub first_kind: usize,
}

impl NfaTables {
    /// Encodes a graph. `around` maps the index of a look-around in the graph to its index in the pattern.
    /// The caller fills in `contexts`, `first_kind` and the summary's `names`.
    pub fn new(
        graph: &Graph,
        units: Units<'_>,
        toward: Toward,
        around: &dyn Fn(usize) -> usize,
    ) -> Self {
        let mut data = Data { words: vec![0], ..Data::default() };
        // A transition has few bits to point to its tags, so the lists of tags go in before the classes.
        let mut epsilons = Vec::new();
        let mut known = FxHashMap::default();
        let mut places = Vec::new();
        for list in &graph.transitions {
            places
                .push(*known.entry(list).or_insert_with(|| append(list, &mut epsilons, &mut data)));
        }

        let mut states = Vec::new();
        let mut arounds = Vec::new();
        let mut threads = 0;
        for (state, &place) in graph.states.iter().zip(&places) {
            let (kind, argument) = match *state {
                State::Step(set, _) => {
                    threads += 1;
                    let is_wide =
                        matches!(units, Units::Raw(sets) if matches!(sets[set], Set::Chars(_)));
                    let kind = if is_wide { StateKind::Char } else { StateKind::Take };
                    (kind, data.class(set, units))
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
            states.extend([kind.with_epsilons(place), to_u32(argument)]);
        }
        states.extend([StateKind::Split.with_epsilons(places[graph.states.len()]), 0]);
        Self {
            states,
            epsilons,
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

/// Encodes a list of transitions at the end of `epsilons`, and returns where it begins.
fn append(list: &[Transition], epsilons: &mut Vec<u32>, data: &mut Data) -> u32 {
    let place = to_u32(epsilons.len());
    for (index, transition) in list.iter().enumerate() {
        let epsilon = Epsilon::new(transition.to, data.tags(&transition.tags));
        let epsilon = if index + 1 == list.len() { epsilon.as_last() } else { epsilon };
        epsilons.push(to_u32(epsilon.0));
    }
    place
}

/// These symbols as a bitmap, which has a bit for each symbol of the alphabet and for the edge of the input.
pub fn class(symbols: impl Iterator<Item = Symbol>, alphabet: &Alphabet) -> Vec<u32> {
    let mut bits = vec![0; alphabet.end() / 32 + 1];
    symbols.for_each(|symbol| bits[symbol / 32] |= 1 << (symbol % 32));
    bits
}

/// The table that states and transitions point into. Each method returns the place of a value, and adds the
/// value if it is new.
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
                    let bytes = sets[set].single_bytes().bitmap();
                    let bounds = sets[set].bounds();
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

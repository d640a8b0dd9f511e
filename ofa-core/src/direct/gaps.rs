//! Turns a repeated class that may have to give members back into a *gap*, such as the `.*` of `.*:`.
//!
//! A gap does not try the rest of the pattern after each member. It probes for *stops*, which are the places
//! where the rest could begin.

use super::classes::{self, Class, Wide};
use super::code::{Block, Gap, Op, Probe};
use super::lower::{Lowerer, Rest};
use super::probes::{Probes, Test};
use crate::base::byte_set::ByteSet;
use crate::base::ids::SetId;
use crate::base::options::Haystack;
use crate::syntax::Greed;

/// A first byte with at least this chance is a poor sign of a stop, and a second byte is tested too.
const COMMON_CHANCE: f64 = 0.01;
/// The second byte is only of use if its chance is below this.
const TELLING_CHANCE: f64 = 0.25;
/// Most operations in the test of the second byte.
const MOST_OPERATIONS: usize = 6;
/// Most bytes of the text after a gap that are considered for a probe.
const LONGEST_WINDOW: usize = 8;

impl Lowerer<'_> {
    /// The gap of up to `max` members of a set, before `rest`.
    pub fn gap(&mut self, set: SetId, max: Option<usize>, greed: Greed, rest: Rest) -> Block {
        let class = self.class_for_run(set, max);
        let is_wide = class.wide != Wide::None;
        let followers = self.possible(rest.follow.next().guard.bytes);
        let wanted = match greed {
            Greed::Greedy => {
                self.possible(self.analysis.after_giving_back(set, rest.follow).guard.bytes)
            }
            Greed::Lazy => followers,
        };
        let first = Test { offset: 0, bytes: first_bytes_of_stops(&class, greed, wanted) };
        let second = self.second_test(first.bytes, &rest.block);
        let stops = [Some(first), second].into_iter().flatten().map(|it| self.probe(it)).collect();
        let required = self.required_probes();

        // A gap that begins inside a character has a stop there, which no other has tried.
        let has_all_stops = !(is_wide && followers.meets(ByteSet::CONTINUATION));
        let remembers = max.is_none() && has_all_stops && !self.place.has_state;
        let memory = remembers.then_some(self.memories);
        self.memories += usize::from(remembers);
        self.note_choice(max.map_or(usize::MAX, |max| max + 1));
        Block::of(Op::Gap(Box::new(Gap {
            class: self.classes.intern(&class),
            max,
            greed,
            stops,
            required,
            memory,
            restored: self.place.repeated.clone().unwrap_or_default(),
            rest: self.parts.nested(rest.block, 1),
        })))
    }

    /// Records the last literal of a block that every match has to pass, unless a later literal is known.
    pub fn note_required(&mut self, block: &Block) {
        let text = |op: &Op| match op {
            Op::Literal(_) | Op::Caseless(_) => Some(leading_bytes(op).0).filter(|it| it.len() > 1),
            _ => None,
        };
        if self.required.is_none() {
            self.required = block.ops.iter().rev().find_map(text);
        }
    }

    /// The subset of `bytes` that can stand at a position where a match goes on.
    fn possible(&self, bytes: ByteSet) -> ByteSet {
        match self.haystack {
            Haystack::Text => bytes.intersection(ByteSet::CONTINUATION.complement()),
            Haystack::Bytes => bytes,
        }
    }

    fn probe(&mut self, Test { offset, bytes }: Test) -> Probe {
        Probe { offset, class: self.classes.intern(&Class::of_bytes(bytes)) }
    }

    /// The rarest of the later bytes with which `rest` begins, if the first is common.
    fn second_test(&self, first: ByteSet, rest: &Block) -> Option<Test> {
        let window = self.window(rest);
        let chance = |test: &Test| self.model.chance(test.bytes);
        let tests = window.into_iter().enumerate().map(|(offset, bytes)| Test { offset, bytes });
        let tests = tests.take(LONGEST_WINDOW).skip(1);
        let cheap = tests.filter(|test| classes::operations(test.bytes) <= MOST_OPERATIONS);
        let rarest = cheap.min_by(|a, b| chance(a).total_cmp(&chance(b)))?;
        (self.model.chance(first) >= COMMON_CHANCE && chance(&rarest) < TELLING_CHANCE)
            .then_some(rarest)
    }

    /// What can stand at each of the first offsets of a block, as far as that is plain to see.
    fn window(&self, block: &Block) -> Vec<ByteSet> {
        let mut window = Vec::new();
        // After a class with members outside ASCII, the next byte may still belong to one of those.
        let mut inside = ByteSet::EMPTY;
        for op in &block.ops {
            let (bytes, extent) = match op {
                Op::Take(class) => (vec![self.classes[*class].first_bytes()], Extent::Whole),
                Op::TakeAll(class, _) | Op::Run { class, may_be_empty: false, .. } => {
                    (vec![self.classes[*class].first_bytes()], Extent::Start)
                }
                _ => leading_bytes(op),
            };
            if let (Some(first), false) = (bytes.first(), inside.is_empty()) {
                window.push(first.union(inside));
                break;
            }
            window.extend(bytes);
            if extent == Extent::Start || window.len() >= LONGEST_WINDOW {
                break;
            } else if matches!(op, Op::Take(class) if self.classes[*class].wide != Wide::None) {
                inside = ByteSet::NON_ASCII;
            }
        }
        window
    }

    /// The probes for the text that every match requires. A gap only asks for that if it is repeated, or if
    /// what follows it can go back much too.
    fn required_probes(&mut self) -> Option<Vec<Probe>> {
        let is_costly = self.is_metered() || self.place.repeated.is_some();
        let text = self.required.as_ref().filter(|_| is_costly)?;
        let tests = Probes::for_text(text, &self.model)?;
        Some(tests.into_iter().map(|test| self.probe(test)).collect())
    }
}

/// The bytes of `wanted` that a gap has to stop at, and any others of it that make the test quicker.
fn first_bytes_of_stops(class: &Class, greed: Greed, wanted: ByteSet) -> ByteSet {
    // On its way back, a gap would otherwise stop inside one of its characters.
    let has_inner_bytes = class.wide != Wide::None && greed == Greed::Greedy;
    let most = if has_inner_bytes {
        wanted.intersection(ByteSet::CONTINUATION.complement())
    } else {
        wanted
    };
    let least = most.intersection(class.first_bytes());
    if classes::operations(most) < classes::operations(least) { most } else { least }
}

/// How much of what an operation reads is known: all of it, or only its start.
#[derive(PartialEq, Eq)]
enum Extent {
    Whole,
    Start,
}

/// The bytes that an operation can take at each of its first offsets.
fn leading_bytes(op: &Op) -> (Vec<ByteSet>, Extent) {
    match op {
        Op::Tag(_) | Op::Clear(_) | Op::Look(_) | Op::Peek { .. } => (Vec::new(), Extent::Whole),
        Op::Literal(text) => (text.iter().copied().map(ByteSet::of).collect(), Extent::Whole),
        Op::Bytes(sets) => (sets.clone(), Extent::Whole),
        Op::Caseless(caseless) => {
            let has_one_length = |letter: &&u8| !caseless.is_wide || !b"ks".contains(letter);
            let cases = |letter: &u8| [*letter, letter.to_ascii_uppercase()].into_iter().collect();
            let bytes: Vec<_> =
                caseless.text.iter().take_while(has_one_length).map(cases).collect();
            let extent =
                if bytes.len() == caseless.text.len() { Extent::Whole } else { Extent::Start };
            (bytes, extent)
        }
        _ => (Vec::new(), Extent::Start),
    }
}

//! Textbook searches of an NFA, for what `regex` cannot answer: end positions, and look-around.
//!
//! The NFA and the meaning of its assertions are regex-automata's. So a Unicode word boundary next
//! to invalid UTF-8 holds here exactly where it holds in `regex`, and loops have its priorities. A
//! look-around is an empty group of that NFA, which is only passed where its own NFA says so.

use std::collections::HashSet;
use std::ops::Range;

use regex_automata::nfa::thompson::{NFA, State};
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::{Capture, Hir, HirKind, Repetition};

use crate::Haystack;
use crate::syntax::Around;

pub(crate) type Groups = Vec<Option<Range<usize>>>;

/// One pattern, or the body of a look-around.
#[derive(Debug)]
pub(crate) struct Reference {
    nfa: NFA,
    haystack: Haystack,
    groups: usize,
    /// Each with the index of its group.
    arounds: Vec<(u32, Around, Self)>,
}

/// A pattern and one input.
pub(crate) struct Run<'a> {
    pattern: &'a Reference,
    input: &'a [u8],
    /// For each look-around, whether it holds at each position.
    truths: Vec<Vec<bool>>,
}

impl Reference {
    pub(crate) fn new(haystack: Haystack, hir: &Hir) -> Self {
        let (mut arounds, groups) = (Vec::new(), 1 + last_group(hir) as usize);
        let hir = without_bodies(hir, &mut |index, around, body| {
            arounds.push((index, around, Self::new(haystack, body)));
        });
        let nfa = NFA::compiler().configure(NFA::config().utf8(false)).build_from_hir(&hir);
        Self { nfa: nfa.expect("the NFA builds"), haystack, groups, arounds }
    }

    /// The same for a pattern that has more groups than its tree.
    pub(crate) fn with_groups(self, groups: Option<usize>) -> Self {
        Self { groups: groups.unwrap_or(self.groups), ..self }
    }

    pub(crate) fn on<'a>(&'a self, input: &'a [u8]) -> Run<'a> {
        let truth = |(_, around, body): &(u32, Around, Self)| {
            let (run, mut holds) = (body.on(input), vec![around.is_negated; input.len() + 1]);
            let places = if around.is_behind { run.ends(0).collect() } else { run.starts() };
            for at in places {
                holds[at] = !around.is_negated;
            }
            holds
        };
        Run { pattern: self, input, truths: self.arounds.iter().map(truth).collect() }
    }
}

fn last_group(hir: &Hir) -> u32 {
    let own = match hir.kind() {
        HirKind::Capture(group) if Around::of(group).is_none() => group.index,
        _ => 0,
    };
    hir.kind().subs().iter().map(last_group).fold(own, u32::max)
}

fn without_bodies(hir: &Hir, on_around: &mut dyn FnMut(u32, Around, &Hir)) -> Hir {
    let mut parts = |all: &[Hir]| all.iter().map(|it| without_bodies(it, on_around)).collect();
    match hir.kind() {
        HirKind::Concat(all) => Hir::concat(parts(all)),
        HirKind::Alternation(all) => Hir::alternation(parts(all)),
        HirKind::Repetition(repeat) => {
            Hir::repetition(Repetition::with(repeat, without_bodies(&repeat.sub, on_around)))
        }
        HirKind::Capture(group) => {
            let sub = match Around::of(group) {
                Some(around) => {
                    on_around(group.index, around, &group.sub);
                    Hir::empty()
                }
                None => without_bodies(&group.sub, on_around),
            };
            Hir::capture(Capture { index: group.index, name: group.name.clone(), sub: sub.into() })
        }
        _ => hir.clone(),
    }
}

impl Run<'_> {
    /// The ends of the matches that start at or after `start`, ascending.
    pub(crate) fn ends(&self, start: usize) -> impl Iterator<Item = usize> {
        self.simulate(start, self.input.len())
    }

    pub(crate) fn is_full_match(&self) -> bool {
        self.simulate(0, 0).last() == Some(self.input.len())
    }

    /// The positions at which a match starts. They are worked out from the end of the input.
    fn starts(&self) -> Vec<usize> {
        let states = self.pattern.nfa.states().len();
        let (mut later, mut starts) = (vec![false; states], Vec::new());
        for at in (0..=self.input.len()).rev() {
            let (mut here, mut sources) = (vec![false; states], vec![Vec::new(); states]);
            let mut pending = Vec::new();
            for id in (0..states).map(StateID::must) {
                let mut is_good = false;
                let is_final = self.visit(id, at, &mut |next, position| {
                    if position == at {
                        sources[next].push(id);
                    } else {
                        is_good |= later[next];
                    }
                });
                pending.extend((is_final || is_good).then_some(id));
            }
            while let Some(id) = pending.pop() {
                if !std::mem::replace(&mut here[id], true) {
                    pending.append(&mut sources[id]);
                }
            }
            starts.extend(here[self.pattern.nfa.start_anchored()].then_some(at));
            later = here;
        }
        starts
    }

    fn simulate(&self, first: usize, last_start: usize) -> impl Iterator<Item = usize> {
        let Reference { nfa, haystack, .. } = self.pattern;
        let mut seen_at = vec![usize::MAX; nfa.states().len()];
        let (mut pending, mut stepped) = (Vec::new(), Vec::new());
        (first..=self.input.len()).filter(move |&at| {
            if at <= last_start {
                pending.push(nfa.start_anchored());
            }
            let mut matched = false;
            while let Some(id) = pending.pop() {
                if std::mem::replace(&mut seen_at[id], at) != at {
                    matched |= self.visit(id, at, &mut |next, position| {
                        if position == at { &mut pending } else { &mut stepped }.push(next);
                    });
                }
            }
            std::mem::swap(&mut pending, &mut stepped);
            matched && haystack.is_boundary(self.input, at)
        })
    }

    /// The leftmost-first match from `start` on, by backtracking.
    pub(crate) fn captures(&self, start: usize) -> Option<Groups> {
        let Reference { nfa, haystack, .. } = self.pattern;
        let mut seen = HashSet::new();
        let mut starts =
            (start..=self.input.len()).filter(|&at| haystack.is_boundary(self.input, at));
        // Each way has the number of writes to slots that lie behind it.
        let (mut ways, mut writes) = (Vec::new(), Vec::new());
        loop {
            let (id, at, written) =
                ways.pop().or_else(|| Some((nfa.start_anchored(), starts.next()?, 0)))?;
            if !seen.insert((id, at)) {
                continue;
            }
            writes.truncate(written);
            if let State::Capture { slot, .. } = nfa.state(id) {
                writes.push((slot.as_usize(), at));
            }
            let first = ways.len();
            if self.visit(id, at, &mut |next, position| ways.push((next, position, writes.len()))) {
                break;
            }
            ways[first..].reverse();
        }
        let mut slots = vec![None; nfa.group_info().slot_len().max(2 * self.pattern.groups)];
        for (slot, at) in writes {
            slots[slot] = Some(at);
        }
        Some(
            slots
                .chunks(2)
                .take(self.pattern.groups)
                .map(|ends| Some(ends[0]?..ends[1]?))
                .collect(),
        )
    }

    /// Gives the successors of a state with their positions, the preferred first. Returns whether it
    /// is final.
    fn visit(&self, id: StateID, at: usize, go: &mut impl FnMut(StateID, usize)) -> bool {
        let Self { pattern: Reference { nfa, arounds, .. }, input, truths } = self;
        let (stepped, same) = match nfa.state(id) {
            State::ByteRange { trans } => (trans.matches(input, at).then_some(trans.next), &[][..]),
            State::Sparse(transitions) => (transitions.matches(input, at), &[][..]),
            State::Dense(transitions) => (transitions.matches(input, at), &[][..]),
            State::Look { look, next } if nfa.look_matcher().matches(*look, input, at) => {
                (None, &[*next][..])
            }
            State::Union { alternates } => (None, &alternates[..]),
            State::BinaryUnion { alt1, alt2 } => (None, &[*alt1, *alt2][..]),
            State::Capture { next, group_index, .. } => {
                let around = arounds.iter().position(|it| it.0 == group_index.as_u32());
                (None, &[*next][..usize::from(around.is_none_or(|around| truths[around][at]))])
            }
            State::Match { .. } => return true,
            State::Look { .. } | State::Fail => (None, &[][..]),
        };
        if let Some(next) = stepped {
            go(next, at + 1);
        }
        for &next in same {
            go(next, at);
        }
        false
    }
}

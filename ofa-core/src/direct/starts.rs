//! How direct code finds the starts that are worth trying.
//!
//! The code finds a candidate, with probes for the filter's stretch or at the end of the input, and looks
//! back from there to the first possible start. After a try has failed, it passes over the starts that would
//! fail too.

use ofa_common::nfa::{Toward, Wanted};
use ofa_common::text::{Side, Truth};

use super::classes::{Class, Wide};
use super::code::{Candidates, Confirmed, Ending, Probe, Reach, Starts};
use super::follow::Next;
use super::literals::only_member;
use super::probes::{Probes, Test, run_loses_to_kernel};
use super::source::{Anywhere, Source};
use crate::alphabet::text_model::TextModel;
use crate::base::byte_set::ByteSet;
use crate::base::ids::{ClassId, Interner};
use crate::base::options::Haystack;
use crate::syntax::{Around, Expr, Look, Repeat};
use crate::vector::{self, Filter, Run};

/// If a match that ends with the input is expected to start within this many bytes of that end, no filter is
/// needed.
const NEAR_THE_END: f64 = 24.0;
/// A pattern with a long reach is mostly a format, which matches from the start of its line. Looking back
/// over this many runs costs more than a try at the first start.
const LONG_REACH: usize = 3;
/// That try is only made if the first byte of a match has less than this chance, so that it mostly fails at
/// once where it is wrong.
const RARE_START: f64 = 0.25;
/// The characters of one or two scripts begin with no more than this many distinct bytes.
const FEW_FIRST_BYTES: usize = 4;

impl Starts {
    /// How the code finds its starts, unless a reverse DFA would find the start sooner. `first` is what every
    /// match begins with.
    pub(super) fn new(
        source: &Source<'_>,
        anywhere: Anywhere<'_>,
        first: Next,
        is_metered: bool,
        model: &TextModel,
        classes: &mut Interner<ClassId, Class>,
    ) -> Option<Self> {
        let Source { expr, sets, .. } = *source;
        let mut first_bytes = first.guard.bytes;
        if source.haystack == Haystack::Text {
            first_bytes = first_bytes.intersection(ByteSet::CONTINUATION.complement());
        }
        let passed_over = passed_over(source, first).map(|class| classes.intern(&class));
        let mut class = |bytes| classes.intern(&Class::of_bytes(bytes));
        let mut starts = Self {
            candidates: Candidates::Everywhere,
            confirmed: None,
            behind: 0,
            lead: 0,
            reach: Vec::new(),
            tries_first: false,
            idle: (first_bytes != ByteSet::ALL).then(|| class(first_bytes.complement())),
            passed_over,
            wide_first: None,
            needs_shared_filter: false,
        };
        let from_the_end = last_bytes(source).map(|_| vector::reach_from_the_end(expr, sets));
        let is_near = |reach: &Vec<Run>| {
            reach.iter().map(|run| run.expected_len(model)).sum::<f64>() <= NEAR_THE_END
        };
        let from_the_end = from_the_end.filter(is_near);
        let has_few_starts =
            from_the_end.is_some() || anywhere.filter.is_some_and(Filter::is_sparse);
        if anywhere.has_reverse_dfa && (is_metered || !has_few_starts) {
            return None;
        }
        let probes = match (from_the_end, anywhere.filter) {
            (Some(runs), _) => {
                starts.candidates = Candidates::End;
                starts.reach = reach(&runs, &mut class);
                None
            }
            (None, Some(filter)) => {
                let probes = Probes::new(&filter.sequences, model);
                starts.needs_shared_filter = match &probes {
                    Some(probes) => probes.lose_to_kernel(filter.rate),
                    None => {
                        filter.is_sparse()
                            && run_loses_to_kernel(model.chance(first_bytes), filter.rate)
                    }
                };
                starts.behind = filter.behind;
                starts.lead = filter.lead;
                starts.reach = reach(&filter.reach, &mut class);
                starts.confirmed = probes.as_ref().and_then(|it| Confirmed::new(filter, it));
                starts.tries_first =
                    filter.reach.len() >= LONG_REACH && model.chance(first_bytes) < RARE_START;
                probes
            }
            (None, None) if first.guard.may_end => None,
            (None, None) => Probes::new(&[vec![first_bytes]], model),
        };
        if let Some(Probes { alternatives, .. }) = probes {
            let mut probe = |&Test { offset, bytes }: &Test| Probe { offset, class: class(bytes) };
            let probes = alternatives.iter().map(|tests| tests.iter().map(&mut probe).collect());
            starts.candidates = Candidates::Probes(probes.collect());
        }
        if !starts.looks_back() {
            starts.wide_first = wide_first(source).map(|class| classes.intern(&class));
        }
        Some(starts)
    }

    /// Whether the candidates are those of the pattern's filter, so that a shared kernel can find them too.
    pub fn takes_candidates(&self) -> bool {
        !matches!(self.candidates, Candidates::End)
    }

    /// Whether a match can start before its candidate.
    pub fn looks_back(&self) -> bool {
        !self.reach.is_empty()
    }

    /// Whether a run of idle bytes is passed at once. Otherwise the probes do that.
    pub fn passes_idle_runs(&self) -> bool {
        self.looks_back() || matches!(self.candidates, Candidates::Everywhere)
    }
}

impl Confirmed {
    /// The longest text in the filter's stretch, unless the probes test all of it or a try would at once.
    fn new(filter: &Filter, probes: &Probes) -> Option<Self> {
        let stretch = vector::union_of(&filter.sequences);
        let offsets: Vec<_> = (0..stretch.len()).collect();
        let texts = offsets.split(|&offset| stretch[offset].len() != 1);
        let longest = texts.max_by_key(|text| text.len())?;
        let is_probed = |&offset: &usize| {
            probes.alternatives.iter().all(|tests| tests.iter().any(|test| test.offset == offset))
        };
        let is_wanted = !filter.reach.is_empty() && !longest.iter().all(is_probed);
        is_wanted.then(|| Self {
            offset: longest[0],
            text: longest.iter().flat_map(|&offset| stretch[offset].iter()).collect(),
        })
    }
}

impl Ending {
    /// What the input has to end with, if every match ends with the input.
    pub(super) fn new(source: &Source<'_>, classes: &mut Interner<ClassId, Class>) -> Option<Self> {
        let last = last_bytes(source)?;
        let items = source.expr.items();
        let member = |item: &&Expr| match item {
            Expr::Set(set) => only_member(&source.sets[*set]),
            _ => None,
        };
        let before_the_end = items.strip_suffix(&[&Expr::Look(Look::END)]).unwrap_or_default();
        let characters: Vec<_> = before_the_end.iter().rev().map_while(member).collect();
        let text: Vec<_> = characters.into_iter().rev().flatten().collect();
        if text.len() > 1 {
            return Some(Self::Text(text));
        }
        Some(Self::Byte(classes.intern(&Class::of_bytes(with_all_wide(last)))))
    }
}

/// What the last byte of the input has to be, if every match ends with that.
fn last_bytes(source: &Source<'_>) -> Option<ByteSet> {
    let ends_with_input = source.expr.requires_look(Look::END);
    let last =
        ends_with_input.then(|| vector::edge_bytes(source.expr, source.sets, Toward::Behind))?;
    (last != ByteSet::ALL).then_some(last)
}

/// Widens a class that mixes ASCII and other bytes to all bytes outside ASCII, which are one range. That
/// spares many small ranges, in a test that may pass too much.
fn with_all_wide(bytes: ByteSet) -> ByteSet {
    let is_mixed = bytes.meets(ByteSet::ASCII) && bytes.meets(ByteSet::NON_ASCII);
    if is_mixed { bytes.union(ByteSet::NON_ASCII) } else { bytes }
}

/// A reach as direct code has it. `class` interns a class of bytes.
pub(super) fn reach(runs: &[Run], mut class: impl FnMut(ByteSet) -> ClassId) -> Vec<Reach> {
    runs.iter()
        .map(|run| Reach { class: class(with_all_wide(run.bytes)), max: run.max_bytes })
        .collect()
}

/// The class of a run that rules out its other starts once its first has failed.
///
/// If the pattern begins with assertions, those are the bytes after which they cannot hold. If it begins with
/// any number of a class, a match from inside that run would be one from its first start too.
fn passed_over(source: &Source<'_>, first: Next) -> Option<Class> {
    let items = source.expr.items();
    if let Expr::Repeat(Repeat { min, max: None, .. }, body) = items.first()? {
        let [Expr::Set(set)] = body.items()[..] else { return None };
        let class = Class::of(&source.sets[*set], source.haystack);
        if *min == 0 && source.haystack == Haystack::Bytes {
            // A match can start inside one of its characters, where no run from an earlier start ends.
            return Some(Class::of_bytes(class.bytes));
        }
        return Some(class.as_run_of_bytes().map_or(class, Class::of_bytes));
    }
    let assertions = items.iter().map_while(|item| forbidden_before(item, source, first));
    let bytes = assertions.fold(ByteSet::EMPTY, ByteSet::union);
    (!bytes.is_empty()).then(|| Class::of_bytes(bytes))
}

/// The class of the first character of every match, if that has only some of those outside ASCII.
fn wide_first(source: &Source<'_>) -> Option<Class> {
    let mut expr = source.expr;
    let set = loop {
        let is_assertion = |item: &&Expr| matches!(item, Expr::Look(_) | Expr::Around(..));
        match expr.items().into_iter().find(|item| !is_assertion(item))? {
            Expr::Set(set) => break &source.sets[*set],
            Expr::Repeat(Repeat { min: 1.., .. }, body) => expr = body,
            _ => return None,
        }
    };
    // Probes find a few characters by their bytes.
    let is_large = set.first_bytes().intersection(ByteSet::NON_ASCII).len() > FEW_FIRST_BYTES;
    let class = Class::of(set, source.haystack);
    (is_large && matches!(class.wide, Wide::Common(_) | Wide::Listed(_))).then_some(class)
}

/// If this is an assertion, the bytes after which it fails wherever `first` follows.
fn forbidden_before(item: &Expr, source: &Source<'_>, first: Next) -> Option<ByteSet> {
    match item {
        Expr::Look(Look::Plain(Truth(truth))) => {
            let followers = first.sides();
            let fails =
                |before| followers.iter().all(|&after| truth & Truth::bit(before, after) == 0);
            let ascii: ByteSet = (0..0x80).filter(|&byte| fails(Side::of_byte(byte))).collect();
            let is_any_wide =
                [Side::UnicodeWord, Side::Other, Side::Invalid].into_iter().all(fails);
            Some(if is_any_wide { ascii.union(ByteSet::NON_ASCII) } else { ascii })
        }
        Expr::Around(Around { toward: Toward::Behind, wanted, .. }, body) => {
            let Expr::Set(set) = **body else { return Some(ByteSet::EMPTY) };
            let members = source.sets[set].single_bytes();
            let forbidden = if *wanted == Wanted::Match { members.complement() } else { members };
            Some(forbidden.intersection(ByteSet::ASCII))
        }
        Expr::Around(..) => Some(ByteSet::EMPTY),
        _ => None,
    }
}

//! Picks what triggers each member of a set, among the stretches that its matches hold.
//!
//! The cheapest stretch gives the member's *keys*: it only runs where one of them is found. A few other
//! stretches are its *conditions*, which a line has to hold too, as in RE2's `FilteredRE2`.
//!
//! A *rate* is the share of positions that the text model gives a stretch. A *weight* is that share for input
//! which resembles the set: what many members spell out is common there, so the weight grows with their
//! number.

use ofa_common::keys::{TESTED_BYTES, WINDOW_BYTES};

use super::choices::{Choice, Chooser};
use super::grams::{GramCounts, literal_len};
pub use super::key_window::Key;
use super::key_window::Windowed;
use super::prefixes::Purpose;
use super::reach::Run;
use super::sequences::Sequence;
use crate::alphabet::text_model::{self, DATA_RATE, TextModel};
use crate::base::byte_set::ByteSet;
use crate::base::sort::Sort;
use crate::syntax::{Expr, Look, Sets};

/// A stretch gives no keys if its rate is this high.
const COMMONEST_KEYS: f64 = 0.03;
/// A stretch gives no keys if the rate of its windows is this high.
const COMMONEST_WINDOWS: f64 = 0.15;
/// An anchored member is triggered by its start if the rate of that is below this.
const RARE_START: f64 = 0.05;
/// Keys further into an anchored member need a pass over the input, so they have to be this many times rarer
/// than its start.
const WORTH_A_PASS: f64 = 500.0;
/// A member gets conditions if its keys weigh more than this.
const COMMON_KEYS: f64 = 1.5 * LEAST_WEIGHT;
/// Most conditions of a member.
const CONDITIONS: usize = 3;
/// Most windows in a condition.
const CONDITION_WINDOWS: usize = 32;
/// The rate of a condition's windows has to be below this.
const COMMONEST_CONDITION: f64 = 0.002;
/// A window with fewer literal bytes only tells a kind of data, such as a number or a UUID. It is no
/// condition.
const SHORTEST_TEXT: usize = 3;
/// The cost of looking up a window that the pass has found, in bytes of a DFA.
const HIT_COST: f64 = 3.0;
/// The cost of running a member, beside its look-back, in bytes of a DFA.
const RUN_COST: f64 = 16.0;
/// The cost of a look-back counts up to this many bytes.
const LONG_REACH: f64 = 256.0;
/// Any key weighs at least this, for its place in the tables.
const LEAST_WEIGHT: f64 = 2e-5;

/// Keys are cut short rather than branch into more than this many.
const FEW_KEYS: usize = 8;
/// Keys only branch if that makes them this many times rarer.
const WORTH_BRANCHES: f64 = 4.0;
/// A stretch of one or two bytes has no gram to count its members by, and is taken to have this many.
const USERS_OF_A_PAIR: f64 = 16.0;
/// A search for the leftmost match reads at most this far past a match, for the keys of matches that start
/// earlier.
const LONGEST_NEAR_REACH: usize = 512;

/// What triggers a member.
pub enum Trigger {
    /// The member is anchored, and begins with one of these keys.
    AtStart(Vec<Key>),
    /// Every match holds one of the keys, within `reach` of its start.
    Keys {
        keys: Vec<Key>,
        reach: Reach,
        /// Every match also has one window of each of these lists.
        conditions: Vec<Condition>,
    },
    /// The member has no rare stretch, and has to run everywhere.
    Everywhere,
}

impl Trigger {
    pub fn reach(&self) -> Option<&Reach> {
        if let Self::Keys { reach, .. } = self { Some(reach) } else { None }
    }
}

/// Windows of which every match of a member has one.
pub struct Condition {
    pub windows: Vec<Sequence>,
    pub weight: f64,
}

/// What can lie between the start of a match and the window of its key.
#[derive(Clone, Copy)]
pub struct Reach {
    /// All the bytes that can lie there.
    pub bytes: ByteSet,
    /// The least offset of a window from the start of its match.
    pub min: usize,
    /// The greatest such offset, if there is a bound.
    pub max: Option<usize>,
    /// Another bound on what lies there: the class of the long runs, with the short runs as its exceptions.
    pub mostly: LooseClass,
}

/// Any number of bytes of a class, with up to `others` other bytes among them.
#[derive(Clone, Copy)]
pub struct LooseClass {
    pub class: ByteSet,
    pub others: usize,
}

impl LooseClass {
    fn of(runs: &[Run], others: usize) -> Self {
        let short = |run: &Run| run.max_bytes.filter(|&max| max <= LONGEST_NEAR_REACH);
        Self {
            class: runs.iter().filter(|run| short(run).is_none()).map(|run| run.bytes).collect(),
            others: others + runs.iter().filter_map(short).sum::<usize>(),
        }
    }

    /// A bound that covers both.
    pub fn or(self, other: Self) -> Self {
        Self { class: self.class.union(other.class), others: self.others.max(other.others) }
    }
}

impl Reach {
    /// The bound to use for a far reach. The class of all its bytes is tight, unless its short runs add so
    /// many bytes that it covers whole texts, as in `\s*".{0,9}`.
    pub fn far_bound(&self) -> LooseClass {
        let is_loose =
            text_model::crosses_lines(self.bytes) && self.bytes.len() > 2 * self.mostly.class.len();
        if is_loose { self.mostly } else { LooseClass { class: self.bytes, others: 0 } }
    }

    /// Whether the reach is so long that a search for the leftmost match bounds it by its bytes, and not by
    /// its length.
    pub fn is_far(&self) -> bool {
        self.max.is_none_or(|max| max > LONGEST_NEAR_REACH)
    }
}

/// A stretch that could give the keys of a member, or a condition.
struct Candidate {
    sequences: Vec<Windowed>,
    reach: Reach,
    /// The rate of the windows.
    window_rate: f64,
    /// The rate of the whole sequences.
    rate: f64,
    /// The weight of the whole sequences.
    weight: f64,
    /// The expected cost for each byte of input, of hits of the windows and runs of the member.
    cost: f64,
}

/// What triggers each of these members.
pub fn triggers(exprs: &[&Expr], sets: &Sets, model: &TextModel) -> Vec<Trigger> {
    let mut chooser = Chooser::new(sets, model, Purpose::Keys);
    let mut grams = GramCounts::default();
    // The grams of all members are counted first, since each member's weights depend on them.
    let mut all = Vec::new();
    for (member, expr) in exprs.iter().enumerate() {
        chooser.renew_work();
        let start = expr
            .requires_look(Look::START)
            .then(|| cut_short(&chooser.at_start(expr).sequences, model));
        let is_rare = start.as_ref().is_some_and(|sequences| rate(sequences, model) < RARE_START);
        let choices = if is_rare { Vec::new() } else { chooser.all(expr, 0) };
        choices
            .iter()
            .flat_map(|choice| &choice.sequences)
            .for_each(|sequence| grams.add(sequence, member));
        all.push((start, choices));
    }
    let trigger = |(start, choices): (Option<Vec<Sequence>>, Vec<Choice>)| {
        let commonest =
            start.as_ref().map_or(COMMONEST_KEYS, |it| rate(it, model).min(1.0) / WORTH_A_PASS);
        let mut candidates: Vec<_> =
            choices.iter().map(|it| Candidate::new(it, &grams, model)).collect();
        candidates.retain(|it| it.rate < commonest && it.window_rate < COMMONEST_WINDOWS);
        let at_start = |sequences: Vec<Sequence>| {
            sequences.into_iter().map(|sequence| Windowed { sequence, offset: 0 }.key()).collect()
        };
        by_keys(candidates)
            .or_else(|| start.map(at_start).map(Trigger::AtStart))
            .unwrap_or(Trigger::Everywhere)
    };
    all.into_iter().map(trigger).collect()
}

/// Takes the cheapest candidate for the keys, and the lightest others for the conditions.
fn by_keys(mut candidates: Vec<Candidate>) -> Option<Trigger> {
    candidates.order_by(|a, b| a.cost.total_cmp(&b.cost));
    let (best, others) = candidates.split_first_mut()?;
    others.order_by(|a, b| a.weight.total_cmp(&b.weight));
    let mut conditions = Vec::<Condition>::new();
    let mut taken = best.windows();
    for other in others.iter().filter(|_| best.weight > COMMON_KEYS) {
        let windows = other.windows();
        let is_telling = other.window_rate < COMMONEST_CONDITION
            && windows.len() <= CONDITION_WINDOWS
            && windows.iter().all(|it| literal_len(it) >= SHORTEST_TEXT);
        if is_telling
            && conditions.len() < CONDITIONS
            && !windows.iter().any(|it| taken.contains(it))
        {
            taken.extend_from_slice(&windows);
            conditions.push(Condition { windows, weight: other.weight });
        }
    }
    Some(Trigger::Keys {
        keys: best.sequences.iter().map(Windowed::key).collect(),
        reach: best.reach,
        conditions,
    })
}

fn rate(sequences: &[Sequence], model: &TextModel) -> f64 {
    sequences.iter().map(|sequence| spelt_rate(sequence, model)).sum()
}

/// The rate of a sequence, which is 0 if the input is not expected to have one of its classes.
fn spelt_rate(sequence: &[ByteSet], model: &TextModel) -> f64 {
    if sequence.iter().all(|&class| model.expects(class)) { model.rate(sequence) } else { 0.0 }
}

/// The sequences, cut short where they would branch into many. None of the results is a prefix of another.
fn cut_short(sequences: &[Sequence], model: &TextModel) -> Vec<Sequence> {
    let cut = |len: usize| {
        let mut cut: Vec<Sequence> =
            sequences.iter().map(|it| it[..it.len().min(len)].to_vec()).collect();
        cut.order();
        cut.dedup_by(|longer, shorter| longer.starts_with(shorter));
        cut
    };
    let whole = cut(usize::MAX);
    if whole.len() == 1 {
        return whole;
    }
    // Branches that tell little would each be hit by the same text.
    let commonest = WORTH_BRANCHES * rate(&whole, model);
    let is_as_good = |cut: &Vec<Sequence>| cut.len() < whole.len() && rate(cut, model) < commonest;
    if let Some(fewer) = (SHORTEST_TEXT..WINDOW_BYTES).map(cut).find(is_as_good) {
        return fewer;
    } else if whole.len() <= FEW_KEYS {
        return whole;
    }
    let shortest = cut(WINDOW_BYTES);
    let longer = [whole, cut(WINDOW_BYTES + TESTED_BYTES / 2)];
    longer.into_iter().find(|it| it.len() <= shortest.len().max(FEW_KEYS)).unwrap_or(shortest)
}

impl Candidate {
    fn new(choice: &Choice, grams: &GramCounts, model: &TextModel) -> Self {
        let before = choice.reach.iter().copied().reduce(Run::then);
        let look_back: f64 = choice.reach.iter().map(|run| run.expected_len(model)).sum();
        let mut new = Self {
            sequences: Vec::new(),
            reach: Reach {
                bytes: before.map_or(ByteSet::EMPTY, |it| it.bytes),
                min: usize::MAX,
                max: None,
                mostly: LooseClass::of(&[], 0),
            },
            window_rate: 0.0,
            rate: 0.0,
            weight: 0.0,
            cost: 0.0,
        };
        let mut furthest = 0;
        for sequence in cut_short(&choice.sequences, model) {
            let text = grams.text_of(&sequence);
            let windowed = Windowed::best(sequence, &text, model);
            let Windowed { sequence, offset } = &windowed;
            let window_rate = spelt_rate(windowed.window(), model);
            let rate = spelt_rate(sequence, model).min(window_rate);
            let least = if literal_len(windowed.window()) < SHORTEST_TEXT {
                DATA_RATE
            } else {
                LEAST_WEIGHT
            };
            let users_of_sequence =
                if sequence.len() < SHORTEST_TEXT { USERS_OF_A_PAIR } else { text.users() };
            let weight = (least + text_model::key_rate(rate)) * users_of_sequence;
            new.window_rate += window_rate;
            new.rate += rate;
            new.weight += weight;
            new.cost +=
                HIT_COST * text_model::key_rate(window_rate) * text.users_of_window(*offset);
            new.cost += weight * (RUN_COST + look_back.min(LONG_REACH));
            new.reach.bytes =
                sequence[..*offset].iter().copied().chain([new.reach.bytes]).collect();
            new.reach.min = new.reach.min.min(*offset);
            furthest = furthest.max(*offset);
            new.sequences.push(windowed);
        }
        new.reach.max = before.map_or(Some(0), |it| it.max_bytes).map(|max| max + furthest);
        new.reach.mostly = LooseClass::of(&choice.reach, furthest);
        new
    }

    fn windows(&self) -> Vec<Sequence> {
        let mut windows: Vec<_> = self.sequences.iter().map(|it| it.window().to_vec()).collect();
        windows.order();
        windows.dedup();
        windows
    }
}

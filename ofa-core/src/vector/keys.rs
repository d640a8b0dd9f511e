//! Picks what calls for each member of a set, among the stretches that its matches hold.
//!
//! What many rules of a table spell out is common in its input. So a stretch counts as the more frequent the more
//! members have its text.

use ofa_common::keys::{ClassTest, TESTED_BYTES, WINDOW_BYTES};
use rustc_hash::FxHashMap;

use super::choices::{Choice, Chooser};
use super::reach::Run;
use super::sequences::{self, Purpose, Sequence};
use super::shift_or::{narrow_byte, shared_bits};
use crate::alphabet::text_model::TextModel;
use crate::base::byte_set::ByteSet;
use crate::base::ids::to_u32;
use crate::base::sort::Sort;
use crate::syntax::{Expr, Look, Sets};

/// A member has no keys if they, or their windows, would be more frequent than this.
const COMMONEST_KEYS: f64 = 0.03;
const COMMONEST_WINDOWS: f64 = 0.15;
/// An anchored member is called for by its start if that is this rare. Otherwise keys further in have to be rarer
/// than that by this factor, since they need a pass.
const RARE_START: f64 = 0.05;
const WORTH_A_PASS: f64 = 500.0;
/// A member has conditions if its keys weigh more than this: so many, of so many windows each, that are rarer than this.
const DOUBTFUL_KEYS: f64 = 1.5 * LEAST_WEIGHT;
const CONDITIONS: usize = 3;
const CONDITION_WINDOWS: usize = 32;
const COMMONEST_CONDITION: f64 = 0.002;
/// A window that spells out fewer bytes only tells a kind of data, such as a number or a UUID. It is no condition.
const SHORTEST_TEXT: usize = 3;
/// A window that spells out so many bytes gets no test, so that the members which have it share one key.
const TELLING_TEXT: usize = 7;
/// What a hit of a window costs, and a run of the member beside its look-back, in bytes of a DFA.
const HIT: f64 = 3.0;
const RUN: f64 = 16.0;
/// A look-back counts up to so many bytes.
const LONG_REACH: f64 = 256.0;
/// Any key weighs at least this, for its place in the tables.
const LEAST_WEIGHT: f64 = 2e-5;
/// One that only tells a kind of data weighs at least this, as input that has such data is full of it.
const DATA_WEIGHT: f64 = 3e-3;
/// Keys are cut short rather than branch into more than so many.
const FEW_KEYS: usize = 8;
/// They only branch if that makes them so many times rarer.
const WORTH_BRANCHES: f64 = 4.0;
/// The members that have a text are counted by pieces of so many bytes.
const GRAM: usize = 4;
/// A stretch of one or two bytes is too short for that count, and is taken to have so many.
const USERS_OF_A_PAIR: f64 = 16.0;
/// A window that begins with fewer narrow bytes than this is slow to look up.
const HASHED_BYTES: usize = 2;

/// A search for the leftmost match reads at most so far past it for the keys of earlier ones.
const LONGEST_NEAR_REACH: usize = 512;

/// What calls for a member.
pub enum Calling {
    /// It is anchored, and begins with one of these.
    AtStart(Vec<Key>),
    Keys {
        keys: Vec<Key>,
        reach: Reach,
        /// Every match also has one window of each of these lists.
        conditions: Vec<Condition>,
    },
    Everywhere,
}

impl Calling {
    pub fn reach(&self) -> Option<&Reach> {
        if let Self::Keys { reach, .. } = self { Some(reach) } else { None }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Key {
    pub window: Sequence,
    /// The test of the bytes around it, and where those begin from its start.
    pub test: Option<(ClassTest, isize)>,
}

pub struct Condition {
    pub windows: Vec<Sequence>,
    pub weight: f64,
}

/// What can lie between the start of a match and the window of its key.
#[derive(Clone, Copy)]
pub struct Reach {
    pub bytes: ByteSet,
    pub min: usize,
    pub max: Option<usize>,
    /// The same, by the class of its long runs.
    pub mostly: Mostly,
}

/// Bytes of a class, and up to so many others among them.
#[derive(Clone, Copy)]
pub struct Mostly {
    pub class: ByteSet,
    pub others: usize,
}

impl Mostly {
    fn of(runs: &[Run], others: usize) -> Self {
        let short = |run: &Run| run.max_bytes.filter(|&max| max <= LONGEST_NEAR_REACH);
        Self {
            class: runs.iter().filter(|run| short(run).is_none()).map(|run| run.bytes).collect(),
            others: others + runs.iter().filter_map(short).sum::<usize>(),
        }
    }

    /// What holds both.
    pub fn or(self, other: Self) -> Self {
        Self { class: self.class.union(other.class), others: self.others.max(other.others) }
    }
}

impl Reach {
    /// What bounds it if it is far. All its bytes do so tightly, unless its short runs add so many to them that they
    /// cover whole texts, as in `\s*".{0,9}`.
    pub fn far_bound(&self) -> Mostly {
        let is_loose = self.bytes.contains(b'\n') && self.bytes.len() > 2 * self.mostly.class.len();
        if is_loose { self.mostly } else { Mostly { class: self.bytes, others: 0 } }
    }

    /// Whether it is so long that a search for the leftmost match goes by its bytes instead.
    pub fn is_far(&self) -> bool {
        self.max.is_none_or(|max| max > LONGEST_NEAR_REACH)
    }
}

/// A sequence, and the place of its window.
struct Placed {
    sequence: Sequence,
    offset: usize,
}

/// One way to call for a member.
struct Candidate {
    sequences: Vec<Placed>,
    reach: Reach,
    /// The share of positions that have a window, and a whole sequence, by spelling alone.
    window_rate: f64,
    rate: f64,
    /// The same for a whole sequence as the table suggests, and what all that costs.
    weight: f64,
    cost: f64,
}

/// For each piece of text, how many members have it, and the last of them.
#[derive(Default)]
struct Uses(FxHashMap<u32, (u32, usize)>);

pub fn callings(exprs: &[&Expr], sets: &Sets, model: &TextModel) -> Vec<Calling> {
    let mut chooser = Chooser::new(sets, model, Purpose::Keys);
    let mut uses = Uses::default();
    let mut all = Vec::new();
    for (member, expr) in exprs.iter().enumerate() {
        chooser.renew_work();
        let start =
            expr.requires_look(Look::START).then(|| few(&chooser.at_start(expr).sequences, model));
        let is_rare = start.as_ref().is_some_and(|sequences| rate(sequences, model) < RARE_START);
        let choices = if is_rare { Vec::new() } else { chooser.all(expr, 0) };
        choices
            .iter()
            .flat_map(|choice| &choice.sequences)
            .for_each(|sequence| uses.add(sequence, member));
        all.push((start, choices));
    }
    let calling = |(start, choices): (Option<Vec<Sequence>>, Vec<Choice>)| {
        let commonest =
            start.as_ref().map_or(COMMONEST_KEYS, |it| rate(it, model).min(1.0) / WORTH_A_PASS);
        let mut candidates: Vec<_> =
            choices.iter().map(|it| Candidate::new(it, &uses, model)).collect();
        candidates.retain(|it| it.rate < commonest && it.window_rate < COMMONEST_WINDOWS);
        let at_start = |sequences: Vec<Sequence>| {
            sequences.into_iter().map(|sequence| Placed { sequence, offset: 0 }.key()).collect()
        };
        by_keys(candidates)
            .or_else(|| start.map(at_start).map(Calling::AtStart))
            .unwrap_or(Calling::Everywhere)
    };
    all.into_iter().map(calling).collect()
}

fn by_keys(mut candidates: Vec<Candidate>) -> Option<Calling> {
    candidates.order_by(|a, b| a.cost.total_cmp(&b.cost));
    let (best, others) = candidates.split_first_mut()?;
    others.order_by(|a, b| a.weight.total_cmp(&b.weight));
    let mut conditions = Vec::<Condition>::new();
    let mut taken = best.windows();
    for other in others.iter().filter(|_| best.weight > DOUBTFUL_KEYS) {
        let windows = other.windows();
        let is_telling = other.window_rate < COMMONEST_CONDITION
            && windows.len() <= CONDITION_WINDOWS
            && windows.iter().all(|it| spelt_len(it) >= SHORTEST_TEXT);
        if is_telling
            && conditions.len() < CONDITIONS
            && !windows.iter().any(|it| taken.contains(it))
        {
            taken.extend_from_slice(&windows);
            conditions.push(Condition { windows, weight: other.weight });
        }
    }
    Some(Calling::Keys {
        keys: best.sequences.iter().map(Placed::key).collect(),
        reach: best.reach,
        conditions,
    })
}

fn rate(sequences: &[Sequence], model: &TextModel) -> f64 {
    sequences.iter().map(|sequence| spelt_rate(sequence, model)).sum()
}

/// What Unicode adds to a class is rare, unless the set asks for it.
fn spelt_rate(sequence: &[ByteSet], model: &TextModel) -> f64 {
    let is_added = !model.is_foreign() && sequence.iter().any(|class| !class.meets(ByteSet::ASCII));
    if is_added { 0.0 } else { sequences::sequence_rate(sequence, model) }
}

/// The same sequences, cut short where they would branch into many. None has another as its start.
fn few(sequences: &[Sequence], model: &TextModel) -> Vec<Sequence> {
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

/// For each offset of a sequence, the piece of text that begins there, if its bytes are narrow.
fn grams(bytes: &[Option<u8>]) -> impl Iterator<Item = Option<u32>> {
    bytes
        .windows(GRAM)
        .map(|it| it.iter().try_fold(0, |gram, &byte| Some(gram << 8 | u32::from(byte?))))
}

fn narrow_bytes(sequence: &[ByteSet]) -> Vec<Option<u8>> {
    sequence.iter().copied().map(narrow_byte).collect()
}

fn spelt_len(sequence: &[ByteSet]) -> usize {
    sequence.iter().copied().filter_map(narrow_byte).count()
}

impl Uses {
    fn add(&mut self, sequence: &Sequence, member: usize) {
        for gram in grams(&narrow_bytes(sequence)).flatten() {
            let (count, last) = self.0.entry(gram).or_insert((1, member));
            *count += u32::from(std::mem::replace(last, member) != member);
        }
    }

    /// For each offset, how many members have the piece that begins there.
    fn counts(&self, bytes: &[Option<u8>]) -> Vec<Option<u32>> {
        grams(bytes).map(|gram| Some(self.0.get(&gram?)?.0)).collect()
    }
}

/// At most how many members have a text with pieces of these counts.
fn users(counts: &[Option<u32>]) -> f64 {
    counts.iter().flatten().min().map_or(1.0, |&count| count.into())
}

impl Candidate {
    fn new(choice: &Choice, uses: &Uses, model: &TextModel) -> Self {
        let before = choice.reach.iter().copied().reduce(Run::then);
        let look_back: f64 = choice.reach.iter().map(|run| run.expected_len(model)).sum();
        let mut new = Self {
            sequences: Vec::new(),
            reach: Reach {
                bytes: before.map_or(ByteSet::EMPTY, |it| it.bytes),
                min: usize::MAX,
                max: None,
                mostly: Mostly::of(&[], 0),
            },
            window_rate: 0.0,
            rate: 0.0,
            weight: 0.0,
            cost: 0.0,
        };
        let mut furthest = 0;
        for sequence in few(&choice.sequences, model) {
            let bytes = narrow_bytes(&sequence);
            let counts = uses.counts(&bytes);
            let placed =
                Placed { offset: best_window(&sequence, &bytes, &counts, model), sequence };
            let Placed { sequence, offset } = &placed;
            let window_rate = spelt_rate(placed.window(), model);
            let rate = spelt_rate(sequence, model).min(window_rate);
            // People search for what their input has, so a stretch is far commoner than its spelling suggests.
            let least =
                if spelt_len(placed.window()) < SHORTEST_TEXT { DATA_WEIGHT } else { LEAST_WEIGHT };
            let users_of_sequence =
                if sequence.len() < SHORTEST_TEXT { USERS_OF_A_PAIR } else { users(&counts) };
            let weight = (least + rate.sqrt()) * users_of_sequence;
            new.window_rate += window_rate;
            new.rate += rate;
            new.weight += weight;
            new.cost += HIT * window_rate.sqrt() * users(in_window(&counts, *offset));
            new.cost += weight * (RUN + look_back.min(LONG_REACH));
            new.reach.bytes =
                sequence[..*offset].iter().copied().chain([new.reach.bytes]).collect();
            new.reach.min = new.reach.min.min(*offset);
            furthest = furthest.max(*offset);
            new.sequences.push(placed);
        }
        new.reach.max = before.map_or(Some(0), |it| it.max_bytes).map(|max| max + furthest);
        new.reach.mostly = Mostly::of(&choice.reach, furthest);
        new
    }

    fn windows(&self) -> Vec<Sequence> {
        let mut windows: Vec<_> = self.sequences.iter().map(|it| it.window().to_vec()).collect();
        windows.order();
        windows.dedup();
        windows
    }
}

/// The counts of the pieces that lie in the window at this offset.
fn in_window(counts: &[Option<u32>], offset: usize) -> &[Option<u32>] {
    let rest = counts.get(offset..).unwrap_or_default();
    &rest[..rest.len().min(WINDOW_BYTES + 1 - GRAM)]
}

/// The offset of the window that is expected to be the rarest.
fn best_window(
    sequence: &Sequence,
    bytes: &[Option<u8>],
    counts: &[Option<u32>],
    model: &TextModel,
) -> usize {
    let mut chances = Vec::<f64>::new();
    for (offset, &class) in sequence.iter().enumerate() {
        let known = chances.last().copied().filter(|_| class == sequence[offset - 1]);
        chances.push(known.unwrap_or_else(|| 0.08 + 0.92 * model.chance(class)));
    }
    let weight = |offset: usize| {
        let rate: f64 = chances[offset..].iter().take(WINDOW_BYTES).product();
        let hashed =
            bytes[offset..].iter().take(HASHED_BYTES).take_while(|it| it.is_some()).count();
        rate.sqrt()
            * users(in_window(counts, offset))
            * f64::from(to_u32(1 + 2 * (HASHED_BYTES - hashed)))
    };
    let begins_text = |offset: usize| bytes[offset].is_some() && bytes[offset - 1].is_none();
    let offsets = (0..sequence.len())
        .filter(|&it| it == 0 || it + WINDOW_BYTES <= sequence.len() || begins_text(it));
    let weighed = offsets.map(|offset| (weight(offset), offset));
    weighed.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, offset)| offset)
}

impl Placed {
    fn window(&self) -> &[ByteSet] {
        &self.sequence[self.offset..self.sequence.len().min(self.offset + WINDOW_BYTES)]
    }

    fn key(&self) -> Key {
        let Self { sequence, offset } = self;
        let window = self.window().to_vec();
        let is_exact = |class: &ByteSet| class.len() == 1 << shared_bits(*class).0.count_zeros();
        let is_whole = window.len() == sequence.len() && window.iter().all(is_exact);
        if is_whole || spelt_len(&window) >= TELLING_TEXT {
            return Key { window, test: None };
        }
        // The test takes the end of the sequence that is further from the window.
        let is_early = 2 * offset + WINDOW_BYTES <= sequence.len();
        let first = if is_early { sequence.len().saturating_sub(TESTED_BYTES) } else { 0 };
        let mut test = ClassTest { firsts: [0; _], widths: [u8::MAX; _] };
        for (lane, &class) in sequence[first..].iter().take(TESTED_BYTES).enumerate() {
            let lowest = class.iter().next().unwrap_or(0);
            test.firsts[lane] = lowest;
            test.widths[lane] = class.iter().last().map_or(0, |highest| highest - lowest);
        }
        Key { window, test: Some((test, first.cast_signed() - offset.cast_signed())) }
    }
}

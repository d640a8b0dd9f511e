//! Turns an expression into direct code, from its end to its start.
//!
//! Tags are written in place. A group that a choice can leave out is cleared before that choice. Inside a
//! repeat it keeps its value from an earlier pass, so there the tags are restored on the way back instead.

use std::ops::Range;

use ofa_common::cost::{Cost, FUEL_PER_BYTE, Price};
use ofa_common::nfa::Toward;

use super::advancing::{advancing, has_empty_loop};
use super::atomize::Atomizer;
use super::classes::{Class, Runs, Wide};
use super::code::{Around, Block, Choice, Code, Ending, Op, Starts};
use super::follow::{Analysis, Follow};
use super::literals;
use super::parts::Parts;
use super::source::Source;
use super::starts;
use crate::alphabet::text_model::TextModel;
use crate::base::byte_set::ByteSet;
use crate::base::ids::{ClassId, Id, Interner, SetId};
use crate::base::options::Haystack;
use crate::base::sort::Sort;
use crate::syntax::{self, Expr, Look};
use crate::vector;

/// Code with up to this many paths through it reads the input only that many times from one start, and needs
/// no fuel there.
const FEW_PATHS: usize = 8;
/// The CPU is expected to mispredict a choice among more branches than this.
const FEW_BRANCHES: usize = 8;
/// Up to this many functions cannot fill the stack, unless one calls itself.
const FEW_PARTS: usize = 8;
/// How many parts of the pattern may be lowered for each operation of the budget. Several can become one.
const STEPS_PER_OPERATION: usize = 4;

/// The code for the rest of the pattern, or of the block that is being made.
#[derive(Clone)]
pub(super) struct Rest {
    pub block: Block,
    /// How all that follows can begin, in this block or after it.
    pub follow: Follow,
}

/// Where in the pattern a part stands.
#[derive(Clone, Default)]
pub(super) struct Place {
    /// The tags of the outermost repeat around it, if there is one.
    pub repeated: Option<Range<usize>>,
    /// Whether what follows depends on more than the position: on a loop's count, or on the goal of a
    /// look-behind.
    pub has_state: bool,
    /// Whether the part lies inside a choice, a repeat or a look-around, so that a match need not pass what
    /// follows it there.
    pub is_nested: bool,
}

/// The state of one lowering.
pub(super) struct Lowerer<'a> {
    pub analysis: Analysis<'a>,
    pub model: TextModel,
    pub haystack: Haystack,
    pub classes: Interner<ClassId, Class>,
    pub parts: Parts,
    pub place: Place,
    /// The last literal that every match has, once the code for that has been made.
    pub required: Option<Vec<ByteSet>>,
    pub memories: usize,
    pub counters: usize,
    /// A bound on the paths through the code from one start. It stays at `usize::MAX` once there is no bound.
    pub paths: usize,
    pub is_recursive: bool,
    pub has_loop: bool,
    /// Whether a choice has more than [`FEW_BRANCHES`] branches.
    has_wide_choice: bool,
    /// How many more parts of the pattern may be lowered, with each copy of a repeat's body.
    pub steps_left: usize,
}

/// The direct code of a pattern, unless it is over the budget or has a loop that [`advancing`] cannot
/// rebuild.
pub fn compile(source: &Source<'_>) -> Option<Code> {
    // A loop whose body can be empty may have a backtracker's meaning. The automata's tree has such a loop
    // rebuilt.
    let expr = if has_empty_loop(source.written) { source.expr } else { source.written };
    let tags = source.tags;
    let steps_left = source.budget.saturating_mul(STEPS_PER_OPERATION);
    if expr.written_size() > steps_left {
        return None;
    }
    let expr = &advancing(expr)?;
    let has_copies = expr.has_copied_groups();
    let (expr, sets) = &Atomizer::atomize(expr, source.sets);
    let mut lowerer = Lowerer {
        analysis: Analysis::new(sets),
        model: TextModel::new(&[source.expr], source.sets),
        haystack: source.haystack,
        classes: Interner::default(),
        parts: Parts::default(),
        // A group with copies may be passed several times, as in a repeat.
        place: Place { repeated: has_copies.then_some(0..tags), ..Place::default() },
        required: None,
        memories: 0,
        counters: 0,
        paths: 1,
        is_recursive: false,
        has_loop: false,
        has_wide_choice: false,
        steps_left,
    };
    let mut whole = lowerer.lower(expr, Rest::empty(Follow::SURE))?;
    if has_copies {
        whole.block.ops.push_front(Op::Clear(0..tags));
    }
    let entry = lowerer.parts.add(whole.block);
    let is_metered = lowerer.is_metered();
    let price = lowerer.price(source.linear_pace);
    let first = whole.follow.next();
    let starts = source.anywhere.and_then(|anywhere| {
        Starts::new(source, anywhere, first, is_metered, &lowerer.model, &mut lowerer.classes)
    });
    let can_reread = is_metered || starts.is_some();
    let price = if can_reread { price } else { Price::FREE };
    let ending = can_reread.then(|| Ending::new(source, &mut lowerer.classes)).flatten();
    let Lowerer { parts, classes, memories, counters, is_recursive, .. } = lowerer;
    let mut classes = classes.values().to_vec();
    if !source.has_vectors {
        for class in &mut classes {
            class.runs = Runs::Scalar;
        }
    }
    (parts.weight < source.budget).then_some(Code {
        is_deep: is_recursive || (is_metered && parts.all.len() > FEW_PARTS),
        parts: parts.all,
        entry,
        classes,
        tags: tags + usize::from(source.expr.names() > 0),
        listed: Vec::new(),
        memories,
        counters,
        is_metered,
        price,
        ending,
        starts,
    })
}

impl Rest {
    pub fn empty(follow: Follow) -> Self {
        Self { block: Block::default(), follow }
    }

    pub fn choice(self) -> Choice {
        Choice { guard: self.follow.next().guard, block: self.block }
    }
}

impl Lowerer<'_> {
    /// The code for `expr` and then `rest`.
    pub fn lower(&mut self, expr: &Expr, mut rest: Rest) -> Option<Rest> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        let mut block = match expr {
            Expr::Concat(items) => {
                return items.iter().rev().try_fold(rest, |rest, item| self.lower(item, rest));
            }
            Expr::Group(group, body) => {
                rest.block.ops.push_front(Op::Tag(2 * group - 1));
                rest = self.lower(body, rest)?;
                rest.block.ops.push_front(Op::Tag(2 * group - 2));
                return Some(rest);
            }
            Expr::Name(member) => {
                rest.block.ops.push_front(Op::Name(member.index()));
                return Some(rest);
            }
            _ => Block::default(),
        };
        let follow = self.analysis.first(expr, rest.follow);
        let is_nested = std::mem::replace(&mut self.place.is_nested, true);
        if !is_nested && !matches!(expr, Expr::Set(_)) {
            self.note_required(&rest.block);
        }
        let inner = match expr {
            Expr::Set(set) => self.take(*set, rest.block),
            Expr::Look(Look::Plain(truth)) => before(Op::Look(*truth), rest.block),
            Expr::Around(around, body) => before(self.around(*around, body)?, rest.block),
            Expr::Atomic(_, body) => {
                joined(self.committed(body, Rest::empty(Follow::SURE))?, rest.block)
            }
            Expr::Alternation(branches) => self.alternation(expr, branches, rest)?,
            Expr::Repeat(repeat, body) => self.repeat(repeat, body, rest)?,
            _ => unreachable!("the others have returned, and only an alphabet makes neighbours"),
        };
        self.place.is_nested = is_nested;
        let tags = expr.tags();
        let is_choice = matches!(expr, Expr::Alternation(_) | Expr::Repeat(..));
        if is_choice && self.place.repeated.is_none() && !tags.is_empty() {
            block.ops.push_back(Op::Clear(tags));
        }
        Some(Rest { block: joined(block, inner), follow })
    }

    /// The code for an expression that is closed under `follow`.
    pub fn alone(&mut self, expr: &Expr, follow: Follow) -> Option<Block> {
        Some(self.lower(expr, Rest::empty(follow))?.block)
    }

    /// The code for the body of an atomic group or a look-around. Its own outcome decides how the pattern
    /// goes on, so it may not fail for want of text that only the whole pattern requires.
    fn committed(&mut self, body: &Expr, rest: Rest) -> Option<Block> {
        let required = self.required.take();
        let block = self.lower(body, rest)?.block;
        self.required = required;
        Some(block)
    }

    pub fn class(&mut self, set: SetId) -> ClassId {
        self.classes.intern(&Class::of(&self.analysis.sets[set], self.haystack))
    }

    /// The code for one member of a set and then `rest`. Neighbouring characters become one comparison.
    pub fn take(&mut self, id: SetId, mut rest: Block) -> Block {
        let op = literals::of(&self.analysis.sets[id]).unwrap_or_else(|| Op::Take(self.class(id)));
        match rest.ops.front().and_then(|next| literals::joined(&op, next)) {
            Some(both) => rest.ops[0] = both,
            None => rest.ops.push_front(op),
        }
        rest
    }

    /// Records a choice that can be backtracked into, and has up to this many paths. In a repeat, they
    /// multiply without bound.
    pub fn note_choice(&mut self, paths: usize) {
        let paths = if self.place.repeated.is_some() { usize::MAX } else { paths };
        self.paths = self.paths.saturating_mul(paths);
    }

    /// Whether the code so far has too many paths through it to do without fuel.
    pub fn is_metered(&self) -> bool {
        self.paths > FEW_PATHS
    }

    /// What going back costs, beside a linear search that takes `pace` for a byte.
    fn price(&self, pace: Cost) -> Price {
        let classes = self.classes.values();
        let byte = if self.has_loop || classes.iter().any(|class| class.wide != Wide::None) {
            Cost::LOOP_BYTE
        } else if classes.iter().any(|class| class.runs == Runs::Scalar) {
            Cost::SCALAR_RUN_BYTE
        } else {
            Cost::VECTOR_RUN_BYTE
        };
        let in_fuel =
            |cost: Cost| crate::base::ids::to_u32(cost.times(FUEL_PER_BYTE as usize).over(pace));
        let retry = if self.has_wide_choice { Cost::WIDE_RETRY } else { Cost::RETRY };
        Price { retry: in_fuel(retry), byte: in_fuel(byte) }
    }

    /// The operation for a look-around.
    fn around(&mut self, around: syntax::Around, body: &Expr) -> Option<Op> {
        let syntax::Around { toward, wanted, .. } = around;
        if let Expr::Set(set) = body {
            return Some(Op::Peek { toward, wanted, class: self.class(*set) });
        }
        let width = body.width(self.analysis.sets);
        let (nearest, furthest) =
            if toward == Toward::Ahead { (0, Some(0)) } else { (width.min, width.max) };
        let has_several_starts = furthest != Some(nearest);
        let repeated =
            self.place.repeated.clone().map(|all| if around.has_groups { all } else { 0..0 });
        let restored = repeated.clone().unwrap_or_default();
        let inside = Place {
            repeated,
            has_state: self.place.has_state || has_several_starts,
            is_nested: true,
        };
        let runs = furthest
            .map_or_else(|| vector::reach_from_the_end(body, self.analysis.sets), |_| Vec::new());
        let reach = starts::reach(&runs, |bytes| self.classes.intern(&Class::of_bytes(bytes)));
        let rest = if has_several_starts {
            Rest { block: Block::of(Op::Arrive), follow: Follow::UNKNOWN }
        } else {
            Rest::empty(Follow::SURE)
        };
        let outside = std::mem::replace(&mut self.place, inside);
        let body = self.committed(body, rest)?;
        self.place = outside;
        let body = self.parts.nested(body, 1);
        if has_several_starts || !body.is_brief() {
            self.note_choice(furthest.map_or(usize::MAX, |furthest| furthest - nearest + 1));
        }
        Some(Op::Around(Box::new(Around { wanted, nearest, furthest, reach, restored, body })))
    }

    /// The code for the alternation `whole` and then `rest`. If nothing has to backtrack into the
    /// alternation, `rest` comes after the choice. Otherwise it goes inside each branch.
    pub fn alternation(&mut self, whole: &Expr, branches: &[Expr], rest: Rest) -> Option<Block> {
        let is_committed = rest.follow.is_sure || self.analysis.has_one_length(whole);
        let is_exclusive = !is_committed && self.analysis.are_exclusive(branches, rest.follow);
        let mut branches: Vec<_> = branches.iter().collect();
        let (inside, after) = if is_committed {
            (Rest::empty(Follow::SURE), rest.block)
        } else if is_exclusive {
            // One that can be empty would succeed where another is meant.
            branches.order_by_key(|branch| branch.can_be_empty());
            (Rest::empty(rest.follow), rest.block)
        } else {
            (Rest { block: self.parts.shared(rest.block), ..rest }, Block::default())
        };
        let lowered: Option<Vec<_>> =
            branches.iter().map(|it| self.lower(it, inside.clone())).collect();
        let choice = self.choose(lowered?, whole.tags());
        Some(before(choice, after))
    }

    /// The operation that takes the first of these branches to succeed. `tags` are those that they set before
    /// they join.
    pub fn choose(&mut self, mut branches: Vec<Rest>, tags: Range<usize>) -> Op {
        if let Some(sure) = branches.iter().position(|branch| branch.follow.is_sure) {
            branches.truncate(sure + 1);
        }
        branches.retain(|branch| !branch.follow.next().guard.passes_nothing());
        let count = branches.len();
        self.has_wide_choice |= count > FEW_BRANCHES;
        let mut choices: Vec<_> = branches.into_iter().map(Rest::choice).collect();
        for choice in &mut choices {
            choice.block = self.parts.nested(std::mem::take(&mut choice.block), count);
        }
        let is_decided =
            |index: usize| choices[..index].iter().all(|it| !it.guard.meets(choices[index].guard));
        if count > 0 && (0..count).all(is_decided) {
            choices.order_by_key(|choice| {
                choice.guard.bytes.ranges().len() + usize::from(choice.guard.may_end)
            });
            return Op::Switch(choices);
        }
        let costly = choices.iter().rev().skip(1).filter(|it| !it.block.is_brief()).count();
        if costly > 0 {
            self.note_choice(costly + 1);
        }
        Op::First { choices, restored: self.place.repeated.clone().unwrap_or(tags) }
    }
}

pub(super) fn before(op: Op, mut rest: Block) -> Block {
    rest.ops.push_front(op);
    rest
}

fn joined(first: Block, rest: Block) -> Block {
    first.ops.into_iter().rev().fold(rest, |rest, op| before(op, rest))
}

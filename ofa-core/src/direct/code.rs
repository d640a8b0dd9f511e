//! Direct code as data: a tree of operations, which `emit` writes out as Rust and the loader interprets.

use std::collections::VecDeque;
use std::ops::Range;

use ofa_common::cost::Price;
use ofa_common::nfa::{Toward, Wanted};
use ofa_common::text::Truth;

use super::classes::Class;
use crate::base::byte_set::ByteSet;
use crate::base::ids::{ClassId, PartId};
use crate::syntax::Greed;

/// A block of up to this weight is copied rather than called.
const COPIED_WEIGHT: usize = 3;
/// The code of a gap is about as large as that of this many simple operations.
const GAP_WEIGHT: usize = 3;
/// A run of up to this many members costs about what one step does.
const BRIEF_RUN: usize = 16;
/// A loop of up to this many brief passes costs about what one step does.
const BRIEF_LOOP: usize = 2;

/// The direct code of one pattern.
#[derive(Clone)]
pub struct Code {
    /// The body of each function.
    pub parts: Vec<Block>,
    /// The function that matches the whole pattern.
    pub entry: PartId,
    pub classes: Vec<Class>,
    pub tags: usize,
    /// The tags that keep a history of their positions.
    pub listed: Vec<usize>,
    /// How many gaps remember where they have failed.
    pub memories: usize,
    /// How many loops count their passes.
    pub counters: usize,
    /// Whether the code can read the same input again and again from one start, and so needs fuel there.
    pub is_metered: bool,
    /// Whether the functions can nest so deep that each has to ask for stack.
    pub is_deep: bool,
    /// What going back costs in fuel.
    pub price: Price,
    /// What the input has to end with, if every match ends with the input and asking that first can spare
    /// work.
    pub ending: Option<Ending>,
    /// How the code finds its starts. Without this, it only tries the start that it is given.
    pub starts: Option<Starts>,
}

/// Where matches can start.
#[derive(Clone)]
pub struct Starts {
    pub candidates: Candidates,
    /// Text that a candidate is compared with before the look back from it.
    pub confirmed: Option<Confirmed>,
    /// How many bytes of the filter's stretch lie in a look-behind, before the start of the match.
    pub behind: usize,
    /// How many bytes of the filter's stretch belong to what `reach` covers.
    pub lead: usize,
    /// What can lie between the start of a match and the stretch, nearest first.
    pub reach: Vec<Reach>,
    /// Whether the first start is tried before the filter is asked.
    pub tries_first: bool,
    /// The bytes that no match begins with, if there are any.
    pub idle: Option<ClassId>,
    /// Once a start has failed, so do all those up to the end of the run of this class that begins there.
    pub passed_over: Option<ClassId>,
    /// The class with which every match begins, if each candidate is a start and its first byte does not show
    /// a member.
    pub wide_first: Option<ClassId>,
    /// Whether the shared kernel is so much sharper that it serves on lines too.
    pub needs_shared_filter: bool,
}

/// What the input has to end with.
#[derive(Clone)]
pub enum Ending {
    Text(Vec<u8>),
    Byte(ClassId),
}

/// Text that stands `offset` bytes after each true candidate.
#[derive(Clone)]
pub struct Confirmed {
    pub offset: usize,
    pub text: Vec<u8>,
}

/// How direct code finds its own candidates.
#[derive(Clone)]
pub enum Candidates {
    Everywhere,
    /// Where all the probes of some alternative pass.
    Probes(Vec<Vec<Probe>>),
    /// At the end of the input.
    End,
}

/// A test that the byte at an offset from the position is in a class.
#[derive(Clone, Copy)]
pub struct Probe {
    pub offset: usize,
    pub class: ClassId,
}

/// Up to `max` bytes of a class.
#[derive(Clone, Copy)]
pub struct Reach {
    pub class: ClassId,
    pub max: Option<usize>,
}

/// Operations in a row. The block fails as soon as one of them does.
#[derive(Clone, Default)]
pub struct Block {
    pub ops: VecDeque<Op>,
}

/// One step of direct code. It either fails, or succeeds once and may move the position on.
#[derive(Clone)]
pub enum Op {
    Literal(Vec<u8>),
    Caseless(Caseless),
    /// One byte of each set.
    Bytes(Vec<ByteSet>),
    /// One member of the class.
    Take(ClassId),
    /// This many members of the class, which are at least 2.
    TakeAll(ClassId, usize),
    /// As many members as there are, up to `max`. None is ever given back.
    Run {
        class: ClassId,
        may_be_empty: bool,
        max: Option<usize>,
    },
    Look(Truth),
    /// A look-around of one member.
    Peek {
        toward: Toward,
        wanted: Wanted,
        class: ClassId,
    },
    Around(Box<Around>),
    /// Succeeds if the body of a look-behind has come to the position that it was asked about.
    Arrive,
    /// Sets this tag to the position.
    Tag(usize),
    /// Sets the last tag to the number of this member of a set.
    Name(usize),
    /// Makes the groups with these tags take no part.
    Clear(Range<usize>),
    /// Runs the one choice whose guard passes. The last needs no test, as it fails by itself.
    Switch(Vec<Choice>),
    /// Runs the choices in turn, until one succeeds. After each failure it restores these tags.
    First {
        choices: Vec<Choice>,
        restored: Range<usize>,
    },
    Loop(Box<Loop>),
    Gap(Box<Gap>),
    Call(PartId),
    /// Calls a part with another value in a loop's counter, and then puts the old one back.
    Count {
        counter: usize,
        step: CountStep,
        part: PartId,
    },
    /// Succeeds if a loop has had at least `min` passes.
    Enough {
        counter: usize,
        min: usize,
    },
}

/// Up to 8 bytes of ASCII that are compared without regard to case. The text has no capitals.
#[derive(Clone)]
pub struct Caseless {
    pub text: Vec<u8>,
    /// Whether `k` also stands for the Kelvin sign, and `s` for `ſ`.
    pub is_wide: bool,
}

/// How [`Op::Count`] changes a loop's counter.
#[derive(Clone, Copy)]
pub enum CountStep {
    /// The loop begins.
    Reset,
    /// One more pass begins, unless the count has reached this bound.
    Next(Option<usize>),
}

/// What has to stand at the position, for a block and the rest of the pattern to have a chance.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Guard {
    pub bytes: ByteSet,
    /// Whether the end of the input passes.
    pub may_end: bool,
}

/// A block, with the guard that says whether it is worth trying.
#[derive(Clone)]
pub struct Choice {
    pub guard: Guard,
    pub block: Block,
}

/// Repeats a block, and never comes back for another count.
#[derive(Clone)]
pub struct Loop {
    pub min: usize,
    pub max: Option<usize>,
    pub pass: Choice,
    /// If a pass may fail once its guard has passed, and the loop then ends before it: the tags to restore.
    pub restored: Option<Range<usize>>,
}

/// A repeated class, with the rest of the pattern to try at each place where it can end.
#[derive(Clone)]
pub struct Gap {
    pub class: ClassId,
    pub max: Option<usize>,
    pub greed: Greed,
    /// Inside the run, the rest is only worth trying where all these probes pass.
    pub stops: Vec<Probe>,
    /// The probes for some text that every match has after the gap, if asking for that can spare much going
    /// back.
    pub required: Option<Vec<Probe>>,
    /// The index of the memory in which the gap keeps the range where the rest has failed, if it has one.
    pub memory: Option<usize>,
    /// The tags to restore after each stop that fails.
    pub restored: Range<usize>,
    pub rest: Block,
}

/// A look-around of more than one character.
#[derive(Clone)]
pub struct Around {
    pub wanted: Wanted,
    /// The body starts from `nearest` to `furthest` bytes before the position. Both are 0 for a look-ahead.
    pub nearest: usize,
    pub furthest: Option<usize>,
    /// If there is no furthest start, what the body can consist of, nearest first.
    pub reach: Vec<Reach>,
    /// The tags to restore after each start that fails.
    pub restored: Range<usize>,
    pub body: Block,
}

impl Around {
    pub fn has_one_start(&self) -> bool {
        self.furthest == Some(self.nearest)
    }
}

impl Guard {
    /// Whether some input passes both guards.
    pub fn meets(self, other: Self) -> bool {
        self.bytes.meets(other.bytes) || (self.may_end && other.may_end)
    }

    pub fn passes_nothing(self) -> bool {
        !self.meets(self)
    }

    #[cfg(feature = "inspect")]
    pub fn passes(self, byte: Option<u8>) -> bool {
        byte.map_or(self.may_end, |byte| self.bytes.contains(byte))
    }
}

impl Op {
    /// An operation that always fails.
    pub const FAIL: Self = Self::First { choices: Vec::new(), restored: 0..0 };

    /// The blocks directly inside this operation.
    pub fn blocks(&self) -> Vec<&Block> {
        match self {
            Self::Switch(choices) | Self::First { choices, .. } => {
                choices.iter().map(|choice| &choice.block).collect()
            }
            Self::Around(around) => vec![&around.body],
            Self::Loop(repeat) => vec![&repeat.pass.block],
            Self::Gap(gap) => vec![&gap.rest],
            _ => Vec::new(),
        }
    }

    /// The size of the operation's code, in simple operations, with the blocks inside it.
    pub fn weight(&self) -> usize {
        let own = if let Self::Gap(_) = self { GAP_WEIGHT } else { 1 };
        own + self.blocks().into_iter().map(Block::weight).sum::<usize>()
    }
}

impl Block {
    pub fn of(op: Op) -> Self {
        Self { ops: [op].into() }
    }

    pub fn weight(&self) -> usize {
        self.ops.iter().map(Op::weight).sum()
    }

    /// Whether the block is small enough to be copied to each place that needs it. A larger one is called.
    pub fn is_copied(&self) -> bool {
        self.weight() <= COPIED_WEIGHT
    }

    /// Whether the block reads only a little and cannot be backtracked into, so that its failure need not
    /// cost fuel.
    pub fn is_brief(&self) -> bool {
        self.ops.iter().all(|op| match op {
            Op::TakeAll(_, count) => *count <= BRIEF_RUN,
            Op::Run { max, .. } => max.is_some_and(|max| max <= BRIEF_RUN),
            Op::Around(around) => around.has_one_start() && around.body.is_brief(),
            Op::Loop(repeat) => {
                repeat.max.is_some_and(|max| max <= BRIEF_LOOP) && repeat.pass.block.is_brief()
            }
            Op::Gap(_) | Op::Call(_) | Op::Count { .. } => false,
            _ => op.blocks().into_iter().all(Self::is_brief),
        })
    }

    /// How deep blocks are nested in this one.
    pub fn depth(&self) -> usize {
        self.ops.iter().flat_map(Op::blocks).map(|inner| 1 + inner.depth()).max().unwrap_or(0)
    }
}

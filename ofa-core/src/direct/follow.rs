//! What can come next in the input, at each place in a pattern: the FIRST and FOLLOW sets of an LL(1) parser.
//!
//! A choice needs no backtracking if its branches cannot start alike. A repeat needs none if its body cannot
//! start as what follows it does. Such a part is *closed*. All sets here may be too large but never too
//! small, so an error only costs speed.

use std::cell::RefCell;

use ofa_common::filter::Unit;
use ofa_common::nfa::{Toward, Wanted};
use ofa_common::text::{Common, Side, Truth};
use rustc_hash::FxHashMap;

use super::code::Guard;
use crate::alphabet::common::Mask;
use crate::base::byte_set::ByteSet;
use crate::base::ids::SetId;
use crate::syntax::{Around, Expr, Look, Repeat, Set, Sets};

/// The bit of [`Next::wide`] for a byte that starts no character.
const INVALID: u8 = 1 << Common::COUNT;
const ALL_WIDE: u8 = 2 * INVALID - 1;

/// A superset of what can stand at one position.
#[derive(Clone, Copy)]
pub struct Next {
    pub guard: Guard,
    /// What can stand there outside ASCII, with a bit for each common class of characters. A first byte says
    /// too little: those of `\w` and `\s` are much the same.
    wide: u8,
}

impl Next {
    const ANY: Self = Self { guard: Guard { bytes: ByteSet::ALL, may_end: true }, wide: ALL_WIDE };
    const NONE: Self = Self { guard: Guard { bytes: ByteSet::EMPTY, may_end: false }, wide: 0 };

    fn new(bytes: ByteSet, may_end: bool, wide: u8) -> Self {
        let wide = if bytes.meets(ByteSet::NON_ASCII) { wide } else { 0 };
        let bytes = if wide == 0 { bytes.intersection(ByteSet::ASCII) } else { bytes };
        Self { guard: Guard { bytes, may_end }, wide }
    }

    fn or(self, other: Self) -> Self {
        let (a, b) = (self.guard, other.guard);
        Self::new(a.bytes.union(b.bytes), a.may_end || b.may_end, self.wide | other.wide)
    }

    fn and(self, other: Self) -> Self {
        let (a, b) = (self.guard, other.guard);
        Self::new(a.bytes.intersection(b.bytes), a.may_end && b.may_end, self.wide & other.wide)
    }

    /// A superset of the sides that an assertion can see there.
    pub fn sides(self) -> Vec<Side> {
        let ascii = self.guard.bytes.intersection(ByteSet::ASCII).iter().map(Side::of_byte);
        let mut sides: Vec<_> = ascii.chain(self.guard.may_end.then_some(Side::Edge)).collect();
        if self.wide & Mask::WORD.bits() != 0 {
            sides.push(Side::UnicodeWord);
        }
        if self.wide & (INVALID | !Mask::WORD.bits()) != 0 {
            sides.extend([Side::Other, Side::Invalid]);
        }
        sides.dedup();
        sides
    }

    /// Whether something can stand in both.
    pub fn meets(self, other: Self) -> bool {
        self.and(other).guard != Self::NONE.guard
    }
}

/// What is known of the character before a position. It lets `\b` say what follows `\w+`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Before {
    AsciiWord,
    Word,
    Anything,
}

impl Before {
    const ALL: [Self; 3] = [Self::AsciiWord, Self::Word, Self::Anything];

    fn sides(self) -> &'static [Side] {
        match self {
            Self::AsciiWord => &[Side::AsciiWord],
            Self::Word => &[Side::AsciiWord, Side::UnicodeWord],
            Self::Anything => &Side::ALL,
        }
    }
}

/// How the rest of a pattern can begin.
#[derive(Clone, Copy)]
pub struct Follow {
    /// What can come next, for each [`Before`].
    next: [Next; 3],
    /// For each [`Unit`]: what has to come next for the rest to match at a position, if it has failed one
    /// unit further on. If the rest begins with a run of such units, that run has to be empty. Otherwise it
    /// would only lead to where the rest has already failed.
    after_failure: [Next; 2],
    /// Whether the rest matches at every position, so that nothing before it is ever tried again.
    pub is_sure: bool,
}

impl Follow {
    /// The end of the pattern.
    pub const SURE: Self =
        Self { next: [Next::ANY; 3], after_failure: [Next::ANY; 2], is_sure: true };
    /// A rest of which nothing is known.
    pub const UNKNOWN: Self = Self { is_sure: false, ..Self::SURE };

    pub fn next(&self) -> Next {
        self.next[Before::Anything as usize]
    }

    /// The choice between two rests.
    pub fn or(self, other: Self) -> Self {
        let next = [0, 1, 2].map(|index| self.next[index].or(other.next[index]));
        let after_failure =
            [0, 1].map(|index| self.after_failure[index].or(other.after_failure[index]));
        Self { next, after_failure, is_sure: self.is_sure || other.is_sure }
    }

    /// This rest, without the promise that it matches.
    pub fn unsure(self) -> Self {
        Self { is_sure: false, ..self }
    }

    /// This rest behind an assertion. `allowed` says what can come next where that holds.
    fn narrowed(self, allowed: impl Fn(Before) -> Next) -> Self {
        let next = Before::ALL.map(|before| self.next[before as usize].and(allowed(before)));
        Self { next, is_sure: false, ..self }.without_runs()
    }

    /// This rest, where its failure at one position says nothing of the position before.
    fn without_runs(self) -> Self {
        Self { after_failure: [self.next(); 2], ..self }
    }
}

/// Answers questions about the parts of one pattern.
pub struct Analysis<'a> {
    pub sets: &'a Sets,
    /// The results of `next_of` so far.
    known: RefCell<FxHashMap<SetId, Next>>,
    ascii_word: ByteSet,
}

impl<'a> Analysis<'a> {
    pub fn new(sets: &'a Sets) -> Self {
        let ascii_word = (0..0x80).filter(|&byte| Side::of_byte(byte) == Side::AsciiWord).collect();
        Self { sets, known: RefCell::default(), ascii_word }
    }

    /// What a member of a set can begin with.
    pub fn next_of(&self, id: SetId) -> Next {
        *self.known.borrow_mut().entry(id).or_insert_with(|| {
            let set = &self.sets[id];
            let wide =
                if set.has_raw_bytes() { ALL_WIDE } else { Mask::touched(set.bounds()).bits() };
            Next::new(set.first_bytes(), false, wide)
        })
    }

    /// The units in which each member of a set has the length 1.
    fn units_of(&self, set: SetId) -> impl Iterator<Item = Unit> {
        let set = &self.sets[set];
        let byte = matches!(set, Set::Bytes(_)).then_some(Unit::Byte);
        byte.into_iter().chain((!set.has_raw_bytes()).then_some(Unit::Char))
    }

    /// What has to stand where a greedy run of a set gives a member back, for `follow` to have a new chance
    /// there.
    pub fn after_giving_back(&self, set: SetId, follow: Follow) -> Next {
        self.units_of(set)
            .map(|unit| follow.after_failure[unit as usize])
            .fold(follow.next(), Next::and)
    }

    /// How `expr` and then `follow` can begin.
    pub fn first(&self, expr: &Expr, follow: Follow) -> Follow {
        match expr {
            Expr::Set(set) => {
                let next = self.next_of(*set);
                Follow { next: [next; 3], after_failure: [next; 2], is_sure: false }
            }
            Expr::Look(Look::Plain(truth)) => {
                follow.narrowed(|before| self.allowed_by(*truth, before))
            }
            Expr::Look(Look::Neighbour { .. }) => unreachable!("only an alphabet makes these"),
            Expr::Around(around, body) => self.first_of_around(*around, body, follow),
            Expr::Concat(items) => {
                // Nothing after the first set can change how the items begin.
                let last = items.iter().position(|item| matches!(item, Expr::Set(_)));
                let items = last.map_or(&items[..], |last| &items[..=last]);
                items.iter().rev().fold(follow, |follow, item| self.first(item, follow))
            }
            Expr::Alternation(branches) => {
                let firsts = branches.iter().map(|branch| self.first(branch, follow));
                firsts.reduce(Follow::or).unwrap_or(follow)
            }
            Expr::Repeat(repeat, body) if repeat.min == 0 => {
                let mut either = self.first_pass(body, follow).or(follow);
                if let (None, Expr::Set(set)) = (repeat.max, &**body) {
                    for unit in self.units_of(*set) {
                        either.after_failure[unit as usize] = follow.after_failure[unit as usize];
                    }
                }
                either
            }
            Expr::Atomic(_, body) => self.first(body, follow).without_runs(),
            Expr::Name(_) => follow,
            Expr::Group(_, body) => self.first(body, follow),
            Expr::Repeat(_, body) => self.first_pass(body, follow),
        }
    }

    /// How one or more passes through a body, and then `follow`, can begin.
    pub fn first_pass(&self, body: &Expr, follow: Follow) -> Follow {
        let first = self.first(body, follow);
        // After a pass that is empty only at this position, the next one may begin with a run.
        if body.can_be_empty() { first.without_runs() } else { first }
    }

    fn first_of_around(&self, around: Around, body: &Expr, follow: Follow) -> Follow {
        match (around.toward, around.wanted, body) {
            (Toward::Ahead, Wanted::Match, _) => {
                let own = self.first(body, Follow::SURE);
                follow.narrowed(|before| own.next[before as usize])
            }
            (Toward::Ahead, Wanted::NoMatch, Expr::Set(set)) => {
                let set = &self.sets[*set];
                let covered = Mask::of(set.bounds()).map_or(0, Mask::bits);
                let others = Next::new(set.single_bytes().complement(), true, ALL_WIDE & !covered);
                follow.narrowed(|_| others)
            }
            (Toward::Behind, Wanted::NoMatch, Expr::Set(set))
                if !self.ascii_word.meets(self.sets[*set].single_bytes().complement()) =>
            {
                follow.narrowed(
                    |before| if before == Before::AsciiWord { Next::NONE } else { Next::ANY },
                )
            }
            _ => follow.narrowed(|_| Next::ANY),
        }
    }

    /// What can stand after a position at which an assertion holds.
    fn allowed_by(&self, Truth(truth): Truth, before: Before) -> Next {
        let [line_feed, carriage_return] = [b'\n', b'\r'].map(ByteSet::of);
        let not_other = self.ascii_word.union(line_feed).union(carriage_return);
        let word_classes = Mask::WORD.bits();
        let of_side = |side| match side {
            Side::Edge => Next::new(ByteSet::EMPTY, true, 0),
            Side::LineFeed => Next::new(line_feed, false, 0),
            Side::Return => Next::new(carriage_return, false, 0),
            Side::AsciiWord => Next::new(self.ascii_word, false, 0),
            Side::UnicodeWord => {
                Next::new(ByteSet::NON_ASCII, false, word_classes & !INVALID & ALL_WIDE)
            }
            Side::Other => Next::new(not_other.complement(), false, (INVALID - 1) & !word_classes),
            Side::Invalid => Next::new(ByteSet::NON_ASCII, false, INVALID),
        };
        let can_hold =
            |&after: &Side| before.sides().iter().any(|&it| truth & Truth::bit(it, after) != 0);
        Side::ALL.into_iter().filter(can_hold).map(of_side).fold(Next::NONE, Next::or)
    }

    /// What can follow one pass of a repeat.
    pub fn after_pass(&self, repeat: &Repeat, body: &Expr, follow: Follow) -> Follow {
        if repeat.max == Some(1) {
            return follow;
        }
        let again = self.first_pass(body, follow);
        Follow { is_sure: follow.is_sure && (repeat.min <= 1 || again.is_sure), ..again.or(follow) }
    }

    /// Whether `expr` is closed: if `follow` matches after any path through it, then it does after the first
    /// path that succeeds. Nothing then has to backtrack into `expr`.
    pub fn is_closed(&self, expr: &Expr, follow: Follow) -> bool {
        match expr {
            _ if follow.is_sure => true,
            Expr::Set(_) | Expr::Look(_) | Expr::Name(_) | Expr::Around(..) | Expr::Atomic(..) => {
                true
            }
            Expr::Group(_, body) => self.is_closed(body, follow),
            Expr::Concat(items) => {
                let mut follow = follow;
                items.iter().rev().all(|item| {
                    let is_closed = self.is_closed(item, follow);
                    follow = self.first(item, follow);
                    is_closed
                })
            }
            Expr::Alternation(branches) => {
                self.has_one_length(expr) || self.are_exclusive(branches, follow)
            }
            Expr::Repeat(repeat, body) => self.is_closed_repeat(repeat, body, follow),
        }
    }

    /// Whether all paths through `expr` from one position end at the same place.
    pub fn has_one_length(&self, expr: &Expr) -> bool {
        let has_raw_bytes =
            |part: &Expr| matches!(part, Expr::Set(set) if self.sets[*set].has_raw_bytes());
        let in_characters = expr.width_in_chars(self.sets);
        expr.width(self.sets).fixed().is_some()
            || (in_characters.fixed().is_some() && !expr.has(&has_raw_bytes))
    }

    /// Whether the next character leaves one branch at most, and each is closed.
    pub fn are_exclusive(&self, branches: &[Expr], follow: Follow) -> bool {
        let mut seen = Vec::<Next>::new();
        let mut all = Next::NONE;
        for branch in branches {
            let own = self.first(branch, follow).next();
            if own.meets(all) && seen.iter().any(|other| other.meets(own)) {
                return false;
            }
            seen.push(own);
            all = all.or(own);
        }
        branches.iter().filter(|branch| branch.can_be_empty()).count() <= 1
            && branches.iter().all(|branch| self.is_closed(branch, follow))
    }

    /// Whether a repeat is closed: its count is fixed or the next character decides it, and its body is
    /// closed.
    pub fn is_closed_repeat(&self, repeat: &Repeat, body: &Expr, follow: Follow) -> bool {
        let is_counted = repeat.max == Some(repeat.min);
        if let Expr::Set(set) = body {
            let own = self.next_of(*set);
            return is_counted || !own.meets(follow.next[self.before(own, repeat.min) as usize]);
        }
        let inner = self.after_pass(repeat, body, follow);
        let is_decided =
            || !body.can_be_empty() && !self.first(body, inner).next().meets(follow.next());
        (is_counted || is_decided()) && self.is_closed(body, inner)
    }

    /// What stands before each place at which a run of at least `min` of a set can end.
    fn before(&self, set: Next, min: usize) -> Before {
        let ascii = set.guard.bytes.intersection(ByteSet::ASCII);
        let is_word = !ascii.meets(self.ascii_word.complement())
            && set.wide & (INVALID | !Mask::WORD.bits()) == 0;
        match set.wide {
            _ if min == 0 || !is_word => Before::Anything,
            0 => Before::AsciiWord,
            _ => Before::Word,
        }
    }
}

//! Lays a pattern out as instructions.

use ofa_format::text::Truth;

use crate::ids::{Id, OpId, SetId};
use crate::limits;
use crate::syntax::{Around, Expr, Greed, Look, Repeat, Sets};

/// An alternation of so many branches gets a table, while tables are few.
const SWITCH_BRANCHES: usize = 5;

/// An instruction, before its guards are known.
pub enum Draft {
    Match,
    Literal(Vec<u8>, OpId),
    One(SetId, OpId),
    Run(SetId, Repeat, OpId),
    /// Earlier ways are preferred. More than two make a switch.
    Choice(Vec<OpId>),
    Tag(usize, OpId),
    Look(Truth, OpId),
    /// The body, and what follows.
    Around(Around, OpId, OpId),
}

/// The instructions, and the first of them.
pub fn draft(expr: &Expr, sets: &Sets) -> Option<(Vec<Draft>, OpId)> {
    let mut drafter = Drafter { sets, drafts: Vec::new(), switches: 0 };
    let end = drafter.push(Draft::Match)?;
    let start = drafter.build(expr, end)?;
    Some((drafter.drafts, start))
}

struct Drafter<'a> {
    sets: &'a Sets,
    drafts: Vec<Draft>,
    switches: usize,
}

impl Drafter<'_> {
    fn push(&mut self, draft: Draft) -> Option<OpId> {
        self.drafts.push(draft);
        (self.drafts.len() <= limits::BACKTRACKER_OPS).then(|| OpId::new(self.drafts.len() - 1))
    }

    /// Adds instructions that match `expr` and go on to `next`, and gives the first of them.
    fn build(&mut self, expr: &Expr, next: OpId) -> Option<OpId> {
        match expr {
            Expr::Set(_) => self.sequence(std::slice::from_ref(expr), next),
            Expr::Concat(items) => self.sequence(items, next),
            Expr::Look(Look::Plain(truth)) => self.push(Draft::Look(*truth, next)),
            Expr::Look(Look::Neighbour { .. }) => unreachable!("syntax has plain assertions only"),
            Expr::Around(around, body) => {
                let end = self.push(Draft::Match)?;
                let body = self.build(body, end)?;
                self.push(Draft::Around(*around, body, next))
            }
            Expr::Group(group, body) => {
                let close = self.push(Draft::Tag(2 * group - 1, next))?;
                let body = self.build(body, close)?;
                self.push(Draft::Tag(2 * group - 2, body))
            }
            Expr::Alternation(branches) => {
                let mut ways = branches
                    .iter()
                    .map(|branch| self.build(branch, next))
                    .collect::<Option<Vec<_>>>()?;
                if ways.len() >= SWITCH_BRANCHES + self.switches / 4 {
                    self.switches += 1;
                    return self.push(Draft::Choice(ways));
                }
                let last = ways.pop()?;
                ways.into_iter()
                    .try_rfold(last, |rest, way| self.push(Draft::Choice(vec![way, rest])))
            }
            Expr::Repeat(repeat, body) => match **body {
                Expr::Set(set) => self.push(Draft::Run(set, *repeat, next)),
                _ => match self.unrolled(repeat, body) {
                    Some(unrolled) => self.build(&unrolled, next),
                    None => self.repeat(repeat, body, next),
                },
            },
        }
    }

    fn sequence(&mut self, items: &[Expr], mut next: OpId) -> Option<OpId> {
        let sets = self.sets;
        let literal =
            |item: &Expr| if let Expr::Set(set) = item { sets[*set].literal() } else { None };
        for chunk in items.chunk_by(|a, b| literal(a).is_some() && literal(b).is_some()).rev() {
            next = match &chunk[0] {
                first if literal(first).is_some() => self.push(Draft::Literal(
                    chunk.iter().filter_map(literal).flatten().collect(),
                    next,
                ))?,
                Expr::Set(set) => self.push(Draft::One(*set, next))?,
                item => self.build(item, next)?,
            };
        }
        Some(next)
    }

    /// `(?:a|bc)*` as `a*(?:bca*)*`, which takes each run of `a` at once. It has the same ways in the
    /// same order if no other branch can begin as the class does.
    fn unrolled(&self, repeat: &Repeat, body: &Expr) -> Option<Expr> {
        let (
            Expr::Alternation(branches),
            Repeat { min: 0 | 1, max: None, greed: Greed::Greedy, always_advances: true },
        ) = (body, repeat)
        else {
            return None;
        };
        let mut others = branches.clone();
        let class = others.remove(others.iter().position(|branch| matches!(branch, Expr::Set(_)))?);
        let Expr::Set(set) = class else { return None };
        let differs = |branch: &Expr| {
            let first = if let Expr::Concat(items) = branch { items.first() } else { Some(branch) };
            matches!(first, Some(Expr::Set(first)) if !self.sets[*first].may_overlap(&self.sets[set]))
        };
        others.iter().all(differs).then_some(())?;
        let star = |body| Expr::Repeat(Repeat { min: 0, ..*repeat }, Box::new(body));
        let other = if others.len() == 1 { others.remove(0) } else { Expr::Alternation(others) };
        let first = (repeat.min == 1).then(|| body.clone());
        Some(Expr::concat(
            first
                .into_iter()
                .chain([star(class.clone()), star(Expr::concat([other, star(class)]))]),
        ))
    }

    fn repeat(&mut self, repeat: &Repeat, body: &Expr, exit: OpId) -> Option<OpId> {
        let choice = |again| {
            Draft::Choice(if repeat.greed == Greed::Greedy {
                vec![again, exit]
            } else {
                vec![exit, again]
            })
        };
        let (mut start, mut copies) = (exit, repeat.min);
        if let Some(max) = repeat.max {
            for _ in repeat.min..max {
                let again = self.build(body, start)?;
                start = self.push(choice(again))?;
            }
        } else {
            let turn = self.push(Draft::Match).filter(|_| repeat.always_advances)?;
            let again = self.build(body, turn)?;
            self.drafts[turn.index()] = choice(again);
            (start, copies) = copies.checked_sub(1).map_or((turn, 0), |fewer| (again, fewer));
        }
        (0..copies).try_fold(start, |next, _| self.build(body, next))
    }
}

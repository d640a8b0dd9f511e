//! Lists the stretches that every match contains, with what each is expected to cost.
//!
//! A pattern is a concatenation of *items*, and a stretch can begin at any *cut* between two of them. The
//! items before the cut are the stretch's reach. A rare stretch gives few candidates, and a short reach makes
//! each cheap.

use std::ops::Range;

use ofa_common::cost::Cost;
use ofa_common::filter::MAX_PROBES;
use ofa_common::nfa::{Toward, Wanted};

use super::prefixes::{Branches, PrefixFinder, Purpose};
use super::reach::Run;
use super::sequences::{self, Sequence};
use crate::alphabet::text_model::{self, LEAST_RATE, TextModel};
use crate::base::byte_set::ByteSet;
use crate::base::limits::{self, Work};
use crate::base::sort::Sort;
use crate::syntax::{Around, Expr, Sets};

/// Among many branches, the cost of each byte that one of them looks back, since all then do.
const SHARED_LOOK_BACK: f64 = 2.5e-5;
/// Among many branches, the cost of a look-back that has no bound and does not stop at a space.
const BOUNDLESS_LOOK_BACK: f64 = 0.1;
/// No further cuts are tried once there are more choices than this.
const MAX_CUTS: usize = 48;
/// How many alternations deep each branch gets its own choice.
const MAX_DEPTH: usize = 4;
/// An alternation of more branches than this counts as [`Branches::Many`].
const MANY_BRANCHES: usize = 16;
/// If all branches have at least this many bytes, their length is a choice too.
const LONG_BRANCH: usize = 10;
/// Among many branches, only this many bytes of a sequence count, since the shortest cuts the others short.
const SHORT_HORIZON: usize = 4;
/// Most bytes of the item before a cut that a stretch takes in.
const MAX_LEAD: usize = 4;

/// A stretch that a filter could look for. Every match has one of the sequences, within `reach` of its start.
pub struct Choice {
    pub sequences: Vec<Sequence>,
    /// How many of the sequences' first bytes belong to what `reach` covers.
    pub lead: usize,
    /// What can lie between the start of a match and the cut, nearest first.
    pub reach: Vec<Run>,
    /// The items of the pattern that the sequences cover.
    pub items: Range<usize>,
    cost: f64,
}

impl Choice {
    /// A choice with which every match begins, and whose sequences cover this many items.
    pub fn at_start(sequences: Vec<Sequence>, items: usize) -> Self {
        Self::new(sequences, 0..items)
    }

    /// A choice with no lead and no reach, whose cost is not known yet.
    fn new(sequences: Vec<Sequence>, items: Range<usize>) -> Self {
        Self { sequences, lead: 0, reach: Vec::new(), items, cost: 0.0 }
    }

    /// The cost for each byte of input, apart from that of the kernel, if the share `rate` of positions
    /// passes.
    pub fn cost_at(&self, rate: f64, model: &TextModel) -> f64 {
        let look_back: f64 = self.reach.iter().map(|run| run.expected_len(model)).sum();
        let rate = LEAST_RATE + text_model::searched_rate(rate);
        // What is looked back over is read again by a try and by the scanner, which may be lazy.
        rate * Cost::CANDIDATE.plus(Cost::SCAN).in_bytes()
            + Cost::LAZY_BYTE.times(2).in_bytes() * (rate * look_back).min(1.0)
    }
}

/// Lists the choices of patterns, within an allowance of work.
pub struct Chooser<'a> {
    prefixes: PrefixFinder<'a>,
    sets: &'a Sets,
    model: &'a TextModel,
}

impl<'a> Chooser<'a> {
    pub fn new(sets: &'a Sets, model: &'a TextModel, purpose: Purpose) -> Self {
        Self { prefixes: PrefixFinder::new(sets, purpose), sets, model }
    }

    /// Renews the allowance of work, for another pattern.
    pub fn renew_work(&mut self) {
        self.prefixes.work = Work::new(limits::FILTER_WORK);
    }

    /// The choices for one expression, the cheapest first. `depth` is how many alternations, repeats and
    /// look-aheads lie around it.
    pub fn all(&mut self, expr: &Expr, depth: usize) -> Vec<Choice> {
        let mut items = expr.items();
        items.retain(|item| !matches!(item, Expr::Look(_) | Expr::Name(_)));
        let mut choices = Vec::new();
        // The runs for the items before the cut.
        let mut passed = Vec::<Run>::new();
        // The end of the items that the last stretch has spelt.
        let mut covered = 0;
        for (cut, &item) in items.iter().enumerate() {
            if choices.len() > MAX_CUTS || self.prefixes.work.is_spent() {
                break;
            }
            let mut found = Vec::new();
            // After an item of one length, a stretch would only be the tail of the one before.
            if cut >= covered || items[cut - 1].width(self.sets).fixed().is_none() {
                let (choice, end) = self.at_cut(&items, cut);
                found.push(choice);
                covered = end;
            }
            found.extend(self.by_length(item).map(|it| Choice::new(vec![it], cut..cut + 1)));
            found.extend(self.inside(item, depth).map(|it| Choice { items: cut..cut + 1, ..it }));
            for mut choice in
                found.into_iter().filter(|choice| sequences::span(&choice.sequences) > choice.lead)
            {
                choice.reach.extend(passed.iter().rev());
                choice.cost = self.cost(&choice);
                choices.push(choice);
            }
            passed.extend(Some(Run::of(item, self.sets)).filter(|run| !run.bytes.is_empty()));
        }
        choices.order_by(|a, b| a.cost.total_cmp(&b.cost));
        choices
    }

    /// The stretch that begins at a cut, and the end of the items that it spells.
    fn at_cut(&mut self, items: &[&Expr], cut: usize) -> (Choice, usize) {
        let lead = cut.checked_sub(1).map(|last| self.lead(items[last])).unwrap_or_default();
        let lead_len = lead.len();
        let (sequences, count) = self.prefixes.of(lead, &items[cut..]);
        let end = cut + count;
        // Past an item whose length varies, the sequences tell little.
        let is_fixed = |item: &&&Expr| item.width_in_chars(self.sets).fixed().is_some();
        let fixed = items[cut..end].iter().take_while(is_fixed).count();
        (Choice { lead: lead_len, ..Choice::new(sequences, cut..end.min(cut + fixed + 1)) }, end)
    }

    /// For an alternation of many long branches, a run of their bytes. Its length tells more than their
    /// starts do.
    fn by_length(&self, item: &Expr) -> Option<Sequence> {
        if let Expr::Alternation(branches) = item
            && branches.len() > MANY_BRANCHES / 2
            && let len @ LONG_BRANCH.. = item.width(self.sets).min
            && let bytes = Run::of(item, self.sets).bytes
            && !bytes.meets(ByteSet::NON_ASCII)
        {
            return Some(vec![bytes; len.min(MAX_PROBES)]);
        }
        None
    }

    /// The best stretch inside an item that every match has to pass.
    fn inside(&mut self, item: &Expr, depth: usize) -> Option<Choice> {
        match item {
            _ if depth == MAX_DEPTH => None,
            Expr::Alternation(branches) if !self.are_literals(branches) => {
                self.union(branches.iter(), depth + 1)
            }
            Expr::Repeat(repeat, body) if repeat.min > 0 && !matches!(**body, Expr::Set(_)) => {
                self.best(body, depth + 1)
            }
            Expr::Around(Around { toward: Toward::Ahead, wanted: Wanted::Match, .. }, body)
                if self.prefixes.purpose == Purpose::Filter =>
            {
                self.best(body, depth + 1)
            }
            _ => None,
        }
    }

    /// The stretch with which every match begins. A sequence of it may be empty.
    pub fn at_start(&mut self, expr: &Expr) -> Choice {
        let (sequences, count) = self.prefixes.of(Sequence::new(), &expr.items());
        Choice::at_start(sequences, count)
    }

    /// One choice that serves all these branches, made of the best choice of each.
    fn union<'e>(
        &mut self,
        exprs: impl ExactSizeIterator<Item = &'e Expr>,
        depth: usize,
    ) -> Option<Choice> {
        let outer = self.prefixes.sharing;
        if exprs.len() > MANY_BRANCHES {
            self.prefixes.sharing = Branches::Many;
        }
        let choices: Option<Vec<_>> = exprs.map(|expr| self.best(expr, depth)).collect();
        self.prefixes.sharing = outer;
        // A run may be empty, so two runs in a row cover either. The reaches that cross spaces are joined
        // apart from the others, or else they would lend their bytes to the bound of a run that stops at a
        // space.
        let mut sequences = Vec::new();
        let mut runs = [None::<Run>; 2];
        for mut choice in choices? {
            sequences.append(&mut choice.sequences);
            if let Some(whole) = choice.reach.into_iter().reduce(Run::then) {
                let run = &mut runs[usize::from(!whole.crosses_words())];
                *run = Some(run.map_or(whole, |other| other.or(whole)));
            }
        }
        Some(Choice { reach: runs.into_iter().flatten().collect(), ..Choice::new(sequences, 0..1) })
    }

    fn best(&mut self, expr: &Expr, depth: usize) -> Option<Choice> {
        self.all(expr, depth).into_iter().next()
    }

    /// Whether the branches are literals, in any case. The best stretches of those are their starts.
    fn are_literals(&self, branches: &[Expr]) -> bool {
        let is_loose = |part: &Expr| match part {
            Expr::Set(set) => self.sets[*set].single_bytes().len() > 2,
            Expr::Repeat(..) | Expr::Around(..) => true,
            _ => false,
        };
        !branches.iter().any(|branch| branch.has(&is_loose))
    }

    fn cost(&self, choice: &Choice) -> f64 {
        if self.prefixes.sharing == Branches::Few {
            return choice
                .cost_at(sequences::rate(&choice.sequences, usize::MAX, self.model), self.model);
        }
        // All branches look back as far as this one does.
        let look_back = choice
            .reach
            .iter()
            .copied()
            .reduce(Run::then)
            .map_or(0.0, |run| run.expected_len(self.model));
        let is_boundless = choice.reach.iter().any(Run::crosses_words)
            && choice.reach.iter().any(|run| run.max().is_none());
        sequences::rate(&choice.sequences, SHORT_HORIZON, self.model)
            + SHARED_LOOK_BACK * look_back
            + if is_boundless { BOUNDLESS_LOOK_BACK } else { 0.0 }
    }

    /// The last bytes of an item that is a class or a repeated class. A stretch that begins after the item
    /// takes them in.
    fn lead(&self, item: &Expr) -> Sequence {
        match item {
            _ if self.prefixes.sharing == Branches::Many => Sequence::new(),
            Expr::Set(set) => vec![self.sets[*set].possible_bytes()],
            Expr::Repeat(repeat, body) if matches!(**body, Expr::Set(_)) => {
                self.lead(body).repeat(repeat.min.min(MAX_LEAD))
            }
            _ => Sequence::new(),
        }
    }
}

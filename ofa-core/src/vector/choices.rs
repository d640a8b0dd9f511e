//! Lists the stretches that every match contains, with what each is expected to cost.

use std::ops::Range;

use ofa_common::cost::Cost;
use ofa_common::filter::MAX_PROBES;
use ofa_common::nfa::{Toward, Wanted};

use super::reach::Run;
use super::sequences::{self, Company, Purpose, Sequence, Shaper};
use crate::alphabet::text_model::TextModel;
use crate::base::byte_set::ByteSet;
use crate::base::limits::{self, Work};
use crate::base::sort::Sort;
use crate::syntax::{Around, Expr, Sets};

/// The least that any stretch is expected to occur.
const LEAST_RATE: f64 = 2e-5;
/// Among many branches, what each byte that one looks back costs them all.
const SHARED_LOOK_BACK: f64 = 2.5e-5;
/// How many places of a sequence are tried as the start of the stretch.
const MAX_CUTS: usize = 48;
/// How many alternations deep each branch gets its own choice.
const MAX_DEPTH: usize = 4;
const MANY_BRANCHES: usize = 16;
const LONG_WORDS: usize = 10;
/// Among many branches, the shortest sequence leaves only so much of the others.
const SHORT_HORIZON: usize = 4;
/// Most bytes of the item before a cut that a stretch takes in.
const MAX_LEAD: usize = 4;

/// Every match has one of the sequences, within `reach` of its start.
pub struct Choice {
    pub sequences: Vec<Sequence>,
    /// How many of their bytes belong to what `reach` covers.
    pub lead: usize,
    /// Nearest first.
    pub reach: Vec<Run>,
    /// The items of the sequence that the sequences tell of.
    pub items: Range<usize>,
    cost: f64,
}

impl Choice {
    /// One with which a match begins, and that tells of so many items.
    pub fn at_start(sequences: Vec<Sequence>, items: usize) -> Self {
        Self { sequences, lead: 0, reach: Vec::new(), items: 0..items, cost: 0.0 }
    }

    /// The cost for each byte of input, apart from that of the kernel, if so many positions pass.
    pub fn cost_at(&self, rate: f64, model: &TextModel) -> f64 {
        let look_back: f64 = self.reach.iter().map(|run| run.expected_len(model)).sum();
        let rate = LEAST_RATE + likely(rate);
        // What is looked back over is read again by a try and by the scanner, which may be lazy.
        rate * Cost::CANDIDATE.plus(Cost::SCAN).in_bytes()
            + Cost::LAZY_BYTE.times(2).in_bytes() * (rate * look_back).min(1.0)
    }
}

pub struct Chooser<'a> {
    shaper: Shaper<'a>,
    sets: &'a Sets,
    model: &'a TextModel,
}

impl<'a> Chooser<'a> {
    pub fn new(sets: &'a Sets, model: &'a TextModel, purpose: Purpose) -> Self {
        Self { shaper: Shaper::new(sets, purpose), sets, model }
    }

    /// Allows as much work again, for another pattern.
    pub fn renew_work(&mut self) {
        self.shaper.work = Work::new(limits::FILTER_WORK);
    }

    /// The choices for one expression, the cheapest first.
    pub fn all(&mut self, expr: &Expr, depth: usize) -> Vec<Choice> {
        let mut items = expr.items();
        items.retain(|item| !matches!(item, Expr::Look(_) | Expr::Name(_)));
        let (mut choices, mut passed, mut covered) = (Vec::new(), Vec::<Run>::new(), 0);
        for (cut, &item) in items.iter().enumerate() {
            if choices.len() > MAX_CUTS || self.shaper.work.is_spent() {
                break;
            }
            let mut found = Vec::new();
            // After an item of one length, a stretch would only be the tail of the one before.
            if cut >= covered || items[cut - 1].width(self.sets).fixed().is_none() {
                let lead =
                    cut.checked_sub(1).map(|last| self.lead(items[last])).unwrap_or_default();
                let (lead, (sequences, count)) =
                    (lead.len(), self.shaper.prefixes(lead, &items[cut..]));
                covered = cut + count;
                // Past an item whose length varies, the sequences tell little.
                let is_fixed = |item: &&&Expr| item.width_in_chars(self.sets).fixed().is_some();
                let used = covered
                    .min(cut + 1 + items[cut..covered].iter().take_while(is_fixed).count())
                    - cut;
                found.push(Choice {
                    sequences,
                    lead,
                    reach: Vec::new(),
                    items: cut..cut + used,
                    cost: 0.0,
                });
            }
            // Among many long words, their length tells more than their starts do.
            if let Expr::Alternation(branches) = item
                && branches.len() > MANY_BRANCHES / 2
                && let len @ LONG_WORDS.. = item.width(self.sets).min
                && let bytes = Run::of(item, self.sets).bytes
                && !bytes.meets(ByteSet::NON_ASCII)
            {
                let sequences = vec![vec![bytes; len.min(MAX_PROBES)]];
                found.push(Choice {
                    sequences,
                    lead: 0,
                    reach: Vec::new(),
                    items: cut..cut + 1,
                    cost: 0.0,
                });
            }
            let inner = match item {
                _ if depth == MAX_DEPTH => None,
                Expr::Alternation(branches) if !self.is_word_list(branches) => {
                    self.union(branches.iter(), depth + 1)
                }
                Expr::Repeat(repeat, body) if repeat.min > 0 && !matches!(**body, Expr::Set(_)) => {
                    self.best(body, depth + 1)
                }
                Expr::Around(Around { toward: Toward::Ahead, wanted: Wanted::Match, .. }, body)
                    if self.shaper.purpose == Purpose::Filter =>
                {
                    self.best(body, depth + 1)
                }
                _ => None,
            };
            found.extend(inner.map(|choice| Choice { items: cut..cut + 1, ..choice }));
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

    /// The stretch with which every match begins. A sequence of it may be empty.
    pub fn at_start(&mut self, expr: &Expr) -> Choice {
        let (sequences, count) = self.shaper.prefixes(Sequence::new(), &expr.items());
        Choice::at_start(sequences, count)
    }

    /// One choice that serves all these expressions.
    fn union<'e>(
        &mut self,
        exprs: impl ExactSizeIterator<Item = &'e Expr>,
        depth: usize,
    ) -> Option<Choice> {
        let outer = self.shaper.company;
        if exprs.len() > MANY_BRANCHES {
            self.shaper.company = Company::Many;
        }
        let choices: Option<Vec<_>> = exprs.map(|expr| self.best(expr, depth)).collect();
        self.shaper.company = outer;
        // Any run may be empty, so one after the other covers either. One that crosses words is
        // kept apart, or else it would lend its bytes to the bound of a run that does not.
        let (mut sequences, mut runs) = (Vec::new(), [None::<Run>; 2]);
        for mut choice in choices? {
            sequences.append(&mut choice.sequences);
            if let Some(whole) = choice.reach.into_iter().reduce(Run::then) {
                let run = &mut runs[usize::from(!whole.crosses_words())];
                *run = Some(run.map_or(whole, |other| other.or(whole)));
            }
        }
        Some(Choice {
            sequences,
            lead: 0,
            reach: runs.into_iter().flatten().collect(),
            items: 0..1,
            cost: 0.0,
        })
    }

    fn best(&mut self, expr: &Expr, depth: usize) -> Option<Choice> {
        self.all(expr, depth).into_iter().next()
    }

    /// Whether the branches are plain words, whose best stretches are their starts.
    fn is_word_list(&self, branches: &[Expr]) -> bool {
        let is_loose = |part: &Expr| match part {
            Expr::Set(set) => self.sets[*set].single_bytes().len() > 2,
            Expr::Repeat(..) | Expr::Around(..) => true,
            _ => false,
        };
        !branches.iter().any(|branch| branch.has(&is_loose))
    }

    fn cost(&self, choice: &Choice) -> f64 {
        if self.shaper.company == Company::Few {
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
            + if is_boundless { 0.1 } else { 0.0 }
    }

    /// The last bytes of a class or a repeated one.
    fn lead(&self, item: &Expr) -> Sequence {
        match item {
            _ if self.shaper.company == Company::Many => Sequence::new(),
            Expr::Set(set) => vec![self.sets[*set].possible_bytes()],
            Expr::Repeat(repeat, body) if matches!(**body, Expr::Set(_)) => {
                self.lead(body).repeat(repeat.min.min(MAX_LEAD))
            }
            _ => Sequence::new(),
        }
    }
}

/// People search for what their input has, so a stretch is far commoner than its spelling suggests.
/// Square roots are exact, and so the same on every host.
pub fn likely(rate: f64) -> f64 {
    rate.sqrt() * rate.sqrt().sqrt().sqrt()
}

//! Picks the filters of a pattern.

use ofa_common::cost::Cost;
use ofa_common::nfa::{Toward, Wanted};

use super::choices::{Choice, Chooser};
use super::finder::{self, Finder};
use super::reach::{self, Run, few_runs};
use super::sequences::{self, Purpose, Sequence};
use crate::alphabet::text_model::TextModel;
use crate::base::part::Part;
use crate::syntax::{Around, Expr, Sets};

/// A filter that passes more than this is not worth its set-up.
const USELESS_RATE: f64 = 0.7;
/// Below this, a typical line is expected to have no candidate.
const SPARSE_RATE: f64 = 0.05;
/// A second filter has to pass less than this.
const SECOND_RATE: f64 = 0.02;
/// One that gives the very start may pass so many times what another does.
const PREFIX_BONUS: f64 = 20.0;
/// How many of the best choices are worked out in full.
const FINALISTS: usize = 2;
/// A filter keeps up to so many sequences apart, for the probes of direct code.
const KEPT_SEQUENCES: usize = 32;

#[derive(Clone, Debug)]
pub struct Prefilter {
    pub first: Filter,
    /// For another part of the pattern.
    pub second: Option<Filter>,
}

#[derive(Clone, Debug)]
pub struct Filter {
    pub finder: Part<Finder>,
    /// The ways in which the stretch can be spelt.
    pub sequences: Vec<Sequence>,
    /// How many of its bytes lie in a look-behind, before the start of the match. It then has no reach.
    pub behind: usize,
    /// The length of the stretch.
    pub span: usize,
    /// That of its shortest spelling, if the others make the probes look further.
    pub short: usize,
    /// How many of its bytes belong to what `reach` covers.
    pub lead: usize,
    /// What can lie between the start of a match and the stretch, nearest first.
    pub reach: Vec<Run>,
    /// The same, in the shortest match that has each end.
    least_reach: Vec<Run>,
    /// The estimated share of positions that pass.
    pub rate: f64,
    /// The estimated cost for each byte of input, where a machine's is 1.
    pub cost: f64,
}

impl Prefilter {
    fn new(expr: &Expr, sets: &Sets) -> Option<Self> {
        let model = &TextModel::new(&[expr], sets);
        let choices = Chooser::new(sets, model, Purpose::Filter).all(expr, 0);
        let head = reach::head(expr, sets);
        let finalists = choices
            .iter()
            .take(FINALISTS)
            .map(|choice| (choice, Filter::new(choice, &head, model)));
        let (chosen, first) = finalists
            .min_by(|a, b| a.1.cost.total_cmp(&b.1.cost))
            .filter(|best| best.1.rate < USELESS_RATE)?;
        // The second mostly turns input away, so its rate counts for more than its look-back.
        let others = choices.iter().filter(|choice| !chosen.items.contains(&choice.items.start));
        let others =
            others.map(|choice| (choice, sequences::rate(&choice.sequences, usize::MAX, model)));
        // One that takes in the first has to add much to it.
        let others = others.filter(|(choice, rate)| {
            !choice.items.contains(&chosen.items.start) || *rate < first.rate / 20.0
        });
        let weighted = |&(choice, rate): &(&Choice, f64)| {
            if choice.reach.is_empty() { rate / PREFIX_BONUS } else { rate }
        };
        let second = others
            .min_by(|a, b| weighted(a).total_cmp(&weighted(b)))
            .filter(|second| second.1 < SECOND_RATE);
        let second = second.map(|it| Filter::new(it.0, &head, model)).filter(Filter::is_quick);
        Some(Self { first, second })
    }

    /// One that need not look back as far, for a search that wants only ends. It leaves a start for each.
    pub fn for_ends(&self) -> Option<Self> {
        let nearer = |it: &Filter| Filter { reach: it.least_reach.clone(), ..it.clone() };
        let is_nearer =
            [&self.first].into_iter().chain(&self.second).any(|it| it.least_reach != it.reach);
        is_nearer
            .then(|| Self { first: nearer(&self.first), second: self.second.as_ref().map(nearer) })
    }

    pub fn is_sparse(&self) -> bool {
        self.first.is_sparse()
    }

    /// The better of the pattern's own, and one for the text of a look-behind that begins it.
    pub fn with_look_behind(expr: &Expr, sets: &Sets) -> Option<Self> {
        let own = Self::new(expr, sets);
        match (Filter::in_look_behind(expr, sets), own) {
            (Some(first), None) => Some(Self { first, second: None }),
            (Some(first), Some(own)) if first.cost < own.first.cost => {
                Some(Self { first, second: Some(own.first).filter(Filter::can_be_second) })
            }
            (_, own) => own,
        }
    }
}

impl Filter {
    pub fn is_sparse(&self) -> bool {
        self.rate < SPARSE_RATE
    }

    fn can_be_second(&self) -> bool {
        self.rate < SECOND_RATE && self.is_quick()
    }

    /// Once asked, a second filter may read to the end of the input, and the account takes that to be cheap.
    fn is_quick(&self) -> bool {
        self.finder.cost() <= Cost::VECTOR_BYTE.in_bytes()
    }

    /// If a look-behind of one length has to hold at the start of each match, its text stands just before that.
    fn in_look_behind(expr: &Expr, sets: &Sets) -> Option<Self> {
        let items = expr.items();
        let mut at_start =
            items.iter().take_while(|it| matches!(it, Expr::Look(_) | Expr::Around(..)));
        let (body, behind) = at_start.find_map(|item| match item {
            Expr::Around(
                Around { toward: Toward::Behind, wanted: Wanted::Match, width, .. },
                body,
            ) => Some((body, width.fixed()?)),
            _ => None,
        })?;
        let joined = Expr::concat([(**body).clone(), expr.clone()]);
        let model = &TextModel::new(&[&joined], sets);
        let choice = Chooser::new(sets, model, Purpose::Filter).at_start(&joined);
        (sequences::span(&choice.sequences) > 0).then_some(())?;
        Some(Self { behind, ..Self::new(&choice, &[], model) }).filter(|it| it.rate < USELESS_RATE)
    }

    /// One that finds these sequences, if probes do that well.
    pub fn of_probes(sequences: Vec<Sequence>, model: &TextModel) -> Option<Self> {
        let is_few = (1..=KEPT_SEQUENCES).contains(&sequences.len());
        let filter = is_few.then(|| Self::new(&Choice::at_start(sequences, 0), &[], model));
        filter.filter(Self::can_be_second)
    }

    fn new(choice: &Choice, head: &[(Run, Option<Run>)], model: &TextModel) -> Self {
        let (finder, span, rate) = finder::choose(&choice.sequences, model);
        let mut least_reach = choice.reach.clone();
        let head = head.iter().take(choice.items.start).filter(|it| !it.0.bytes.is_empty());
        least_reach.truncate(least_reach.len() - head.clone().count());
        least_reach.extend(head.filter_map(|it| it.1));
        // A hash may cover less than the lead. Then the look-back starts inside its first run.
        let lead = if span > choice.lead { choice.lead } else { 0 };
        Self {
            cost: finder.cost() + choice.cost_at(rate, model),
            short: sequences::span(&choice.sequences).min(span),
            finder: Part::new(finder),
            sequences: match &choice.sequences {
                few if few.len() <= KEPT_SEQUENCES => few.clone(),
                many => vec![sequences::union(many)],
            },
            behind: 0,
            span,
            lead,
            reach: few_runs(choice.reach.clone()),
            least_reach: few_runs(least_reach),
            rate,
        }
    }
}

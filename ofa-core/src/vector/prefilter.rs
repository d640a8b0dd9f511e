//! Picks the filters of a pattern: the cheapest of its stretches, and a rare one from another part of it.

use ofa_common::cost::Cost;
use ofa_common::nfa::{Toward, Wanted};

use super::choices::{Choice, Chooser};
use super::finder::{self, Finder, Kernel};
use super::prefixes::Purpose;
use super::reach::{self, LeadingRepeat, Run, few_runs};
use super::sequences::{self, Sequence};
use crate::alphabet::text_model::TextModel;
use crate::base::part::Part;
use crate::syntax::{Around, Expr, Sets};

/// A filter that passes more than this share of positions is not worth its set-up.
const USELESS_RATE: f64 = 0.7;
/// Below this, a typical line is expected to have no candidate.
const SPARSE_RATE: f64 = 0.05;
/// A second filter has to pass less than this.
const SECOND_RATE: f64 = 0.02;
/// A second filter with no reach gives the very start of a match, so it may pass this many times as much as
/// another.
const PREFIX_BONUS: f64 = 20.0;
/// A second filter whose stretch takes in that of the first has to be this many times rarer.
const OVERLAP_PENALTY: f64 = 20.0;
/// How many of the best choices are worked out in full.
const FINALISTS: usize = 2;
/// A filter keeps up to this many sequences apart, for the probes of direct code. Of more, it keeps the
/// union.
const KEPT_SEQUENCES: usize = 32;

/// The filters of one pattern.
#[derive(Clone, Debug)]
pub struct Prefilter {
    pub first: Filter,
    /// A filter for another part of the pattern, which is asked after a few false candidates of the first.
    pub second: Option<Filter>,
}

/// A stretch that every match holds, with the kernel that finds it.
#[derive(Clone, Debug)]
pub struct Filter {
    pub finder: Part<Finder>,
    /// The sequences of byte classes that can spell the stretch.
    pub sequences: Vec<Sequence>,
    /// How many bytes of the stretch lie in a look-behind, before the start of the match. If any do, there is
    /// no reach.
    pub behind: usize,
    /// The length of the stretch.
    pub span: usize,
    /// The length of the shortest sequence, which is less than `span` if that sequence is padded.
    pub short: usize,
    /// How many bytes of the stretch belong to what `reach` covers.
    pub lead: usize,
    /// What can lie between the start of a match and the stretch, nearest first.
    pub reach: Vec<Run>,
    /// The reach if the pattern's leading repeats are taken as seldom as they can be, which loses no end.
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
        let leading = reach::leading_repeats(expr, sets);
        let finalists = choices
            .iter()
            .take(FINALISTS)
            .map(|choice| (choice, Filter::new(choice, &leading, model)));
        let (chosen, first) = finalists
            .min_by(|(_, a), (_, b)| a.cost.total_cmp(&b.cost))
            .filter(|(_, best)| best.rate < USELESS_RATE)?;
        let second = second_choice(&choices, chosen, first.rate, model)
            .map(|choice| Filter::new(choice, &leading, model))
            .filter(Filter::is_quick);
        Some(Self { first, second })
    }

    /// A prefilter that looks back less far, if there is one, for a search that wants only ends. It may skip
    /// starts, but leaves one for each end.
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

    /// The pattern's prefilter. Its first filter is for the text of a look-behind that begins the pattern, if
    /// that is the cheaper.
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

/// The best choice for a second filter, beside the choice `first`, which passes `first_rate` of the
/// positions. A second filter mostly rejects input, so its rate counts for more than its look-back.
fn second_choice<'a>(
    choices: &'a [Choice],
    first: &Choice,
    first_rate: f64,
    model: &TextModel,
) -> Option<&'a Choice> {
    let adds_enough = |&(choice, rate): &(&Choice, f64)| {
        !choice.items.contains(&first.items.start) || rate < first_rate / OVERLAP_PENALTY
    };
    let weighted = |&(choice, rate): &(&Choice, f64)| {
        if choice.reach.is_empty() { rate / PREFIX_BONUS } else { rate }
    };
    let (best, rate) = choices
        .iter()
        .filter(|choice| !first.items.contains(&choice.items.start))
        .map(|choice| (choice, sequences::rate(&choice.sequences, usize::MAX, model)))
        .filter(adds_enough)
        .min_by(|a, b| weighted(a).total_cmp(&weighted(b)))?;
    (rate < SECOND_RATE).then_some(best)
}

impl Filter {
    /// Whether a typical line is expected to have no candidate.
    pub fn is_sparse(&self) -> bool {
        self.rate < SPARSE_RATE
    }

    fn can_be_second(&self) -> bool {
        self.rate < SECOND_RATE && self.is_quick()
    }

    /// Whether the kernel is cheap enough for a second filter. Once asked, that may read to the end of the
    /// input, and the account takes this to be cheap.
    fn is_quick(&self) -> bool {
        self.finder.cost() <= Cost::VECTOR_BYTE.in_bytes()
    }

    /// A filter that begins with the text of a look-behind, if one of a fixed length has to hold at the start
    /// of each match.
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

    /// A filter for these sequences, if they are few and rare, and a quick kernel finds them.
    pub fn of_probes(sequences: Vec<Sequence>, model: &TextModel) -> Option<Self> {
        let is_few = (1..=KEPT_SEQUENCES).contains(&sequences.len());
        let filter = is_few.then(|| Self::new(&Choice::at_start(sequences, 0), &[], model));
        filter.filter(Self::can_be_second)
    }

    fn new(choice: &Choice, leading: &[LeadingRepeat], model: &TextModel) -> Self {
        let Kernel { finder, span, rate } = finder::choose(&choice.sequences, model);
        // The leading repeats before the stretch are the furthest runs of its reach.
        let mut least_reach = choice.reach.clone();
        let leading =
            leading.iter().take(choice.items.start).filter(|it| !it.whole.bytes.is_empty());
        least_reach.truncate(least_reach.len() - leading.clone().count());
        least_reach.extend(leading.filter_map(|it| it.least));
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

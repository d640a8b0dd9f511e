//! Finds a stretch of bytes that every match contains and that input rarely does.
//!
//! A filter never decides a match or a span. It only says that no match starts before some
//! position, and a machine takes over from there.

mod finder;
mod gate;
mod grams;
mod lookup;
mod shapes;

pub use self::finder::{Finder, Probes};
pub use self::gate::Gate;
pub use self::grams::Grams;
pub use self::lookup::{Lookup, Method};
use self::shapes::{Shape, Shaper};
use crate::byte_set::ByteSet;
use crate::prior;
use crate::syntax::{Expr, Sets};

#[derive(Clone, Debug)]
pub struct Filter {
    pub finder: Finder,
    /// The length of the stretch.
    pub span: usize,
    /// What can lie between the start of a match and the stretch, nearest first.
    pub reach: Vec<Run>,
    /// The estimated share of positions that pass.
    pub rate: f64,
}

impl Filter {
    /// Whether a typical line is expected to have no candidate.
    pub fn is_sparse(&self) -> bool {
        self.rate < 0.05
    }
}

/// Up to `max` bytes of a set.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub bytes: ByteSet,
    pub max: Option<usize>,
}

impl Run {
    fn of(expr: &Expr, sets: &Sets) -> Self {
        let mut bytes = ByteSet::EMPTY;
        expr.walk(&mut |part| {
            if let Expr::Set(set) = part {
                bytes = bytes.union(sets[*set].possible_bytes());
            }
        });
        Self { bytes, max: expr.width(sets).max }
    }

    fn then(self, next: Self) -> Self {
        let max = self.max.zip(next.max).map(|(a, b)| a + b);
        Self { bytes: self.bytes.union(next.bytes), max }
    }

    fn or(self, other: Self) -> Self {
        let max = self.max.zip(other.max).map(|(a, b)| a.max(b));
        Self { bytes: self.bytes.union(other.bytes), max }
    }
}

/// A filter that passes more than this is not worth its set-up.
const USELESS_RATE: f64 = 0.9;
/// Below this, one filter is as good as another.
const NEGLIGIBLE_RATE: f64 = 2e-5;
/// What a filter counts as, at best, if a match may start anywhere before its candidate.
const BOUNDLESS_RATE: f64 = 0.01;
/// How many items of a sequence are tried as the start of the stretch.
const MAX_CUTS: usize = 48;
/// How many alternations deep each branch gets its own choice.
const MAX_DEPTH: usize = 4;
const MANY_BRANCHES: usize = 16;
const SHORT_HORIZON: usize = 4;
const MAX_RUNS: usize = 4;

/// The best filter for the union of these patterns.
pub fn choose(exprs: &[&Expr], sets: &Sets) -> Option<Filter> {
    let mut chooser = Chooser { shaper: Shaper::new(sets), sets, company: Company::Few };
    let choice = chooser.union(exprs.iter().copied(), 0)?;
    let (finder, span, rate) = finder::choose(&choice.shapes);
    let mut reach = choice.reach;
    reach.retain(|run| run.max != Some(0));
    if let Some(far) = reach.iter().copied().skip(MAX_RUNS - 1).reduce(Run::then) {
        reach.truncate(MAX_RUNS - 1);
        reach.push(far);
    }
    (rate < USELESS_RATE).then_some(Filter { finder, span, reach, rate })
}

/// Every match has one of the shapes, within `reach` of its start.
struct Choice {
    shapes: Vec<Shape>,
    reach: Vec<Run>,
}

impl Choice {
    /// The rate, weighted by the work of looking back for the start.
    fn cost(&self, company: Company) -> f64 {
        // Looking back over nearly any byte, line ends included, undoes all that was skipped.
        let is_boundless = |run: &Run| match company {
            Company::Few => {
                run.max.is_none() && run.bytes.contains(b'\n') && prior::chance(run.bytes) > 0.7
            }
            Company::Many => run.bytes.contains(b' '),
        };
        let (horizon, boundless_rate) = match company {
            Company::Few => (usize::MAX, BOUNDLESS_RATE),
            // One such branch would undo the filter for all the others.
            Company::Many => (SHORT_HORIZON, 1.0),
        };
        let floor =
            if self.reach.iter().any(is_boundless) { boundless_rate } else { NEGLIGIBLE_RATE };
        let weight = match self.reach.iter().map(|run| run.max).sum() {
            Some(0) => 1.0,
            Some(..=16) => 2.0,
            _ => 4.0,
        };
        shapes::rate(&self.shapes, horizon).max(floor) * weight
    }
}

struct Chooser<'a> {
    shaper: Shaper<'a>,
    sets: &'a Sets,
    company: Company,
}

/// How many branches share the filter.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Company {
    Few,
    /// The shortest shape leaves only the start of the others. And reaches are merged, so that
    /// one with a space lets all look back from word to word.
    Many,
}

impl Chooser<'_> {
    fn best(&mut self, expr: &Expr, depth: usize) -> Option<Choice> {
        let mut items = Vec::new();
        flatten(expr, &mut items);
        let mut best: Option<(f64, Choice)> = None;
        let mut passed = Vec::new();
        for (cut, item) in items.iter().enumerate().take(MAX_CUTS) {
            let prefix = Choice { shapes: self.shaper.prefixes(&items[cut..]), reach: Vec::new() };
            let inner = match item {
                _ if depth == MAX_DEPTH || prefix.cost(self.company) <= NEGLIGIBLE_RATE => None,
                Expr::Alternation(branches) => self.union(branches.iter(), depth + 1),
                Expr::Repeat(repeat, body) if repeat.min > 0 => self.best(body, depth + 1),
                _ => None,
            };
            for mut choice in [Some(prefix), inner].into_iter().flatten() {
                choice.reach.extend(passed.iter().rev());
                let cost = choice.cost(self.company);
                if shapes::span(&choice.shapes) > 0 && best.as_ref().is_none_or(|b| cost < b.0) {
                    best = Some((cost, choice));
                }
            }
            let is_good = best.as_ref().is_some_and(|best| best.0 <= 2.0 * NEGLIGIBLE_RATE);
            if is_good || self.shaper.work.is_spent() {
                break;
            }
            passed.push(Run::of(item, self.sets));
        }
        best.map(|(_, choice)| choice)
    }

    fn union<'e>(
        &mut self,
        exprs: impl ExactSizeIterator<Item = &'e Expr>,
        depth: usize,
    ) -> Option<Choice> {
        let outer = self.company;
        if exprs.len() > MANY_BRANCHES {
            self.company = Company::Many;
        }
        let choices: Option<Vec<_>> = exprs.map(|expr| self.best(expr, depth)).collect();
        self.company = outer;
        choices?.into_iter().reduce(|mut all, choice| {
            all.shapes.extend(choice.shapes);
            let whole = |reach: Vec<Run>| reach.into_iter().reduce(Run::then);
            let either = whole(all.reach).into_iter().chain(whole(choice.reach)).reduce(Run::or);
            Choice { shapes: all.shapes, reach: Vec::from_iter(either) }
        })
    }
}

/// Lists the items that follow one another in every match, seeing through groups.
fn flatten<'e>(expr: &'e Expr, items: &mut Vec<&'e Expr>) {
    match expr {
        Expr::Group(..) | Expr::Concat(_) => {
            expr.children().iter().for_each(|child| flatten(child, items));
        }
        Expr::Look(_) => {}
        _ => items.push(expr),
    }
}

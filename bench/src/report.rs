//! Markdown output: tables of figures, and summaries that set each beside its target.

use std::fmt::{self, Display};

use comfy_table::presets::ASCII_MARKDOWN;

pub use crate::number::{float, three_digits};
use crate::race::Seconds;

/// A speed-up counts for no more than this in a mean, so that one runaway win hides nothing.
const CAP: f64 = 20.0;
/// A speed-up under this is a loss, and not noise.
const LOSS: Ratio = Ratio(0.9);

/// A table cell, with a dash for a figure that is missing.
pub fn cell(figure: Option<impl Display>) -> String {
    figure.map_or_else(|| "-".to_owned(), |figure| figure.to_string())
}

/// A pattern as a table cell, cut short if it is long.
pub fn pattern_cell(pattern: &str) -> String {
    const WIDTH: usize = 48;
    let line = pattern.split_whitespace().collect::<Vec<_>>().join(" ");
    let line = if line.is_empty() { format!("{pattern:?}") } else { line };
    let more = if line.chars().count() > WIDTH { "…" } else { "" };
    let shown = format!("{line:.WIDTH$}{more}").replace('|', r"\|");
    let fence = (1..=WIDTH).map(|length| "`".repeat(length)).find(|run| !shown.contains(run));
    let fence = fence.unwrap_or_default();
    format!("{fence} {shown} {fence}")
}

/// Throughput in GB/s.
pub fn throughput(bytes: usize, time: Seconds) -> f64 {
    float(bytes) / time.0 / 1e9
}

/// Throughput in GB/s, as a table cell.
pub fn throughput_cell(bytes: usize, time: Option<Seconds>) -> String {
    cell(time.map(|time| three_digits(throughput(bytes, time))))
}

/// One figure over another.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Ratio(pub f64);

impl Ratio {
    /// How many times as fast `ours` is as `theirs`.
    pub fn speedup(ours: Option<Seconds>, theirs: Option<Seconds>) -> Option<Self> {
        Some(Self(theirs?.0 / ours?.0))
    }

    pub(crate) fn is_loss(self) -> bool {
        self < LOSS
    }
}

impl Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}x", three_digits(self.0))
    }
}

/// The speed-ups of a suite's cases over one rival.
#[derive(Default)]
pub struct Speedups(Vec<(String, Ratio)>);

impl Speedups {
    /// Records a case, if both sides ran, and returns its table cell.
    pub fn add(&mut self, case: &str, ours: Option<Seconds>, theirs: Option<Seconds>) -> String {
        let ratio = Ratio::speedup(ours, theirs);
        self.0.extend(ratio.map(|ratio| (case.to_owned(), ratio)));
        cell(ratio)
    }
}

/// What a figure should be.
#[derive(Clone, Copy)]
pub enum Target<T> {
    /// This or more.
    AtLeast(T),
    /// This or less.
    AtMost(T),
    /// The figure is only reported.
    None,
}

/// How many of a suite's cases may be lost.
#[derive(Clone, Copy)]
pub enum Lost {
    /// This share of them.
    Percent(usize),
    /// This many.
    Cases(usize),
}

/// The targets for a suite's speed-ups. A figure without one is only reported.
#[derive(Clone, Copy)]
pub struct Goal {
    /// The least geometric mean.
    pub mean: Option<f64>,
    /// The least speed-up of any case.
    pub worst: Option<f64>,
    /// The most losses.
    pub lost: Option<Lost>,
}

impl Goal {
    /// No targets.
    pub const NONE: Self = Self { mean: None, worst: None, lost: None };

    /// All three targets.
    pub const fn new(mean: f64, worst: f64, lost: Lost) -> Self {
        Self { mean: Some(mean), worst: Some(worst), lost: Some(lost) }
    }
}

/// Some of a suite's cases.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Share {
    cases: usize,
    of: usize,
}

impl Display for Share {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} ({:.1}%)", self.cases, 100.0 * float(self.cases) / float(self.of))
    }
}

/// A Markdown table with a caption.
pub struct Table {
    caption: String,
    grid: comfy_table::Table,
}

impl Table {
    /// An empty table. The caption gives the units.
    pub fn new<'a>(caption: &str, headings: impl IntoIterator<Item = &'a str>) -> Self {
        let mut grid = comfy_table::Table::new();
        grid.load_style(ASCII_MARKDOWN).set_header(headings);
        Self { caption: caption.to_owned(), grid }
    }

    /// Adds a row.
    pub fn row(&mut self, name: &str, cells: impl IntoIterator<Item = String>) {
        self.grid.add_row([name.to_owned()].into_iter().chain(cells));
    }

    /// Prints the table, unless it has no rows.
    pub fn print(self) {
        if !self.grid.is_empty() {
            println!("{}\n\n{}\n", self.caption, self.grid);
        }
    }
}

/// A suite's headline figures.
pub struct Summary(Table);

impl Default for Summary {
    fn default() -> Self {
        Self(Table::new("Summary:", ["Figure", "Measured", "Target", "Met"]))
    }
}

impl Summary {
    /// Adds one figure.
    pub fn figure<T: Display + PartialOrd + Copy>(&mut self, name: &str, is: T, target: Target<T>) {
        let (target, met) = match target {
            Target::AtLeast(bound) => (Some(format!("at least {bound}")), Some(is >= bound)),
            Target::AtMost(bound) => (Some(format!("at most {bound}")), Some(is <= bound)),
            Target::None => (None, None),
        };
        let met = met.map(|met| if met { "yes" } else { "NO" });
        self.0.row(name, [is.to_string(), cell(target), cell(met)]);
    }

    /// Adds the capped geometric mean, the median, the worst case and the share lost.
    pub fn speedups(&mut self, name: &str, cases: &Speedups, goal: Goal) {
        let mut cases: Vec<_> = cases.0.iter().collect();
        cases.sort_by(|a, b| a.1.0.total_cmp(&b.1.0));
        let Some((worst_case, worst)) = cases.first() else { return };
        let of = cases.len();
        let logarithms: f64 = cases.iter().map(|(_, ratio)| ratio.0.min(CAP).ln()).sum();
        let mean = Ratio((logarithms / float(of)).exp());
        let median = Ratio(cases[(of - 1) / 2].1.0.midpoint(cases[of / 2].1.0));
        let lost = Share { cases: cases.partition_point(|(_, ratio)| ratio.is_loss()), of };

        let least = |least: Option<f64>| least.map(Ratio).map_or(Target::None, Target::AtLeast);
        let most_lost = match goal.lost {
            Some(Lost::Percent(percent)) => Target::AtMost(Share { cases: of * percent / 100, of }),
            Some(Lost::Cases(cases)) => Target::AtMost(Share { cases, of }),
            None => Target::None,
        };
        self.figure(&format!("{name}, geometric mean of {of}"), mean, least(goal.mean));
        self.figure(&format!("{name}, median"), median, Target::None);
        self.figure(&format!("{name}, worst case ({worst_case})"), *worst, least(goal.worst));
        self.figure(&format!("{name}, cases lost"), lost, most_lost);
    }

    /// Prints the summary, unless it is empty.
    pub fn print(self) {
        self.0.print();
    }
}
